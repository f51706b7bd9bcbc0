using EmsNav.Core.Wire;
using EmsNav.Fleet.Updates;

namespace EmsNav.Fleet.Units;

/// <summary>What a unit last said, and when. Neither object in it is changed afterwards.</summary>
/// <param name="TimeMs">By the server's clock. The position has a time of its own, which may be much older.</param>
/// <param name="State">Its crew's status, its job, its graph and its backlog.</param>
/// <param name="Position">Its newest position, if it has ever sent one.</param>
internal sealed record Contact(long TimeMs, UnitState State, AvlsRecord? Position);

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

    /// <summary>Enough for a day's backlog at once, and then more than the four requests a second that a unit can make.</summary>
    public Allowance Allowance { get; } = new(burst: 240, perSecond: 5);

    /// <summary>For log lines about refusals, which a broken unit would otherwise repeat all day.</summary>
    public Allowance Warnings { get; } = new(burst: 1, perSecond: 1 / 600.0);
}
