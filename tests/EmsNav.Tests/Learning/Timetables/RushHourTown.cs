using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Core.Timing;
using EmsNav.Learning.Calibration;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Timetables;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Learning.Timetables;

/// <summary>
/// A made-up grid with a made-up fleet. On weekdays its main roads are jammed eastward at 8 and westward at 17; cars are 15%
/// faster than ambulances. Each pass varies by up to 20%, each fix by 5 m, and crews do not all agree on the best route.
/// </summary>
public sealed class RushHourTown
{
    internal static readonly int[] Hours = [3, 8, 17];

    private const int Side = 7;
    private const int Journeys = 6000;

    public RushHourTown()
    {
        int[] lines = [.. Enumerable.Range(0, Side)];
        Drawing = new AsciiMap(
            string.Join('\n', lines.Select(row => string.Concat(lines.Select(column => Node(row, column))))), 300);
        foreach (int line in lines)
        {
            string type = line % 3 == 0 ? "highway=primary" : "highway=residential";
            Drawing.Way(string.Concat(lines.Select(column => Node(line, column))), type)
                .Way(string.Concat(lines.Select(row => Node(row, line))), type);
        }

        Town = new TestMap(Drawing);
        var router = new TripRouter(Town.Map, 30);
        var random = new Random(1);
        Observations = Town.Learn(Enumerable.Range(0, Journeys).Select(_ => Journey(router, random)), sampleSize: 400);
        EtaCorrection eta = EtaFit.Of(EtaFit.HeldOut(Town.Map, Profile.Default, Observations));
        Speeds = TestMap.FileOf(Observations.Records()) with { Eta = eta };
        Model = new SpeedModel(Town.Links, Speeds.Records, Profile.Default);
        using var folder = new TempFolder();
        Speeds.Write(folder.PathOf("speeds"), Town.Links);
        RoadNetwork network = Drawing.Build();
        LinkTable links = LinkTimes.TableOf(network, Profile.Default);
        LearnedTimes learned = new TimetableBuilder(links, SpeedFile.Read(folder.PathOf("speeds"), links), Profile.Default)
            .Build(LayerCatalogue.All);
        Graph = GraphCompiler.Compile(network, new CompileOptions { Layers = LayerCatalogue.All, Learned = learned }).ToArray();
    }

    internal AsciiMap Drawing { get; }
    internal TestMap Town { get; }
    internal FleetObservations Observations { get; }
    internal SpeedFile Speeds { get; }
    internal SpeedModel Model { get; }

    /// <summary>With every layer.</summary>
    internal byte[] Graph { get; }

    internal static char Node(int row, int column) => (char)(0x4E00 + (row * Side) + column);

    internal static DateTimeOffset TimeOf(int slot) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Track.MondayMs + (slot % Week.Hours * Track.HourMs));

    internal double TrueSeconds(int link, int slot)
    {
        int east = Math.Sign(Town.Links.PointOf(link, ^1).LongitudeE6 - Town.Links.PointOf(link, 0).LongitudeE6);
        bool isJammed = slot % Week.Hours < 5 * 24 && slot % 24 == (east > 0 ? 8 : east < 0 ? 17 : -1);
        double speed = Town.Links.Type(link) != RoadType.ARoad ? 9 : isJammed ? 5 : 16;
        return Town.Links.Metres(link) / speed / (slot >= Week.Hours ? 1.15 : 1);
    }

    private (string, TrackFix[]) Journey(TripRouter router, Random random)
    {
        int slot = (random.Next(2) * Week.Hours) + (random.Next(7) * 24) + Hours[random.Next(Hours.Length)];
        router.Use(link => TrueSeconds(link, slot) * Math.Pow(4, random.NextDouble()));
        Stretch[] route = router.Route(Town.Between(random.Next(Town.Links.Count), random.Next(Town.Links.Count)));
        var track = new Track(
            Town.Links.Shape(route[0].Link, route[0].FromMetres, route[0].ToMetres)[0],
            TimeOf(slot).AddSeconds(random.Next(2700)).ToUnixTimeMilliseconds()).Wait(1);
        foreach ((int link, float from, float to) in route)
        {
            track.Drive(Town.Links.Metres(link) / TrueSeconds(link, slot) / (0.8 + (0.4 * random.NextDouble())),
                Town.Links.Shape(link, from, to)[^1]);
        }

        return (slot >= Week.Hours ? "FRU" : "AEU", track.Fixes(noiseMetres: 5, random.Next()));
    }
}
