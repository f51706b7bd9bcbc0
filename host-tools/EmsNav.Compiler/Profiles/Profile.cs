using System.ComponentModel.DataAnnotations;

namespace EmsNav.Compiler.Profiles;

/// <summary>A service's speeds, delays, exemptions and vehicle. Each property is a key of the profile file.</summary>
public sealed record Profile
{
    public const double MaxDelaySeconds = 3000;

    public static Profile Default { get; } = new();

    /// <summary>Metric II.</summary>
    public RoadSpeeds SpeedsMph { get; init; } = new();

    /// <summary>Metric I.</summary>
    [Range(1.0, 150)] public double UniformSpeedMph { get; init; } = 22.8;
    [Range(0.0, MaxDelaySeconds)] public double JunctionSeconds { get; init; } = 2.5;
    [Range(0.0, MaxDelaySeconds)] public double CrossroadsSeconds { get; init; } = 11.41;
    [Range(0.0, MaxDelaySeconds)] public double UTurnSeconds { get; init; } = 30;

    /// <summary>The normal layer's reluctance to enter a street that is closed to through traffic.</summary>
    [Range(0.0, MaxDelaySeconds)] public double DestinationOnlySeconds { get; init; } = 300;

    /// <summary>The detour that every layer prefers to a private gate, which may be shut.</summary>
    [Range(0.0, MaxDelaySeconds)] public double PrivateGateSeconds { get; init; } = 120;

    /// <summary>The detour that every layer prefers to a ford, a tide, ice, mud or roadworks.</summary>
    [Range(0.0, MaxDelaySeconds)] public double HazardSeconds { get; init; } = 1200;

    /// <summary>How many times its delay a speed bump weighs in the patient layer.</summary>
    [Range(1.0, 100)] public double PatientBumpFactor { get; init; } = 8;

    public TimeModel Times { get; init; } = new();
    public SevDelays Sev { get; init; } = new();
    public SignalModel Signals { get; init; } = new();
    public FlowFactors FlowFactors { get; init; } = new();
    public Exemptions Exemptions { get; init; } = new();
    public VehicleSize Vehicle { get; init; } = new();
    public HybridMetric Hybrid { get; init; } = new();

    /// <summary>It corrects every layer. If changed at all, it takes the place of the speed file's own.</summary>
    public EtaCorrection Eta { get; init; } = new();

    public DemandFormula Demand { get; init; } = new();

    /// <summary>The defaults, overridden by whichever keys the file has.</summary>
    public static Profile Load(string path) => ProfileFile.Read(path);
}

/// <summary>Blue-light speeds by road type (Poulton and others, 2018).</summary>
public sealed record RoadSpeeds : ByRoadType
{
    public const double MetresASecondPerMph = 0.44704;

    public RoadSpeeds()
        : this([35, 29, 24, 19, 14, 5, 5, 3, 2])
    {
    }

    private RoadSpeeds(double[] mph)
        : base(mph)
    {
    }

    internal override RangeAttribute Range => new(1.0, 150);

    /// <summary>From speeds in the order of <see cref="Core.Graph.RoadType"/>.</summary>
    public static RoadSpeeds From(double[] mph) => new(mph);
}

/// <summary>The terms of the Segment Effect Value (Sarı, 2017).</summary>
public sealed record SevDelays
{
    [Range(0.0, Profile.MaxDelaySeconds)] public double BumpSeconds { get; init; } = 7.83;
    [Range(0.0, Profile.MaxDelaySeconds)] public double TrafficLightSeconds { get; init; } = 18.02;
    [Range(0.0, Profile.MaxDelaySeconds)] public double LevelCrossingSeconds { get; init; } = 3.24;

    // A road is up to 1 km long, so a tenth of the longest delay.
    [Range(0.0, 300)] public double ParkingOneSideSecondsPer100Metres { get; init; } = 2.05;
    [Range(0.0, 300)] public double ParkingBothSidesSecondsPer100Metres { get; init; } = 6.22;

    /// <summary>The street-width term. The paper suggests it without a figure, so it is off until a service gives one.</summary>
    [Range(0.0, 300)] public double NarrowStreetSecondsPer100Metres { get; init; }

    /// <summary>A street is narrow when each direction of travel has less width than this.</summary>
    [Range(1.0, 10)] public double NarrowBelowMetres { get; init; } = 2.75;
}

/// <summary>What Webster's formula needs beyond a signal's own timings and flow.</summary>
public sealed record SignalModel
{
    /// <summary>The vehicles that one lane would pass in an hour of green.</summary>
    [Range(100.0, 3000)] public double SaturationPerLaneHour { get; init; } = 1800;

    /// <summary>The share of capacity up to which the formula is used; it grows without bound towards 1.</summary>
    [Range(0.5, 0.999)] public double MaxSaturation { get; init; } = 0.95;

    /// <summary>How long a flow beyond that is taken to last.</summary>
    [Range(0.0, 14_400)] public double OverloadSeconds { get; init; } = 900;
}

/// <summary>What the law lets a vehicle under blue lights do.</summary>
public sealed record Exemptions
{
    /// <summary>Make a banned turn across oncoming traffic.</summary>
    public bool OffsideTurns { get; init; } = true;

    /// <summary>Use bus roads and bus gates.</summary>
    public bool BusRoads { get; init; } = true;
    public bool ContraflowBusLanes { get; init; } = true;
    public bool Precincts { get; init; } = true;
    public bool TimedBans { get; init; } = true;
    public bool PrivateRoads { get; init; } = true;

    /// <summary>Use what the map reserves for emergency vehicles or excepts them from.</summary>
    public bool EmergencyAccess { get; init; } = true;
}

/// <summary>The vehicle's size. A limit equal to it lets it pass.</summary>
public sealed record VehicleSize
{
    [Range(1.0, 6)] public double HeightMetres { get; init; } = 2.7;

    /// <summary>Without mirrors, as limits are signed: the default passes 7 ft and is stopped by 6 ft 6 in.</summary>
    [Range(0.5, 4)] public double WidthMetres { get; init; } = 2.1;
    [Range(1.0, 25)] public double LengthMetres { get; init; } = 6.9;

    /// <summary>Bans on lorries over 3.5 t are widely mapped as limits on all vehicles; the default passes them.</summary>
    [Range(0.1, 60)] public double WeightTonnes { get; init; } = 3.5;
}
