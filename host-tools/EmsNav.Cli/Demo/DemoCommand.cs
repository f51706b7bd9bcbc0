using System.CommandLine;
using EmsNav.Cli.Driving;
using EmsNav.Cli.Routing;
using EmsNav.Core.Routing;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;

namespace EmsNav.Cli.Demo;

/// <summary><c>emsnav demo</c>: the main job from end to end, with nothing to prepare.</summary>
internal sealed class DemoCommand : Command
{
    private readonly Option<string> _map = new("--map")
    {
        Description = "An OpenStreetMap extract. Default: a made-up town.",
        HelpName = "MAP",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The folder for the page and the graph.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "emsnav-demo",
    };

    private readonly Option<bool> _live = new("--live")
    {
        Description = "Instead, serve the dispatch console with simulated units and their screens, until stopped.",
    };

    public DemoCommand()
        : base("demo", "Compile a town, send an ambulance to an incident, and draw the drive on one offline page.\n"
            + "Example: emsnav demo")
    {
        Array.ForEach<Option>([_map, _output, _live], Options.Add);
        SetAction(Run);
    }

    /// <summary>The unit's screen is in kilometres, as the page and the terminal are.</summary>
    private static byte[] Settings => [.. "callsign = A101\nutc_offset = 0\nunits = km\n"u8];

    private int Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        DemoMap map = DemoMap.Compile(parsed.GetValue(_map), terminal);
        if (parsed.GetValue(_live))
        {
            Live.LiveDemo.RunAsync(map, terminal).GetAwaiter().GetResult();
            return 0;
        }

        byte[] graph = map.Graph.ToArray();
        var planner = new RoutePlanner(new GraphFile(graph));
        RouteRequest call = map.ChooseCall(planner.Network);
        RouteStatus status = planner.Compare(
            planner.Graph.DefaultLayer, call, SearchMethod.Hierarchy, out RouteComparison? comparison);
        if (comparison == null)
        {
            throw new InputException(Phrases.Describe(status));
        }

        if (!terminal.Json)
        {
            terminal.Output.WriteLine(
                $"{map.Name}: {map.Graph.LinkCount:N0} links. "
                + "A simulated ambulance, running the unit's own code, answers a call.");
        }

        var drive = Drive.Of(new SimulatedCrew(graph, SimulatedUnit.CardWith(graph, Settings), call.From, new()), call.To);
        var screens = new DemoScreens(drive.Unit);
        List<DriveEvent> events = [];
        foreach (DriveEvent[] tick in drive.Ticks())
        {
            events.AddRange(tick);
            screens.Take(tick);
        }

        events.Where(happening => terminal.Json || happening is not AvlsEvent).ToList()
            .ForEach(happening => DriveText.Write(terminal, happening));

        string page = Path.Combine(parsed.GetRequiredValue(_output), "demo.html");
        AtomicFile.Write(Path.Combine(parsed.GetRequiredValue(_output), "demo.blrn"), map.Graph.WriteTo);
        DemoPage.Of(map, planner.Network, call, comparison, events, screens).Write(page);
        if (terminal.Json)
        {
            terminal.WriteJson(new { Event = "page", Path = Path.GetFullPath(page), comparison.SecondsGained });
        }
        else
        {
            RouteText.WriteComparison(terminal, comparison);
            terminal.Output.WriteLine(
                $"The unit recorded its position {events.OfType<AvlsEvent>().Count()} times. "
                + $"See the drive and the unit's screen in {Path.GetFullPath(page)}");
        }

        return drive.HasArrived
            ? 0
            : throw new InputException("The simulated drive ended before the vehicle reached the incident.");
    }
}
