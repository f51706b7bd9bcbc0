using System.IO.Hashing;

namespace EmsNav.Learning.Timetables;

/// <summary>The different curves of a timetable's links, in the order in which they are first met.</summary>
internal sealed class CurveSet(int linkCount)
{
    /// <summary>How many kept curves, on each side in that order, a dropped one is compared with.</summary>
    private const int Neighbours = 32;

    private readonly Dictionary<UInt128, int> _numberOfHash = [];
    private readonly List<(byte[] Curve, double Weight)> _curves = [];
    private readonly int[] _numberOfLink = new int[linkCount];

    /// <summary>The weight says how much it matters that this link keeps its own curve.</summary>
    public void Add(int link, byte[] curve, double weight)
    {
        UInt128 hash = XxHash128.HashToUInt128(curve);
        if (_numberOfHash.TryAdd(hash, _curves.Count))
        {
            _curves.Add(([.. curve], 0));
        }

        int number = _numberOfLink[link] = _numberOfHash[hash];
        _curves[number] = (_curves[number].Curve, _curves[number].Weight + weight);
    }

    /// <summary>Keeps the heaviest curves. A link whose curve is dropped takes the most alike of those kept near it.</summary>
    public (byte[][] Curves, ushort[] CurveOfLink) Keep(int maxCount)
    {
        int[] kept = [.. Enumerable.Range(0, _curves.Count).OrderByDescending(number => _curves[number].Weight).Take(maxCount)
            .Order()];
        ushort[] renumbered = [.. _curves.Select((entry, number) => (ushort)(Array.BinarySearch(kept, number) is var at && at >= 0
            ? at
            : Enumerable.Range(~at - Neighbours, 2 * Neighbours).Where(near => near >= 0 && near < kept.Length)
                .MinBy(near => Difference(entry.Curve, _curves[kept[near]].Curve))))];
        return ([.. kept.Select(number => _curves[number].Curve)],
            [.. _numberOfLink.Select(number => renumbered.ElementAtOrDefault(number))]);
    }

    private static int Difference(byte[] a, byte[] b)
    {
        int sum = 0;
        for (int slot = 0; slot < a.Length; slot++)
        {
            sum += (a[slot] - b[slot]) * (a[slot] - b[slot]);
        }

        return sum;
    }
}
