using System.Text;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;

namespace EmsNav.Simulator.Trials;

/// <summary>Many seeded drives of the unit's own code between random places on one graph.</summary>
public sealed class Trial(byte[] graph, int seed, byte[]? voice = null)
{
    private const double MinMetres = 300;
    private const int MaxAttempts = 1000;

    private readonly RoutePlanner _planner = new(new GraphFile(graph));
    private readonly Random _random = new(seed);

    /// <summary>Random trips between public roads in the open air, each with a route of at least 300 m.</summary>
    public RouteRequest[] Trips(int count) => [.. Enumerable.Range(0, count).Select(_ => NextTrip())];

    /// <summary>Random places on public roads in the open air.</summary>
    internal IEnumerable<Point> Places(int count) =>
        Enumerable.Range(0, count * MaxAttempts).Select(_ => RandomPlace()).OfType<Point>().Take(count);

    /// <summary>Drives each trip, with the receiver polled so often (0 for every fix).</summary>
    public TrialScore Run(RouteRequest[] trips, GpsNoise noise, int pollSeconds, bool missesTurn)
    {
        byte[] settings = Encoding.UTF8.GetBytes($"gps_poll_seconds = {pollSeconds}");
        var total = new TrialScore();
        foreach (TrialScore score in trips.AsParallel().AsOrdered().Select((trip, i) =>
        {
            var options = new DriveOptions { Seed = unchecked((seed * 100_000) + i), Noise = noise };
            var crew = new SimulatedCrew(graph, SimulatedUnit.CardWith(graph, settings, voice), trip.From, options);
            crew.Unit.Unit.SkipsDrawing = true;
            return new Examiner(crew, options.Seed, missesTurn).Examine(trip.To);
        }))
        {
            total.Add(score);
        }

        return total;
    }

    private RouteRequest NextTrip()
    {
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            if (RandomPlace() is Point from && RandomPlace() is Point to
                && _planner.Find(_planner.Graph.DefaultLayer, new RouteRequest(from, to)) == RouteStatus.Ok
                && _planner.Route.StartGapDecimetres < 10 && _planner.Detail().Metres >= MinMetres)
            {
                return new RouteRequest(from, to);
            }
        }

        throw new InputException($"The graph is too small for a trial: no route of {MinMetres} m was found.");
    }

    private Point? RandomPlace()
    {
        FlatLink link = _planner.Network.LinkOf(_random.Next(_planner.Network.StateCount));
        bool isInTunnel = (link.Page[CellPage.Road(link.Page, link.Link >> 1) + CellPage.RoadFlags] & CellPage.TunnelFlag) != 0;
        Point[] shape = link.Shape();
        int piece = _random.Next(shape.Length - 1);
        return link.Type <= RoadType.LocalStreet && link.IsConnected(_planner.Graph.DefaultLayer.Access) && !isInTunnel
            ? Sphere.Between(shape[piece], shape[piece + 1], _random.NextDouble())
            : null;
    }
}
