using System.Globalization;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Matching;

namespace EmsNav.Tests.Learning;

/// <summary>A made-up drive, reported every 15 s.</summary>
internal sealed class Track(Point start, long startMs = Track.MondayMs)
{
    /// <summary>2026-03-02T00:00:00Z, when British time is UTC.</summary>
    public const long MondayMs = 1_772_409_600_000;
    public const long HourMs = 3600_000;

    private readonly List<(double Seconds, Point Place)> _marks = [(0, start)];

    public static string Csv(IEnumerable<IEnumerable<TrackFix>> journeys, string vehicle = "AEU") =>
        "callsign,incident,vehicle,time,lat,lon\n"
        + string.Concat(journeys.SelectMany((fixes, i) => fixes.Select(fix => string.Create(
            CultureInfo.InvariantCulture,
            $"A1,{i},{vehicle},{fix.TimeMs},{fix.Position.LatitudeE6 / 1e6},{fix.Position.LongitudeE6 / 1e6}\n"))));

    public Track Drive(double metresASecond, params IEnumerable<Point> places)
    {
        foreach (Point place in places)
        {
            _marks.Add((_marks[^1].Seconds + (Sphere.Metres(_marks[^1].Place, place) / metresASecond), place));
        }

        return this;
    }

    public Track Wait(double seconds)
    {
        _marks.Add((_marks[^1].Seconds + seconds, _marks[^1].Place));
        return this;
    }

    /// <summary>With a last fix at the very end, and normal errors of this size on each axis.</summary>
    public TrackFix[] Fixes(double noiseMetres = 0, int seed = 1)
    {
        var random = new Random(seed);
        int Error(double scale) => (int)(scale * noiseMetres / Sphere.MetresPerE6
            * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()));
        return [.. Enumerable.Range(0, (int)Math.Ceiling((_marks[^1].Seconds / 15) - 0.01)).Select(i => i * 15.0)
            .Append(_marks[^1].Seconds)
            .Select(seconds =>
            {
                int next = _marks.FindIndex(1, mark => mark.Seconds >= seconds);
                ((double since, Point from), (double until, Point to)) = (_marks[next - 1], _marks[next]);
                Point place = Sphere.Between(from, to, (seconds - since) / Math.Max(1e-9, until - since));
                return new TrackFix(startMs + (long)(seconds * 1000),
                    new Point(place.LatitudeE6 + Error(1), place.LongitudeE6 + Error(1.6)));
            })];
    }
}
