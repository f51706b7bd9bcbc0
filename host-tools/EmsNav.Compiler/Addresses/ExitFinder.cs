using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;

namespace EmsNav.Compiler.Addresses;

/// <summary>Lists the numbered junctions of fast roads, each with the road that leads to it.</summary>
internal static class ExitFinder
{
    public static MotorwayExit[] Find(RoadNetwork network)
    {
        // Some maps number the slip road and not the point where it starts.
        ILookup<int, string> signed = network.Roads.Where(road => road is { SlipRoad: true, ForwardSigns.ExitNumber: not "" })
            .ToLookup(road => road.From, road => road.ForwardSigns!.ExitNumber);
        List<MotorwayExit> exits = [];
        void Add(Road road, int junction, Point before)
        {
            (Point at, NumberedExit? exit) = (network.Junctions[junction].Position, network.Junctions[junction].Exit);
            if (exit is not null || (signed.Contains(junction) && !road.SlipRoad))
            {
                string[] numbers = exit is null ? [] : [exit.Number, exit.LeftNumber, exit.RightNumber];
                numbers = Array.FindAll(numbers, number => number != "") is [_, ..] given ? given : [.. signed[junction]];
                int heading = ((int)Math.Round(Sphere.Bearing(before, at)) + 360) % 360;
                exits.AddRange(
                    numbers.Select(number => new MotorwayExit(number, exit?.Name ?? "", road.Ref, road.Name, heading, at)));
            }
        }

        foreach (Road road in network.Roads)
        {
            if (road.Forward != Access.None)
            {
                Add(road, road.To, road.Shape[^2]);
            }

            if (road.Backward != Access.None)
            {
                Add(road, road.From, road.Shape[1]);
            }
        }

        return [.. exits.OrderBy(exit => exit.Road == "").DistinctBy(exit => (exit.Number, exit.Position))];
    }
}
