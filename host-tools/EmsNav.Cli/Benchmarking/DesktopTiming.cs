using System.Diagnostics;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Roads.Routes;

namespace EmsNav.Cli.Benchmarking;

/// <summary>Median wall times on this computer of a warm route.</summary>
/// <param name="Pairs">How many pairs every router could route. Only those are timed.</param>
/// <param name="MedianSeconds">Snapping, search, the whole line and every instruction.</param>
/// <param name="RoutinoMedianSeconds">Routino's time for the same.</param>
/// <param name="LinksMedianSeconds">Snapping, search and the path as links.</param>
/// <param name="PeerMedianSeconds">The <see cref="Peer"/>'s time for the same.</param>
internal sealed record DesktopTiming(
    int Pairs, double MedianSeconds, double? RoutinoMedianSeconds, double LinksMedianSeconds, double? PeerMedianSeconds)
{
    private const int Rounds = 21;

    /// <summary>Long enough for the runtime to finish optimising the router.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);

    /// <summary>All the routers run in this process. No two pairs in a row share any work.</summary>
    public static DesktopTiming Measure(RoutePlanner planner, Layer layer, RouteRequest[] trips, Routino? routino, Peer? peer)
    {
        List<int> states = [];
        bool Whole(RouteRequest trip) => planner.Find(layer, trip) == RouteStatus.Ok && planner.Detail().Steps.Length > 0;
        bool Links(RouteRequest trip) =>
            planner.Find(layer, trip) == RouteStatus.Ok && planner.Network.StatesOf(planner.Route, states).Count > 0;
        RouteRequest[] routable =
            [.. trips.Where(trip => Whole(trip) && routino?.Route(trip) != false && peer?.Route(trip) != false)];
        double? byRoutino = routino == null ? null : Median(routable, routino.Route);
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < WarmUp;)
        {
            Median(routable, Whole);
            Median(routable, Links);
        }

        // The two take turns, so that a busy spell of the machine falls on both.
        List<double> ours = [], theirs = [];
        for (int round = 0; round < Rounds; round++)
        {
            ours.Add(Median(routable, Links));
            theirs.Add(peer == null ? 0 : Median(routable, peer.Route));
        }

        return new DesktopTiming(
            routable.Length, Median(routable, Whole), byRoutino, Middle(ours), peer == null ? null : Middle(theirs));
    }

    public void WriteText(TextWriter output)
    {
        output.WriteLine($"On this computer, the median warm route of {Pairs} took {MedianSeconds * 1000:0.000} ms"
            + (RoutinoMedianSeconds is double routino
                ? $"; Routino took {routino * 1000:0.0} ms, {routino / MedianSeconds:N0} times as long."
                : "."));
        output.WriteLine($"Snapping, search and the path as links took {LinksMedianSeconds * 1000:0.000} ms"
            + (PeerMedianSeconds is double peer ? $"; the peer took {peer * 1000:0.000} ms." : "."));
    }

    private static double Median(RouteRequest[] trips, Func<RouteRequest, bool> route) => Middle([.. trips.Select(trip =>
    {
        long start = Stopwatch.GetTimestamp();
        route(trip);
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    })]);

    private static double Middle(List<double> seconds) => seconds.Order().ElementAtOrDefault(seconds.Count / 2);
}
