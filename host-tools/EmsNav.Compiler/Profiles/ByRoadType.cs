using System.ComponentModel.DataAnnotations;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Profiles;

/// <summary>A section of the profile with a number for each type of road.</summary>
public abstract record ByRoadType
{
    /// <summary>From numbers in the order of <see cref="RoadType"/>.</summary>
    protected ByRoadType(double[] values)
    {
        Motorway = values[0];
        ARoad = values[1];
        BRoad = values[2];
        MinorRoad = values[3];
        LocalStreet = values[4];
        PrivatePublicAccess = values[5];
        PrivateRestricted = values[6];
        Alley = values[7];
        Pedestrianised = values[8];
    }

    public double Motorway { get; init; }
    public double ARoad { get; init; }
    public double BRoad { get; init; }
    public double MinorRoad { get; init; }
    public double LocalStreet { get; init; }
    public double PrivatePublicAccess { get; init; }
    public double PrivateRestricted { get; init; }
    public double Alley { get; init; }
    public double Pedestrianised { get; init; }

    /// <summary>What a profile file may give for each.</summary>
    internal abstract RangeAttribute Range { get; }

    public double Of(RoadType type) => type switch
    {
        RoadType.Motorway => Motorway,
        RoadType.ARoad => ARoad,
        RoadType.BRoad => BRoad,
        RoadType.MinorRoad => MinorRoad,
        RoadType.LocalStreet => LocalStreet,
        RoadType.PrivatePublicAccess => PrivatePublicAccess,
        RoadType.PrivateRestricted => PrivateRestricted,
        RoadType.Alley => Alley,
        RoadType.Pedestrianised => Pedestrianised,
        _ => throw new ArgumentOutOfRangeException(nameof(type)),
    };
}
