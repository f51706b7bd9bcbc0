using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;

namespace EmsNav.Bench;

/// <summary>
/// What a crew waits for: from two coordinates to the first instruction, with its road's name, and the time to go.
/// </summary>
internal sealed class Query
{
    private readonly InstructionCursor _instructions;

    public Query(IGraphSource source, int layerIndex)
    {
        Graph = new RoadGraph(source);
        Layer = Graph.Layers[layerIndex];
        Router = new Router(Graph);
        _instructions = new InstructionCursor(Graph, false);
    }

    public RoadGraph Graph { get; }
    public Router Router { get; }
    public Layer Layer { get; }
    public RouteStatus Status { get; private set; }
    public Route Route { get; } = new();

    /// <summary>After <see cref="Ask"/>, the first manoeuvre after departing; on a route without one, the arrival.</summary>
    public Instruction Instruction { get; } = new();
    public string RoadName { get; private set; } = "";

    public void Ask(int fromLatitudeE6, int fromLongitudeE6, int headingDegrees, int toLatitudeE6, int toLongitudeE6)
    {
        Status = Router.Find(Layer, fromLatitudeE6, fromLongitudeE6, headingDegrees, toLatitudeE6, toLongitudeE6, Route);
        if (Status == RouteStatus.Ok)
        {
            FirstInstruction();
        }
    }

    /// <summary>Reads the first instruction of the route as it now is.</summary>
    public void FirstInstruction()
    {
        _instructions.Start(Route);
        _instructions.MoveNext(Instruction);
        NextInstruction();
    }

    /// <summary>Goes on to the next instruction; false after the arrival.</summary>
    public bool NextInstruction()
    {
        bool found = _instructions.MoveNext(Instruction);
        RoadName = Instruction.Name;
        return found;
    }

    /// <summary>
    /// The answer as a line, for comparing runs: status, weight, duration, snapped places, turns and the current instruction.
    /// </summary>
    public string Describe()
    {
        if (Status != RouteStatus.Ok)
        {
            return "status " + Numbers([(int)Status]);
        }

        Route route = Route;
        int turns = 0;
        for (int i = 0; i < route.TurnBytes; i++)
        {
            turns = (turns * 257) + route.Turns[i];
        }

        return "route " + Numbers([
            route.WeightTenths, route.DurationTenths, route.StartCell, route.StartState, route.StartDecimetres,
            route.StartGapDecimetres, route.EndLatitudeE6, route.EndLongitudeE6, route.EndDecimetres, route.EndGapDecimetres,
            route.TurnBytes, turns,
        ]) + DescribeInstruction();
    }

    public string DescribeInstruction()
    {
        Instruction step = Instruction;
        return "instruction " + Numbers([
            (int)step.Type, (int)step.Direction, step.Exit, (int)step.Exemption, step.LatitudeE6, step.LongitudeE6,
            step.RouteDecimetres, step.RouteTenths, step.BearingBefore, step.BearingAfter,
        ]) + RoadName + "|" + step.Ref + "|" + step.Destination + "|";
    }

    private static string Numbers(int[] numbers)
    {
        string text = "";
        foreach (int number in numbers)
        {
            text += number.ToString() + " ";
        }

        return text;
    }
}
