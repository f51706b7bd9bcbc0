using System.Globalization;
using EmsNav.Cli.Routing;
using EmsNav.Conformance.Driving;
using EmsNav.Conformance.Heap;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Metering.Assemblies;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Tests.Device.NanoClr;
using EmsNav.Tests.Support;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Xunit.Abstractions;

namespace EmsNav.Tests.Device;

public class HeapTests(ITestOutputHelper output)
{
    private const int PointsDriven = 60;

    /// <summary>The closure is at this point of the route's line, some kilometres on.</summary>
    private const int ClosedPoint = 300;

    /// <summary>
    /// The tables of a detour have their full size from the start. A far wider one than this adds only the list of a bypass's
    /// gates, which here may have 600, and that of its own crossings.
    /// </summary>
    private const int WideDetourBytes = 24 * 1024;

    [SkippableFact]
    public void A_unit_with_a_detour_in_hand_on_a_route_across_the_metropolis_holds_at_most_a_mebibyte()
    {
        Interpreter interpreter = DeviceTools.RequireInterpreter();
        var graph = new GraphFile(DeviceTools.RequireMetropolis());
        var planner = new RoutePlanner(graph);
        RouteRequest trip = PairsFile.Read(SharedData.Require("maps/metropolis-pairs.csv")).MaxBy(pair =>
            Math.Abs(pair.From.LatitudeE6 - pair.To.LatitudeE6) + Math.Abs(pair.From.LongitudeE6 - pair.To.LongitudeE6));
        Assert.Equal(RouteStatus.Ok, planner.Find(planner.Graph.DefaultLayer, trip));
        Point[] places = [trip.To, planner.Detail().Geometry[ClosedPoint], .. planner.Detail().Geometry.Take(PointsDriven)];
        byte[] script =
            CardRecorder.BytesOf([places.Length, .. places.SelectMany(place => new[] { place.LatitudeE6, place.LongitudeE6 })]);
        var recorder = new CardRecorder(graph);
        Journal journal = HeapProbe.Drive(script, new StandInCard(recorder)).Journal;
        string events = journal.Events;

        byte[][] parts = [.. script.Concat(recorder.Recording()).Chunk(DeviceProgram.MaxDataBytes)];
        (Action<byte[]>, byte[]) Adding(byte[] part) => (HeapProbe.AddPart, part);
        string[] lines = interpreter.Run(
            DeviceProgram.Link(DeviceTools.AllDeviceCode, [.. parts.Skip(1).Select(Adding), (HeapProbe.OnConsole, parts[0])]));

        Assert.StartsWith("route;", events, StringComparison.Ordinal);
        Assert.Contains("reroute;", events, StringComparison.Ordinal);
        Assert.DoesNotContain("lost", events, StringComparison.Ordinal);
        Assert.True(lines.Contains(events), $".NET printed {events}\nnanoCLR printed:\n{string.Join('\n', lines.TakeLast(20))}");
        Assert.Contains(journal.Routes, lines);
        long FreeAtStart(IEnumerable<DeviceAssembly> code) =>
            Blocks(interpreter.Run(DeviceProgram.Link([.. code], HeapProbe.AtStart, [0])), HeapProbe.Free);
        long BytesOf(long blocks) => blocks * HeapProbe.KnownBytes / Blocks(lines, HeapProbe.Known);
        long held = BytesOf(Blocks(lines, HeapProbe.Held));
        long statics =
            BytesOf(FreeAtStart(DeviceTools.AllDeviceCode.Select(WithoutStatics)) - FreeAtStart(DeviceTools.AllDeviceCode));
        output.WriteLine(
            $"The unit holds {held / 1024:N0} KiB of nanoCLR's heap and its statics {statics / 1024:N0} KiB, on a route of "
            + $"{planner.Detail().Metres / 1000:0} km. Its routes were {journal.Routes}");
        Assert.InRange(statics, 1024, held);
        Assert.InRange(held + statics + WideDetourBytes, 256 * 1024, 1024 * 1024);
    }

    private static long Blocks(string[] lines, string label) => long.Parse(
        lines.Single(line => line.StartsWith(label, StringComparison.Ordinal))[label.Length..], CultureInfo.InvariantCulture);

    /// <summary>Core or Unit with static initialisers that do nothing.</summary>
    private static DeviceAssembly WithoutStatics(DeviceAssembly assembly)
    {
        if (assembly != DeviceAssembly.Core && assembly != DeviceAssembly.Unit)
        {
            return assembly;
        }

        using var modules = new DeviceModules(DeviceTools.AllDeviceCode);
        ModuleDefinition module = modules.Modules.Single(module => module.Assembly.Name.Name == assembly.Name);
        foreach (MethodDefinition method in DeviceModules.MethodsOf(module).Where(method => method.Name == ".cctor"))
        {
            method.Body.Instructions.Insert(0, Instruction.Create(OpCodes.Ret));
        }

        using var image = new MemoryStream();
        module.Write(image);
        return assembly with { Image = image.ToArray() };
    }
}
