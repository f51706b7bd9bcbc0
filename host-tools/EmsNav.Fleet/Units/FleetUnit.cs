using EmsNav.Fleet.Updates;

namespace EmsNav.Fleet.Units;

/// <summary>An enrolled unit as the server knows it. Any thread may read it.</summary>
internal sealed class FleetUnit(long id, string callSign)
{
    public long Id { get; } = id;
    public string CallSign { get; } = callSign;

    /// <summary>AEU or FRU.</summary>
    public string Vehicle { get; set; } = "";

    /// <summary>Null once revoked.</summary>
    public byte[]? Key { get; set; }

    /// <summary>Null until it first calls in.</summary>
    public Contact? Contact { get; set; }
    public GraphOffers Offers { get; set; } = GraphOffers.None;

    /// <summary>Guards the members below, and keeps a unit's reports in order.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The highest request counter seen. No request at or below it has any effect.</summary>
    public long Counter { get; set; }

    /// <summary>Whether its key has been used to encrypt. From then on nothing is said to it in plain text.</summary>
    public bool MustSeal { get; set; }
    public BootWatch Boots { get; set; } = new();

    /// <summary>Enough for a day's backlog at once, and then more than the four requests a second that a unit can make.</summary>
    public Allowance Allowance { get; } = new(burst: 240, perSecond: 5);

    /// <summary>For reports that raise an emergency, which get through even when the other allowance is spent.</summary>
    public Allowance Emergencies { get; } = new(burst: 10, perSecond: 0.1);

    /// <summary>For log lines about refusals, which a broken unit would otherwise repeat all day.</summary>
    public Allowance Warnings { get; } = new(burst: 1, perSecond: 1 / 600.0);
}
