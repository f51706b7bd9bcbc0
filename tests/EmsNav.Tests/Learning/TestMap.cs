using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Profiles;
using EmsNav.Learning.Calibration;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Tracks;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;
using EmsNav.Tests.Support;
using NodaTime;

namespace EmsNav.Tests.Learning;

/// <summary>A map to match and learn on in a test.</summary>
internal sealed class TestMap(byte[] graph, AsciiMap drawing = null)
{
    public TestMap(AsciiMap drawing)
        : this(new TestGraph(drawing, options: new CompileOptions { Layers = ["sev"] }).Bytes, drawing)
    {
    }

    public byte[] Bytes => graph;
    public MatchingMap Map { get; } = LinkTimes.MapOf(new GraphFile(graph));
    public LinkTable Links => Map.Links;

    public static SpeedFile FileOf(SpeedRecords records) =>
        new(DateTimeZoneProviders.Tzdb["Europe/London"], new EtaCorrection(), [], records, []);

    /// <summary>So many passes at one speed.</summary>
    public static SlotSums Passes(int slot, float count, double metresASecond) =>
        new SlotSums(slot, 1, (float)(1 / metresASecond), (float)(1 / metresASecond / metresASecond), 0, 0).Times(count);

    /// <summary>The link from one node of the drawing to another.</summary>
    public int Link(string ends) => Enumerable.Range(0, Links.Count)
        .Single(link => Links.PointOf(link, 0) == drawing[ends[0]] && Links.PointOf(link, ^1) == drawing[ends[1]]);

    /// <summary>A drive through nodes of the drawing.</summary>
    public Track Drive(string nodes, double metresASecond = 10, long startMs = Track.MondayMs) =>
        new Track(drawing[nodes[0]], startMs).Drive(metresASecond, nodes[1..].Select(node => drawing[node]));

    public List<MatchedPath> Match(TrackFix[] fixes) => new Matcher(Map, new MatchCosts(Map)).Match(fixes, out _);

    public FleetObservations Learn(IEnumerable<(string Vehicle, TrackFix[] Fixes)> journeys, int sampleSize = 0) =>
        FleetObservations.Gather(
        new JourneyStream(Map, new RecordTally()).Match(
            journeys.SelectMany(
                (journey, i) => journey.Fixes.Select(fix => new TrackRecord(new JourneyKey("A1", $"{i}", journey.Vehicle), fix))),
            journey => JourneyObservations.Of(journey, Map, DateTimeZoneProviders.Tzdb["Europe/London"])),
        new SpeedRecords(Links.Count),
        sampleSize);

    /// <summary>A leg from the middle of one link to the middle of another, to ask a <see cref="TripRouter"/> for.</summary>
    public MatchedLeg Between(int from, int to) => new(0,
        [new TimedPass(new Stretch(from, Links.Metres(from) / 2, Links.Metres(from)), 0, 1),
            new TimedPass(new Stretch(to, 0, Links.Metres(to) / 2), 1, 2)]);

    public double Seconds(Stretch[] route, Func<int, double> secondsOf) =>
        route.Sum(part => secondsOf(part.Link) * part.Metres / Links.Metres(part.Link));
}
