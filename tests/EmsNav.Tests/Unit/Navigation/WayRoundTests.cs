using System.Text;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Trials;
using EmsNav.Tests.Support;
using EmsNav.Unit;

namespace EmsNav.Tests.Unit.Navigation;

public class WayRoundTests
{
    [SkippableTheory]
    [InlineData(200, true)]
    [InlineData(2500, false)]
    public void The_best_way_round_replaces_the_first_only_where_the_driver_can_take_it(int sliceMilliseconds, bool isQuick)
    {
        byte[] graph = TestGraph.OfRealMap("london-city.osm.pbf").Bytes;
        int swaps = 0;
        foreach ((int seed, RouteRequest trip) in new Trial(graph, seed: 2).Trips(isQuick ? 24 : 12).Index())
        {
            var options = new DriveOptions { Seed = seed, Noise = new GpsNoise(1) };
            var server = new TrialServer(options.Start);
            var crew = new SimulatedCrew(
                graph, SimulatedUnit.CardWith(graph, Encoding.UTF8.GetBytes(TrialServer.Settings)), trip.From, options, server);
            SimulatedUnit unit = crew.Unit;
            (unit.SearchMilliseconds, unit.Unit.SkipsDrawing) = (0, true);
            unit.Runner = tick =>
            {
                server.Answer(unit.Hardware.ElapsedMilliseconds);
                tick();
                bool isRefining = unit.Unit.LastErrand == Errand.Route && unit.Unit.Navigator.IsSearchOptional;
                unit.Hardware.Wait(isRefining ? sliceMilliseconds : 0);
            };

            DrivenLink closed = null;
            List<RouteEvent> waysRound = [];
            var drive = Drive.Of(crew, trip.To);
            crew.Vehicle.Turned = (from, _) => Assert.NotEqual(closed?.Id, from.Id);
            foreach (DriveEvent[] events in drive.Ticks())
            {
                waysRound.AddRange(events.OfType<RouteEvent>().Where(route => route.Reason == "closure"));
                if (closed is null && unit.ElapsedSeconds > 10 && crew.Vehicle.Legs.Count > 16)
                {
                    closed = crew.Vehicle.Legs.Skip(crew.Vehicle.Legs.Count / 2).Take(4).MaxBy(leg => leg.Metres);
                    Point place = closed.At(closed.Along[^1] / 2);
                    server.Close([new Closure(place.LatitudeE6, place.LongitudeE6, Router.NoHeading, false)]);
                }
            }

            Assert.Equal(0, unit.Deviations);
            Assert.All(waysRound, route => Assert.DoesNotContain(route.Legs.SkipLast(1), leg => leg.Id == closed.Id));
            swaps += waysRound.Count > 1 ? 1 : 0;
        }

        Assert.InRange(swaps, isQuick ? 3 : 1, int.MaxValue);
    }
}
