using System.Numerics;
using System.Runtime.InteropServices;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Timing;
using EmsNav.Learning.LinkModel;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Speeds;

/// <summary>The seconds that a link takes, with the junction at its end, in a slot.</summary>
internal delegate double LinkSeconds(int link, int slot);

/// <summary>Metrics III, IV and V of Poulton and others (2018). Where one has no records, the one before it stands in.</summary>
internal sealed class PaperMetrics
{
    private const float BoxMetres = 500;

    private readonly LinkTable _links;
    private readonly SpeedRecords _records;
    private readonly Profile _profile;

    /// <summary>By period, road type and square. A record counts as lying at the middle of its link.</summary>
    private readonly Dictionary<long, List<(Vector2 Place, float Spots, float Paces)>> _squares = [];

    public PaperMetrics(LinkTable links, SpeedRecords records, Profile profile)
    {
        (_links, _records, _profile) = (links, records, profile);
        foreach (int link in records.Links)
        {
            (int column, int row) = Grid.Square(links.Middle(link), BoxMetres);
            foreach (SlotSums sums in records.Of(link).Where(sums => sums.Spots > 0))
            {
                foreach (int period in (ReadOnlySpan<int>)[sums.Slot, HourOfDay(sums.Slot)])
                {
                    (CollectionsMarshal.GetValueRefOrAddDefault(_squares, Key(period, link, column, row), out _) ??= [])
                        .Add((links.Middle(link), sums.Spots, sums.SpotPaces));
                }
            }
        }
    }

    /// <summary>
    /// The harmonic mean speed of the records on roads of the same type in a box around the link, by hour of the day.
    /// </summary>
    public double Three(int link, int slot) =>
        InBox(link, HourOfDay(slot)) ?? _links.SecondsByType(link, _profile.SpeedsMph, _profile.JunctionSeconds);

    /// <summary>The same by hour of the week.</summary>
    public double Four(int link, int slot) => InBox(link, slot) ?? Three(link, slot);

    /// <summary>The harmonic mean speed of the matched drives on the link itself, by hour of the week.</summary>
    public double Five(int link, int slot) =>
        _records.Find(link, slot) is >= 0 and int at && _records.Of(link)[at] is { Passes: > 0 } sums
        ? _links.Metres(link) * sums.Paces / sums.Passes
        : Four(link, slot);

    /// <summary>Numbered after the slots.</summary>
    private static int HourOfDay(int slot) => Week.Slots + (slot / Week.Hours * 24) + (slot % 24);

    /// <summary>The product spreads the parts over both halves of the key, which its hash folds together.</summary>
    private long Key(int period, int link, int column, int row) =>
        unchecked(((((((period * 16L) + (int)_links.Type(link)) << 20) + column) << 20) + row) * 0x2545F4914F6CDD1D);

    private double? InBox(int link, int period)
    {
        Vector2 middle = _links.Middle(link);
        (int west, int south) = Grid.Square(middle - new Vector2(BoxMetres / 2), BoxMetres);
        double spots = 0, paces = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            foreach ((Vector2 place, float count, float sum) in
                CollectionsMarshal.AsSpan(
                    _squares.GetValueOrDefault(Key(period, link, west + (corner & 1), south + (corner >> 1)))))
            {
                if (Vector2.Abs(place - middle) is { X: <= BoxMetres / 2, Y: <= BoxMetres / 2 })
                {
                    (spots, paces) = (spots + count, paces + sum);
                }
            }
        }

        return spots > 0 ? _links.Metres(link) * paces / spots : null;
    }
}
