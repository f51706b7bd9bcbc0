using EmsNav.Compiler.Network;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;

namespace EmsNav.Compiler.Turns;

/// <summary>The network seen as links, and the arms of each junction. <c>link ^ 1</c> is the same road the other way.</summary>
public sealed class Links
{
    /// <summary>A driver judges an arm by where it leads, not by the flare of its first few metres.</summary>
    private const int BearingDecimetres = 120;

    private readonly int[] _firstArm;
    private readonly int[] _arms;
    private readonly int[] _tails;
    private readonly short[] _bearings;

    public Links(RoadNetwork network)
    {
        Network = network;
        Count = network.Roads.Length * 2;
        _firstArm = new int[network.Junctions.Length + 1];
        _arms = new int[Count];
        _tails = new int[Count];
        _bearings = new short[Count];
        for (int link = 0; link < Count; link++)
        {
            _tails[link] = (link & 1) == 0 ? Road(link).From : Road(link).To;
            _firstArm[Tail(link) + 1]++;
            _bearings[link] = (short)LeavingBearing(link);
        }

        for (int junction = 0; junction < network.Junctions.Length; junction++)
        {
            _firstArm[junction + 1] += _firstArm[junction];
        }

        int[] next = [.. _firstArm];
        for (int link = 0; link < Count; link++)
        {
            _arms[next[Tail(link)]++] = link;
        }
    }

    public RoadNetwork Network { get; }
    public int Count { get; }

    internal Road Road(int link) => Network.Roads[link >> 1];

    internal int Tail(int link) => _tails[link];

    public int Head(int link) => Tail(link ^ 1);

    public Access AccessOf(int link) => (link & 1) == 0 ? Road(link).Forward : Road(link).Backward;

    internal RoadSigns? SignsOf(int link) => (link & 1) == 0 ? Road(link).ForwardSigns : Road(link).BackwardSigns;

    /// <summary>Whether normal traffic has the road in one direction only; a contraflow lane does not make it two-way.</summary>
    internal bool IsOneWay(int link) => AccessOf(link) != AccessOf(link ^ 1);

    /// <summary>Every link that leaves a junction, whether or not anyone may drive it.</summary>
    public ReadOnlySpan<int> Arms(int junction) =>
        _arms.AsSpan(_firstArm[junction], _firstArm[junction + 1] - _firstArm[junction]);

    /// <summary>From -180 to 179 degrees, positive to the right.</summary>
    internal int TurnDegrees(int from, int to) => Geo.TurnDegrees((_bearings[from ^ 1] + 180) % 360, _bearings[to]);

    private int LeavingBearing(int link)
    {
        Point[] shape = Road(link).Shape;
        Point At(int i) => shape[(link & 1) == 0 ? i : shape.Length - 1 - i];
        Point start = At(0);
        int far = 1;
        while (far < shape.Length - 1
            && Geo.DistanceDecimetres(
                start.LatitudeE6, start.LongitudeE6, At(far).LatitudeE6, At(far).LongitudeE6) < BearingDecimetres)
        {
            far++;
        }

        return Geo.Bearing(start.LatitudeE6, start.LongitudeE6, At(far).LatitudeE6, At(far).LongitudeE6);
    }
}
