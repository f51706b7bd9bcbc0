using System.ComponentModel;
using Dapper;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Routes;
using EmsNav.Core.Detours;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>An accident or a blocking vehicle closes a road of one lane each way, and slows a wider one.</summary>
internal enum ClosureKind { Closed, Accident, BlockingVehicle }

/// <summary>A direction in which a road is driven.</summary>
internal sealed record RoadDirection(int Heading, int Lanes);

/// <summary>The road that a closure at some position falls on.</summary>
internal sealed record ClosureSite(
    string Name, double Lat, double Lon,
    [property: Description("At a junction, a closure with no heading blocks every way out of it.")] bool IsJunction,
    RoadDirection[] Directions, LineString Geometry)
{
    /// <summary>Places it as the units will. Null if no road lies near enough to be closed.</summary>
    public static ClosureSite? At(Planner planner, Point point, int? heading)
    {
        var place = new Place();
        if (!planner.Snapper.SnapClosure(point.LatitudeE6, point.LongitudeE6, heading ?? Router.NoHeading, place)
            || place.GapDecimetres > ClosurePlacer.MaxDecimetres)
        {
            return null;
        }

        // Where roads meet or cross, several are as near.
        List<NearRoad> roads = planner.Roads.Find(new Point(place.LatitudeE6, place.LongitudeE6), Access.All, count: 4);
        double Misfit(NearLink link) => heading is int degrees ? Math.Abs(Sphere.Turn(degrees, link.HeadingDegrees)) : 0;
        NearRoad road = roads.Where(other => other.Metres < roads[0].Metres + 0.3).MinBy(other => other.Links.Min(Misfit))!;
        return new ClosureSite(
            road.Name, place.LatitudeE6 / 1e6, place.LongitudeE6 / 1e6, place.Junction != CellPage.None,
            [.. road.Links.OrderBy(Misfit).Take(heading is null ? 2 : 1)
                .Select(link => new RoadDirection(link.HeadingDegrees, link.Lanes))],
            LineString.Of(road.Shape));
    }
}

/// <summary>A closure that is in force or planned.</summary>
internal sealed record RoadClosure(
    long Id, ClosureKind Kind, double Lat, double Lon, [property: Description("Null for both ways.")] int? Heading, string Note,
    DateTime From, DateTime Until, string? ReportedBy,
    [property: Description("Null if the server's graph has no road there.")] ClosureSite? Road)
{
    public static RoadClosure[] Current(SqliteConnection db, Planners planners, long nowMs, long? id = null)
    {
        using Planner? planner = planners.HasGraph ? planners.Rent() : null;
        return [.. db.Query<Row>(
            """
            SELECT *, (SELECT actor FROM dispatch_log WHERE closure_id = c.id ORDER BY id) actor
            FROM closures c WHERE until_ms > @nowMs AND (@id IS NULL OR id = @id) ORDER BY +id DESC
            """,
            new { nowMs, id })
            .Select(row => new RoadClosure(
                row.Id, row.Kind, row.LatitudeE6 / 1e6, row.LongitudeE6 / 1e6, row.Heading, row.Note,
                Times.At(row.FromMs), Times.At(row.UntilMs), row.Actor,
                planner is null ? null : ClosureSite.At(planner, new Point(row.LatitudeE6, row.LongitudeE6), row.Heading)))];
    }

    private sealed class Row
    {
        public long Id { get; init; }
        public int LatitudeE6 { get; init; }
        public int LongitudeE6 { get; init; }
        public int? Heading { get; init; }
        public bool IsObstruction { get; init; }
        public bool IsAccident { get; init; }
        public string Note { get; init; } = "";
        public long FromMs { get; init; }
        public long UntilMs { get; init; }
        public string? Actor { get; init; }

        public ClosureKind Kind =>
            !IsObstruction ? ClosureKind.Closed : IsAccident ? ClosureKind.Accident : ClosureKind.BlockingVehicle;
    }
}
