using System.Text.Json.Serialization;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Maps;
using EmsNav.Roads.Matching;
using EmsNav.Roads.Routes;

namespace EmsNav.Fleet.Osrm;

internal sealed record MatchAnswer(string Code, ServedRoute[] Matchings, Tracepoint?[]? Tracepoints = null)
{
    public string Attribution { get; } = Credits.OpenStreetMap;
}

/// <summary>Where a coordinate was matched. One that ends no leg has no waypoint index.</summary>
internal sealed record Tracepoint(
    string Name, double[] Location, double Distance, [property: JsonPropertyName("matchings_index")] int MatchingsIndex,
    [property: JsonPropertyName("waypoint_index"), JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? WaypointIndex);

/// <summary>OSRM's match service, by the matcher that learning uses. A trace is history, so no closure counts.</summary>
internal static class MatchService
{
    public static readonly string[] Options = [.. RouteStyle.Options, "timestamps", "gaps", "tidy", "waypoints"];

    private const int MaxCoordinates = 1000;

    /// <summary>The pace of a trace that has no times. It says only how wide a detour may be.</summary>
    private const double AssumedMetresASecond = 10;

    // A trace is split at a silence that is longer than both of these.
    private const long GapMs = 60_000;
    private const int GapIntervals = 10;

    /// <summary>A coordinate bears a matching out if it lies within so many standard errors of it.</summary>
    private const float CloseErrors = 3;

    public static MatchAnswer Answer(OsrmRequest request, Matchers matchers)
    {
        var style = new RouteStyle(request);
        TrackFix[] fixes = FixesOf(request);
        float[] errorsMetres = [.. request.Waypoints.Select(waypoint => waypoint.RadiusMetres == double.MaxValue
            ? MatchCosts.SigmaMetres
            : (float)Math.Clamp(waypoint.RadiusMetres, MatchCosts.SigmaMetres, Matcher.MaxErrorMetres))];
        HashSet<long>? stops = StopsOf(request);

        // Coordinates that lie close together are always thinned, so it is only checked.
        _ = request.Flag("tidy");
        RoutePlanner open = request.Planner.OpenRoutes;
        var driven = new DrivenRoute(matchers.Map, open.Graph, open.LayerNamed(request.Layer.Name), fixes[0].TimeMs / 1000);
        long[] timesMs = Array.ConvertAll(fixes, fix => fix.TimeMs);
        var tracepoints = new Tracepoint?[fixes.Length];
        List<ServedRoute> matchings = [];
        foreach (MatchedPath path in RunsOf(request, timesMs).SelectMany(run => matchers.Match(fixes[run], errorsMetres[run])))
        {
            int[] indices = [.. path.Progress.Select(at => Array.BinarySearch(timesMs, at.TimeMs))];
            List<RouteDetail> legs = [];
            double legFromMetres = 0;
            foreach ((int index, Progress at) in indices.Zip(path.Progress))
            {
                bool isStop = index == indices[0] || index == indices[^1] || stops?.Contains(index) != false;
                if (isStop && index != indices[0])
                {
                    legs.Add(driven.Of(path.Between(legFromMetres, at.Metres)));
                    legFromMetres = at.Metres;
                }

                // The place is taken from a route, so that it is exactly where the legs meet.
                RouteDetail upToHere = isStop && legs.Count > 0 ? legs[^1] : driven.Of(path.Between(at.Metres, at.Metres));
                Point place = upToHere.Geometry[^1];
                tracepoints[index] = new Tracepoint(
                    upToHere.Steps[^1].Instruction.Name, LineString.Position(place),
                    Math.Round(Sphere.Metres(fixes[index].Position, place), 1), matchings.Count, isStop ? legs.Count : null);
            }

            double close = indices.Count(index => tracepoints[index]!.Distance <= CloseErrors * errorsMetres[index]);
            matchings.Add(style.Serve(legs) with { Confidence = Math.Round(close / (indices[^1] - indices[0] + 1), 3) });
        }

        return matchings is []
            ? throw new OsrmException("NoMatch", "The trace follows no road for 20 m or more.")
            : new MatchAnswer("Ok", [.. matchings], request.SkipsWaypoints ? null : tracepoints);
    }

    /// <summary>Each has a later time than the one before, by which it is known again after matching.</summary>
    private static TrackFix[] FixesOf(OsrmRequest request)
    {
        Waypoint[] trace = request.TwoOrMore(MaxCoordinates, "match");
        long[]? seconds = request.WholeNumbers("timestamps");
        if (seconds is not null && (seconds.Length != trace.Length || !seconds.SequenceEqual(seconds.Order())))
        {
            throw OsrmRequest.Invalid("timestamps", "seconds since 1970 for each coordinate, in order");
        }

        var fixes = new TrackFix[trace.Length];
        long timeMs = seconds?[0] * 1000 ?? request.Planner.Now.ToUnixTimeMilliseconds();
        foreach ((int i, Waypoint point) in trace.Index())
        {
            double metres = i == 0 ? 0 : Sphere.Metres(trace[i - 1].Position, point.Position);
            timeMs = Math.Max(timeMs + 1, seconds?[i] * 1000 ?? timeMs + (long)(1000 * metres / AssumedMetresASecond));
            fixes[i] = new TrackFix(timeMs, point.Position, Heading: (short)point.HeadingDegrees);
        }

        return fixes;
    }

    /// <summary>The coordinates at which legs are to end; null for all.</summary>
    private static HashSet<long>? StopsOf(OsrmRequest request) => request.WholeNumbers("waypoints") switch
    {
        null => null,
        [0, .., long last] stops when last == request.Waypoints.Length - 1 && stops.SequenceEqual(stops.Order()) => [.. stops],
        _ => throw OsrmRequest.Invalid("waypoints", "indices of coordinates in order, from the first to the last"),
    };

    private static List<Range> RunsOf(OsrmRequest request, long[] timesMs)
    {
        bool splits = request.Choice("gaps", "split", "ignore") == "split" && request["timestamps"] is not null;
        long[] intervalsMs = [.. timesMs.Zip(timesMs.Skip(1), (earlier, later) => later - earlier)];
        long longestMs = Math.Max(GapMs, GapIntervals * intervalsMs.Order().ElementAt((intervalsMs.Length - 1) / 2));
        int[] starts = [0, .. Enumerable.Range(1, intervalsMs.Length).Where(i => splits && intervalsMs[i - 1] > longestMs)];
        return [.. starts.Zip(starts.Skip(1).Append(timesMs.Length), (start, end) => start..end)];
    }
}
