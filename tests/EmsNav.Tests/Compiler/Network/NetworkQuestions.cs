using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Network;

/// <summary>Asks a network about a drive, given as the letters of the junctions on it.</summary>
internal static class NetworkQuestions
{
    /// <summary>The links that join each junction named to the next.</summary>
    public static int[] Links(this RoadNetwork network, AsciiMap map, string drive) =>
    [
        .. drive.Zip(drive[1..], (from, to) => Enumerable.Range(0, network.Roads.Length * 2).Single(link =>
            network.Roads[link >> 1].Shape is var shape
                && (shape[0], shape[^1]) == (link % 2 == 0 ? (map[from], map[to]) : (map[to], map[from])))),
    ];

    /// <summary>Who may make the drive, by its links, barriers and turn restrictions.</summary>
    public static Access WhoMayDrive(this AsciiMap map, string drive, NetworkOptions? options = null)
    {
        RoadNetwork network = map.Build(options);
        int[] links = network.Links(map, drive);
        Access users = Access.All;
        for (int i = 0; i < links.Length; i++)
        {
            Road road = network.Roads[links[i] >> 1];
            bool forward = links[i] % 2 == 0;
            users &= forward ? road.Forward : road.Backward;
            users &= i == 0 ? Access.All : network.Junctions[forward ? road.From : road.To].Passable;
            foreach (TurnRestriction rule in network.Restrictions.Where(rule => rule.Links[0] == links[i]))
            {
                int shared = links.AsSpan(i).CommonPrefixLength(rule.Links);
                bool broken = rule.Only ? shared < Math.Min(rule.Links.Length, links.Length - i) : shared == rule.Links.Length;
                users &= broken ? ~rule.Binds : Access.All;
            }
        }

        return users;
    }

    /// <summary>The seconds that the obstacles on the drive cost.</summary>
    public static double Delay(this AsciiMap map, string drive, NetworkOptions? options = null)
    {
        RoadNetwork network = map.Build(options);
        return network.Links(map, drive).Sum(link => network.Roads[link >> 1].Obstacles
            .Where(obstacle => link % 2 == 0 ? obstacle.Forward : obstacle.Backward).Sum(obstacle => obstacle.DelaySeconds));
    }

    /// <summary>Everything in the network, as text to compare.</summary>
    public static string Dump(this RoadNetwork network) => string.Join('\n', (IEnumerable<object>)
    [
        network.DrivesOnLeft,
        .. network.Junctions,
        .. network.Roads.Select(road => $"{road} {string.Join(' ', road.Shape)} {string.Join(' ', road.Obstacles)}"),
        .. network.Restrictions.Select(rule => $"{rule} {string.Join(' ', rule.Links)}"),
        .. network.Facilities,
    ]);
}
