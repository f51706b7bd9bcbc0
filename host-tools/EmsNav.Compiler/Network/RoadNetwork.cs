using EmsNav.Compiler.Addresses;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Maps;

namespace EmsNav.Compiler.Network;

/// <summary>The Blue Lights Road Network with its tags understood: all that the later stages know of the map.</summary>
/// <remarks>Road <c>r</c> has two links: <c>2r</c> runs from its first point to its last, <c>2r + 1</c> runs back.</remarks>
public sealed record RoadNetwork(
    Junction[] Junctions, Road[] Roads, TurnRestriction[] Restrictions, MappedFacility[] Facilities, bool DrivesOnLeft)
{
    public Address[] Addresses { get; init; } = [];
    internal SceneryShape[] Scenery { get; init; } = [];
    internal IReadOnlyList<Premises> Premises { get; init; } = [];

    /// <summary>Null if there are no premises.</summary>
    internal StreetIndex? Streets { get; init; }
    internal PlacedBan[] DatedBans { get; init; } = [];

    /// <summary>
    /// The start of each road that leaves a junction but that the vehicle may not use. It runs from that junction to no other.
    /// </summary>
    internal Road[] BarredArms { get; init; } = [];
}

/// <summary>Where roads end: a real junction, a dead end, a barrier, or just a change of tags.</summary>
/// <param name="Position">Equal to the end point of each road that meets here.</param>
/// <param name="Passable">Who may pass from one road to another here; less than all at a barrier.</param>
/// <param name="Signalled">Part of a junction under traffic lights, and so never a crossroads.</param>
/// <param name="MiniRoundabout">A painted roundabout, mapped as one node.</param>
public readonly record struct Junction(Point Position, Access Passable, bool Signalled, bool MiniRoundabout)
{
    /// <summary>What stops the vehicle here, or what it is warned of as it passes.</summary>
    internal Hazard Hazard { get; init; }

    /// <summary>Its hazard is one that routes go a long way round.</summary>
    internal bool IsShunned { get; init; }
    internal NumberedExit? Exit { get; init; }
}

/// <summary>A stretch of one way between two different junctions, open to someone in at least one direction.</summary>
public sealed record Road
{
    /// <summary>Longer roads are split, so that lengths, weights and steps between points fit the graph's 16 bits.</summary>
    public const double MaxLengthMetres = 1000;

    /// <summary>Roads with more points are split, which keeps the graph's pages small.</summary>
    internal const int MaxPoints = 48;

    public required long WayId { get; init; }
    public required int From { get; init; }
    public required int To { get; init; }

    /// <summary>Two or more points, from junction <see cref="From"/> to junction <see cref="To"/>.</summary>
    public required Point[] Shape { get; init; }
    public required double LengthMetres { get; init; }
    public required RoadType Type { get; init; }
    public required Access Forward { get; init; }
    public required Access Backward { get; init; }
    public string Name { get; init; } = "";
    public string Ref { get; init; } = "";

    /// <summary>What the signpost says, on slip roads.</summary>
    public string Destination { get; init; } = "";
    public bool Roundabout { get; init; }
    public bool SlipRoad { get; init; }
    public bool Tunnel { get; init; }

    /// <summary>Closed to normal through traffic, but open to reach a place on it.</summary>
    public bool DestinationOnly { get; init; }

    /// <summary>Built as a street, though its <see cref="Type"/> is that of a private road.</summary>
    internal bool IsPrivateStreet { get; init; }
    internal RoadTraits Traits { get; init; }

    /// <summary>What a crew is warned of on it, or why it is barred.</summary>
    internal Hazard Hazard { get; init; }

    /// <summary>Its hazard is one that routes go a long way round.</summary>
    internal bool IsShunned { get; init; }
    internal bool IsFerry => Traits.HasFlag(RoadTraits.Ferry);

    /// <summary>For a ferry, this road's share of the crossing's time.</summary>
    internal double FerrySeconds { get; init; }
    internal DatedBan[] DatedBans { get; init; } = [];

    /// <summary>
    /// The vehicle may not use it, so its <see cref="Forward"/> and <see cref="Backward"/> are other traffic's.
    /// </summary>
    internal bool IsBarred { get; init; }
    internal RoadSigns? ForwardSigns { get; init; }
    internal RoadSigns? BackwardSigns { get; init; }

    /// <summary>The posted limit, or 0 where the map gives none.</summary>
    public double SpeedLimitMph { get; init; }

    /// <summary>Lanes in each direction; where the map does not say, 1, or 2 on a motorway.</summary>
    public int ForwardLanes { get; init; } = 1;
    public int BackwardLanes { get; init; } = 1;

    /// <summary>Everything that the Segment Effect Value charges on this road.</summary>
    public Obstacle[] Obstacles { get; init; } = [];
}

/// <summary>One delay on a road, charged to the directions named.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="OffsetMetres">From the road's first point; 0 for the kinds that are spread along it.</param>
/// <param name="DelaySeconds">For the spread kinds, the delay of the whole road.</param>
/// <param name="Forward">Whether it delays the link that runs from the road's first point.</param>
/// <param name="Backward">Whether it delays the link that runs back.</param>
public readonly record struct Obstacle(
    ObstacleKind Kind, double OffsetMetres, double DelaySeconds, bool Forward, bool Backward)
{
    /// <summary>The delay is a service's own figure, which the time model takes as it stands.</summary>
    public bool IsStated { get; init; }
}

/// <summary>A sequence of two or more links, each starting where the one before ends.</summary>
/// <param name="Links">The link arrived on, every link passed through, and the link left on.</param>
/// <param name="Only">
/// False: the whole sequence is banned. True: a vehicle that has driven the first link must drive the rest
/// (or another mandatory sequence that starts with the same link).
/// </param>
/// <param name="Binds">Who must obey it.</param>
public sealed record TurnRestriction(int[] Links, bool Only, Access Binds);

/// <summary>A hospital or an ambulance station.</summary>
public sealed record MappedFacility(FacilityKind Kind, string Name, Point Position);
