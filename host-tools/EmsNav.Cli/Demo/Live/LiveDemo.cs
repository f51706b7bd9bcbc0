using EmsNav.Cli.Driving;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Web;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using Microsoft.Extensions.DependencyInjection;

namespace EmsNav.Cli.Demo.Live;

/// <summary>
/// <c>emsnav demo --live</c>: the console with a small simulated fleet and a call waiting, until it is stopped.
/// </summary>
internal static class LiveDemo
{
    private const int Units = 4;
    private const string Dispatcher = "demo";

    /// <summary>The other units start this near the call, so that on a large map they are all of some use.</summary>
    private const double WithinMetres = 3000;

    /// <summary>Everything is kept in a temporary folder, which is removed at the end.</summary>
    public static async Task RunAsync(DemoMap map, Terminal terminal)
    {
        if (!ConsoleFiles.HasLeaflet)
        {
            throw new InputException(ConsoleFiles.NoLeafletAdvice);
        }

        byte[] graph = map.Graph.ToArray();
        var network = new FlatGraph(new RoadGraph(new GraphFile(graph)));
        RouteRequest call = map.ChooseCall(network);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("emsnav-live-");
        try
        {
            await using LiveFleet fleet = await LiveFleet.StartAsync(
                graph, Spread(network, call),
                new FleetOptions(folder.FullName) { Urls = "http://127.0.0.1:0", Log = terminal.Errors });
            string url = fleet.Server.Urls[0], password = Accounts.NewPassword(), hash = Accounts.HashPassword(password);
            await fleet.Server.Services.GetRequiredService<WriteQueue>().WriteAsync(db =>
            {
                db.SetDispatcher(Dispatcher, hash);
                return db.RaiseIncident(
                    call.To, "Made-up call", "Collapsed in the street, breathing", null, fleet.NowMs(),
                    category: Categories.Default.All[1]);
            });
            terminal.Write(
                new { Event = "live", Url = url, Name = Dispatcher, Password = password },
                $"Open {url} and sign in as {Dispatcher} with the password {password}\n"
                + "Choose the waiting incident, send a unit, and press Accept under its screen. Ctrl+C stops it.");
            fleet.Happened += (callSign, happening) =>
            {
                if (happening is RouteEvent or ArrivalEvent && !terminal.Json)
                {
                    terminal.Output.WriteLine($"{callSign}: {DriveText.Describe(happening)}");
                }
            };
            await await Task.WhenAny(fleet.Server.WaitForShutdownAsync(), fleet.Running);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The call's own station, and then each time the street furthest from the call and from the units so far.</summary>
    private static List<Point> Spread(FlatGraph network, RouteRequest call)
    {
        Point[] streets = [call.From, .. DemoMap.StreetPoints(network)
            .Where(point => Sphere.Metres(point, call.To) < WithinMetres)];
        List<Point> places = [call.From];
        while (places.Count < Units)
        {
            places.Add(streets.MaxBy(street => places.Append(call.To).Min(other => Sphere.Metres(street, other))));
        }

        return places;
    }
}
