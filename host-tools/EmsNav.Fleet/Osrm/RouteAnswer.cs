using System.Text.Json.Serialization;
using EmsNav.Roads.Maps;
using EmsNav.Roads.Routes;

namespace EmsNav.Fleet.Osrm;

internal sealed record RouteAnswer(string Code, ServedRoute[] Routes, OsrmWaypoint[]? Waypoints = null)
{
    public string Attribution { get; } = Credits.OpenStreetMap;
}

/// <summary>A route of one leg or more. Each geometry is a polyline's text or a GeoJSON line, as asked.</summary>
/// <remarks>
/// <c>Likely</c> is our addition. Each leg has it, and so has a route of one leg.
/// Only a matching has <c>Confidence</c>.
/// </remarks>
internal sealed record ServedRoute(
    double Weight, [property: JsonPropertyName("weight_name")] string WeightName, double Duration, double Distance,
    ServedLeg[] Legs, object? Geometry = null, double[]? Likely = null, double? Confidence = null);

internal sealed record ServedLeg(
    string Summary, double Weight, double Duration, double Distance, ServedStep[] Steps, object? Geometry = null,
    double[]? Likely = null);

/// <summary>A step. <c>Instruction</c> and <c>Exemption</c> are our additions.</summary>
internal sealed record ServedStep(
    string Name, double Weight, double Duration, double Distance, string Mode,
    [property: JsonPropertyName("driving_side")] string DrivingSide,
    OsrmManeuver Maneuver, Intersection[] Intersections, object Geometry, string Instruction,
    string? Ref = null, string? Destinations = null, string? Exemption = null, string? Exits = null);

/// <summary>A step's own junction, with just the road that it arrives by and the one that it leaves by.</summary>
internal sealed record Intersection(double[] Location, int[] Bearings, bool[] Entry, int? In = null, int? Out = null)
{
    public static Intersection Of(OsrmManeuver turn)
    {
        int back = (turn.BearingBefore + 180) % 360, on = turn.BearingAfter, backAt = back <= on ? 0 : 1;
        return turn.Type switch
        {
            "depart" => new(turn.Location, [on], [true], Out: 0),
            "arrive" => new(turn.Location, [back], [true], In: 0),
            _ => new(turn.Location, [Math.Min(back, on), Math.Max(back, on)], [backAt == 1, backAt == 0], backAt, 1 - backAt),
        };
    }
}
