using System.Numerics;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Core.Timing;
using EmsNav.Learning.Calibration;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Timetables;
using EmsNav.Tests.Support;
using Xunit.Abstractions;

namespace EmsNav.Tests.Learning.Timetables;

public class BandsTests(ITestOutputHelper output)
{
    /// <summary>
    /// Made-up traffic: main roads slow by day, more so near the centre, and most of all inward in the morning and outward in the
    /// evening, to up to a third of their speed. Each link has a severity and a peak hour of its own.
    /// </summary>
    [SkippableFact]
    public void On_a_real_map_banded_routes_take_under_one_percent_longer_than_exact_ones()
    {
        var town = new TestMap(TestGraph.OfRealMap("newport.osm.pbf").Bytes);
        var random = new Random(1);
        Vector2 centre = town.Links.FlatMap.Of(new(51_587_000, -2_997_000));
        (double Free, double Severity, int Peak)[] traffic = [.. Enumerable.Range(0, town.Links.Count).Select(link => (
            town.Links.SevSeconds(link, Profile.Default),
            (town.Links.Type(link) <= RoadType.MinorRoad
                ? 1.5
                : 0.3) * random.NextDouble() / (1 + (Vector2.Distance(town.Map.EndOf(link), centre) / 4000)),
            (Vector2.Distance(town.Map.EndOf(link), centre) < Vector2.Distance(town.Map.EndOf(link ^ 1), centre) ? 30 : 66)
                + random.Next(5)))];
        static double Hump(double hours, double width) => Math.Exp(-hours * hours / width / width);
        double[] byDay = [.. Enumerable.Range(0, 24).Select(hour => 0.4 * Hump(hour - 13, 6))];
        double[] byQuartersFromPeak = [.. Enumerable.Range(0, 96).Select(quarters => Hump(quarters / 4.0, 1.5))];
        double Seconds(int link, int slot)
        {
            double busy = byDay[slot % 24] + (slot % Week.Hours < 5 * 24
                ? byQuartersFromPeak[Math.Abs((slot % 24 * 4) - traffic[link].Peak)]
                : 0);
            return traffic[link].Free * (1 + (traffic[link].Severity * busy * (slot < Week.Hours ? 1 : 0.7)));
        }

        var bands = Bands.Of(town.Links, new SpeedRecords(town.Links.Count), Seconds, maxCount: 4);
        int[] streets = [.. Enumerable.Range(0, town.Links.Count)
            .Where(link => town.Links.IsOpen(link) && town.Links.Type(link) <= RoadType.LocalStreet)];
        (TripRouter banded, TripRouter exact) = (new(town.Map, 0), new(town.Map, 0));
        List<double> longer = [];
        foreach (IGrouping<int, int> band in Enumerable.Range(0, Week.Slots).GroupBy(slot => bands.BandOf[slot]))
        {
            banded.Use(link => bands.Mean(band.Key, slot => Seconds(link, slot)));
            foreach (int slot in band)
            {
                MatchedLeg ends = town.Between(streets[random.Next(streets.Length)], streets[random.Next(streets.Length)]);
                exact.Use(link => Seconds(link, slot));
                if (exact.Route(ends) is { Length: > 1 } best)
                {
                    longer.Add((town.Seconds(banded.Route(ends), link => Seconds(link, slot)) / town.Seconds(
                        best, link => Seconds(link, slot))) - 1);
                }
            }
        }

        output.WriteLine(
            $"{bands.Count} bands, {longer.Count} trips: {longer.Average():P3} longer on average, {longer.Max():P1} at worst");
        Assert.InRange(longer.Average(), 1e-7, 0.01);
    }

    [Fact]
    public void A_curve_that_does_not_fit_gives_way_to_the_most_alike()
    {
        var curves = new CurveSet(4);
        curves.Add(0, [128, 128], weight: 5);
        curves.Add(1, [128, 158], weight: 1);
        curves.Add(2, [128, 160], weight: 1);
        curves.Add(3, [128, 160], weight: 1);

        (byte[][] kept, ushort[] curveOfLink) = curves.Keep(2);

        Assert.Equal([128, 160, 160, 160], curveOfLink.Select(number => (int)kept[number][1]));
    }
}
