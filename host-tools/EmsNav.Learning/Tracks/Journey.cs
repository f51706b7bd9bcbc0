using EmsNav.Compiler.Network;

namespace EmsNav.Learning.Tracks;

/// <summary>One AVLS record. A speed or heading that was not reported is negative.</summary>
internal readonly record struct Fix(long TimeMs, Point Position, float SpeedMph = -1, short Heading = -1, bool BlueLights = true)
{
    public double SecondsSince(Fix earlier) => (TimeMs - earlier.TimeMs) / 1000.0;

    public double MetresFrom(Fix other) => Sphere.Metres(Position, other.Position);
}

/// <summary>What the records of one journey share.</summary>
internal sealed record JourneyKey(string CallSign, string Incident, string Vehicle) : IComparable<JourneyKey>
{
    /// <summary>Speeds are learned for fast response cars and for ambulances, which stand for every other vehicle.</summary>
    public bool IsCar => Vehicle.ToUpperInvariant() is "FRU" or "RRV" or "CAR";

    public int CompareTo(JourneyKey? other) =>
        string.CompareOrdinal(CallSign, other?.CallSign) is not 0 and int byCallSign ? byCallSign
        : string.CompareOrdinal(Incident, other?.Incident) is not 0 and int byIncident ? byIncident
        : string.CompareOrdinal(Vehicle, other?.Vehicle);
}

internal readonly record struct TrackRecord(JourneyKey Key, Fix Fix);

/// <summary>A journey's records, in order of time.</summary>
internal sealed record Journey(JourneyKey Key, Fix[] Fixes);
