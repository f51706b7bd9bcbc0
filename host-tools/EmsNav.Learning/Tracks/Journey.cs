using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Tracks;

/// <summary>What the records of one journey share.</summary>
public sealed record JourneyKey(string CallSign, string Incident, string Vehicle) : IComparable<JourneyKey>
{
    /// <summary>Speeds are learned for fast response cars and for ambulances, which stand for every other vehicle.</summary>
    public bool IsCar => Vehicle.ToUpperInvariant() is "FRU" or "RRV" or "CAR";

    public int CompareTo(JourneyKey? other) =>
        string.CompareOrdinal(CallSign, other?.CallSign) is not 0 and int byCallSign ? byCallSign
        : string.CompareOrdinal(Incident, other?.Incident) is not 0 and int byIncident ? byIncident
        : string.CompareOrdinal(Vehicle, other?.Vehicle);
}

public readonly record struct TrackRecord(JourneyKey Key, TrackFix Fix);

/// <summary>A journey's records, in order of time.</summary>
internal sealed record Journey(JourneyKey Key, TrackFix[] Fixes);
