namespace EmsNav.Core.Detours;

/// <summary>A way that leaves the open route and comes back to it, as the cells that it crosses in driving order.</summary>
internal sealed class Way
{
    // A crossing is two numbers. The first is its entry's page. The second is its entry's place, with the exit's number above
    // that, and at the top, if the way's turns are kept, its cell's list among the Blocks.
    public const int CrossingSize = 2;
    public const int ExitShift = 16;
    public const int ListShift = 24;
    public const int PlaceMask = (1 << ExitShift) - 1;

    /// <summary>The number of the open route's gate where it leaves, or the complement of an exit of the start's cell.</summary>
    public int Fork;

    /// <summary>That of the gate where it comes back, or the complement of an entry of the target's cell.</summary>
    public int Join;

    // Its crossings lie between two positions of an array, which others may share.
    public int[] Crossings = [];
    public int First;
    public int End;

    // Where they are kept, the turns of its stored crossings, and what those weigh and take. Otherwise there are no bytes.
    public byte[] Turns = [];
    public int TurnsAt;
    public int TurnBytes;
    public int Weight;
    public int Tenths;
}
