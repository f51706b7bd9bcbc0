using System;
using System.Collections;
using EmsNav.Bench;
using EmsNav.Conformance.Driving;

namespace EmsNav.Conformance.Heap;

/// <summary>
/// Finds how much of nanoCLR's heap a unit holds part-way through a drive. The script is 32-bit numbers: a count of places, then
/// the latitude and longitude of the target, a closure that comes half-way through, the start and each place to drive to. A
/// <see cref="RecordedCard"/> follows it.
/// </summary>
internal static class HeapProbe
{
    public const string Held = "held ";
    public const string Known = "known ";
    public const string Free = "free ";

    /// <summary>The size of an array that is weighed too, to turn blocks into bytes.</summary>
    public const int KnownBytes = 512 * 1024;

    private const int BlockBytes = 16;

    private static readonly ArrayList Parts = [];
    private static object? _weighed;

    public static Vehicle Drive(byte[] script, StandInCard card)
    {
        var vehicle = new Vehicle(card, BitConverter.ToInt32(script, 20), BitConverter.ToInt32(script, 24));
        StandInServer server = vehicle.Board.Server = new StandInServer(vehicle.Board, vehicle.Unit.Settings.Key!);
        vehicle.SendTo(BitConverter.ToInt32(script, 4), BitConverter.ToInt32(script, 8));
        for (int at = 28; at < EndOf(script); at += 8)
        {
            if (at == 4 + (EndOf(script) / 16 * 8))
            {
                server.Close(BitConverter.ToInt32(script, 12), BitConverter.ToInt32(script, 16));
            }

            vehicle.DriveTo(BitConverter.ToInt32(script, at), BitConverter.ToInt32(script, at + 4));
        }

        return vehicle;
    }

    /// <summary>Takes the next part of a script too long for one array. <see cref="OnConsole"/> then takes the first.</summary>
    public static void AddPart(byte[] part) => Parts.Add(part);

    /// <summary>
    /// The entry point on nanoCLR: prints the drive's events, then the blocks that the unit and the known array take.
    /// </summary>
    public static void OnConsole(byte[] script)
    {
        Parts.Insert(0, script);
        var card = new StandInCard(new SplitCard(new RecordedCard(script, EndOf(script)), Parts));
        _weighed = Drive(script, card);
        Console.WriteLine(((Vehicle)_weighed).Journal.Events);
        Console.WriteLine(((Vehicle)_weighed).Journal.Routes);
        Console.WriteLine(Held + Weigh().ToString());
        _weighed = new byte[KnownBytes];
        Console.WriteLine(Known + Weigh().ToString());

        // The card's files are not the unit's memory, so they are kept alive throughout.
        _weighed = card;
    }

    /// <summary>Another entry point, which prints how many blocks are free once the static initialisers have run.</summary>
    public static void AtStart(byte[] _) => Console.WriteLine(Free + FreeBlocks().ToString());

    private static int EndOf(byte[] script) => 4 + (8 * BitConverter.ToInt32(script, 0));

    private static int Weigh()
    {
        int with = FreeBlocks();
        _weighed = null;
        return FreeBlocks() - with;
    }

    // CoreLibrary cannot report free memory, but nanoCLR collects only when its heap is full. Running out of memory instead would
    // make it compact the heap, which its 64-bit Linux build does not survive.
    private static int FreeBlocks()
    {
        BlocksUntilCollection();
        return BlocksUntilCollection();
    }

    private static int BlocksUntilCollection()
    {
        int count = 0;
        for (WeakReference canary = NewCanary(); canary.IsAlive; count++)
        {
            _ = new byte[BlockBytes].Length;
        }

        return count;
    }

    private static WeakReference NewCanary() => new(new object());
}
