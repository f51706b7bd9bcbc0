namespace EmsNav.Core.Graph;

/// <summary>
/// Counts the work done on one graph, so that a long task can be cut into slices. The count is an estimate of interpreter steps,
/// with the card's time turned into steps too. It never looks at a clock, so the same inputs are always cut in the same places.
/// </summary>
/// <remarks>
/// A method that can pause adds to <see cref="Spent"/> as it goes, and asks <see cref="MustPause()"/> wherever it can stop. Its
/// caller then finds <see cref="IsPaused"/> set, ignores the result, and calls again later with the same arguments.
/// </remarks>
internal sealed class Effort
{
    /// <summary>What the usual sweep of a region page costs, which is the longest piece of work that cannot pause.</summary>
    public const int LongPieceSteps = 60_000;

    /// <summary>Reading a sector, and copying and checking it.</summary>
    private const int SectorSteps = 450 + 32;
    private const int ReadSteps = 300;
    private const int SeekSteps = 500;

    /// <summary>A seek costs a step for each so many sectors that it passes.</summary>
    private const int SectorsPerSeekStep = 18;

    private long _limit = long.MaxValue;
    private int _nextSector;

    public long Spent;
    public bool IsPaused;

    /// <summary>What it costs to open a file, which reads a sector too, and to read or write some bytes of it.</summary>
    public static int OfFile(long offset, int bytes) =>
        ReadSteps + (2 * SeekSteps) + ((((bytes + Pages.SectorBytes - 1) / Pages.SectorBytes) + 1) * SectorSteps)
        + (int)(offset / (Pages.SectorBytes * SectorsPerSeekStep));

    /// <summary>Starts a slice, in which no new piece of work begins once so many steps have gone.</summary>
    public void Allow(int steps)
    {
        _limit = Spent + steps;
        IsPaused = false;
    }

    /// <summary>Ends a slice, so that nothing pauses until the next.</summary>
    public void End()
    {
        _limit = long.MaxValue;
        IsPaused = false;
    }

    /// <summary>Whether the slice is used up. If so the caller must stop, and keep what it needs to go on.</summary>
    public bool MustPause() => IsPaused = Spent >= _limit;

    /// <summary>The same before a piece of work that needs so many steps to be left.</summary>
    public bool MustPause(int steps) => IsPaused = Spent + steps >= _limit;

    /// <summary>The card finds a place by walking the file's chain of clusters, which leads only forwards.</summary>
    public void ChargeRead(int sector, int sectors)
    {
        int passed = sector >= _nextSector ? sector - _nextSector : sector;
        Spent += ReadSteps + (sectors * SectorSteps) + (sector == _nextSector ? 0 : SeekSteps + (passed / SectorsPerSeekStep));
        _nextSector = sector + sectors;
    }
}
