using System.CommandLine;
using EmsNav.Cli.Routing;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Metering.Benchmarks;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;

namespace EmsNav.Cli.Benchmarking;

/// <summary><c>emsnav bench</c>: what routes cost on the unit, counted in its own code.</summary>
internal sealed class BenchCommand : Command
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<string> _pairs = PairsFile.Option();
    private readonly Option<string> _layer = CommonOptions.Layer();
    private readonly Option<int?> _heading = CommonOptions.Heading();
    private readonly Option<int> _baselines = Count("--baselines", "How many pairs plain Dijkstra and A* also answer.", 5);
    private readonly Option<int> _methods = Count("--methods", "How many of the dearest methods to list. JSON has them all.", 12);
    private readonly Option<int> _detours = Count(
        "--detours", "Also route with this many made-up closures, one of them on the route.", 0);
    private readonly Option<bool> _desktop = new("--desktop") { Description = "Also time warm routes on this computer." };
    private readonly Option<string> _routino = new("--routino")
    {
        Description = "And beside them an installed Routino, on the database and the two XML files in this folder.",
        HelpName = "DIR",
    };

    private readonly Option<string> _peer = new("--peer")
    {
        Description = "And beside them the router in this shared library of yours, which exports peer_route.",
        HelpName = "FILE",
    };

    private readonly TableOptions _tables;

    public BenchCommand()
        : base("bench", "Count the unit's steps and card reads for routes, and model their time.\n"
            + "Example: emsnav bench town.blrn --pairs pairs.csv")
    {
        _pairs.Required = true;
        Arguments.Add(_graph);
        Array.ForEach<Option>([_pairs, _layer, _heading, _baselines, _methods, _detours, _desktop, _routino, _peer], Options.Add);
        _tables = new TableOptions(this);
        SelfTestFile.Offer(this, Run);
    }

    private static Option<int> Count(string name, string description, int usual)
    {
        var option = new Option<int>(name) { Description = description, HelpName = "N", DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', ..] text }])
            {
                result.AddError($"{name} takes a whole number from 0 up, not '{text}'.");
            }
        });
        return option;
    }

    private int Run(ParseResult parsed)
    {
        string pairs = parsed.GetRequiredValue(_pairs);
        int heading = parsed.GetValue(_heading) ?? Router.NoHeading;
        string graph = parsed.GetRequiredValue(_graph);
        TableStyle style = _tables.StyleOf(parsed, new RoadGraph(GraphFile.Open(graph)));
        RouteRequest[] trips = [.. PairsFile.Read(pairs, style).Select(trip => trip with { HeadingDegrees = heading })];
        if (trips.Length == 0)
        {
            throw new InputException($"{pairs} has no pairs to measure.");
        }

        Peer? peer = parsed.GetValue(_peer) is string library ? new Peer(library) : null;
        string? layer = parsed.GetValue(_layer);
        BenchReport report = BenchReport.Of(RouteBenchmark.Run(graph, layer, trips, parsed.GetValue(_baselines))) with
        {
            Detours = parsed.GetValue(_detours) is > 0 and int closures
                ? DetourReport.Of(closures, DetourBenchmark.Run(graph, layer, trips, closures))
                : null,
        };
        if (parsed.GetValue(_desktop) || parsed.GetValue(_routino) != null || peer != null)
        {
            using Routino? routino = parsed.GetValue(_routino) is string folder ? new Routino(folder) : null;
            var planner = new RoutePlanner(GraphFile.Open(graph));
            report = report with { Desktop = DesktopTiming.Measure(planner, planner.LayerNamed(layer), trips, routino, peer) };
        }

        var terminal = new Terminal(parsed);
        if (terminal.Json)
        {
            terminal.WriteJson(report);
        }
        else
        {
            report.WriteText(terminal, parsed.GetValue(_methods));
        }

        return 0;
    }
}
