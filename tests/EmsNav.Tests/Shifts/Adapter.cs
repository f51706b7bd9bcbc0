using EmsNav.Core.Graph;
using EmsNav.Fleet.Units;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Graphs;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Shifts.Judging;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.World;

/// <summary>All that the simulation needs of this release in particular. Adapter-0.1.0.txt is the same for the first.</summary>
internal static class Adapter
{
    /// <summary>Whether there are categories, corrections, availability, emergencies, messages and hospitals to play.</summary>
    public static bool HasTerminal => true;

    public static TestFleet StartFleet(byte[] graph) => new(options => options with { Graph = new GraphFile(graph) });

    /// <summary>Hands the server a unit's request, and returns once it is answered or held.</summary>
    public static Task<UnitReply> Deliver(TestFleet fleet, byte[] request)
    {
        Task<UnitReply> reply = fleet.Begin(request);
        fleet.Settle();
        return reply;
    }

    public static void Settle(TestFleet fleet) => fleet.Settle();

    public static void Restart(TestFleet fleet, Action whileStopped) => fleet.Restart(whileStopped);

    public static CabBoard NewBoard(bool hasCipher, Journal journal, Random random, Action<short[]> played) =>
        hasCipher ? new CipherBoard(journal, random, played) : new CabBoard(journal, random, played);

    public static ICard BlankCard() => new MemoryCard();

    /// <summary>The same card, losing power in the middle of a coming write.</summary>
    public static ICard LosingPower(ICard card, Random random, out Func<bool> isCut)
    {
        var failing = new PowerCutCard((MemoryCard)card, random.Next(4), random.GetItems(Enum.GetValues<Tear>(), 1)[0]);
        isCut = () => failing.IsCut;
        return failing;
    }

    public static IGraphSource GraphOn(ICard card, string name, long length) => new CardGraphSource(card, name, length);
}

internal partial class CabBoard : IPressTimes;

/// <summary>A board that encrypts natively, as the ESP32 does.</summary>
internal sealed class CipherBoard(Journal journal, Random random, Action<short[]> played)
    : CabBoard(journal, random, played), IAesCipher
{
    private readonly DesktopDigests _cipher = new();

    public void EncryptCbc(byte[] key, byte[] vector, byte[] buffer, int offset, int count) =>
        _cipher.EncryptCbc(key, vector, buffer, offset, count);

    public void DecryptCbc(byte[] key, byte[] vector, byte[] buffer, int offset, int count) =>
        _cipher.DecryptCbc(key, vector, buffer, offset, count);
}
