using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Timing;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Timetables;

/// <summary>Turns learned speeds into the timetables that a graph stores.</summary>
public sealed class TimetableBuilder(LinkTable links, SpeedFile speeds, Profile profile)
{
    private const float NeighbourhoodMetres = 1500;

    /// <summary>A curve's number has 16 bits.</summary>
    private const int MaxCurves = ushort.MaxValue + 1;

    public int MaxBands { get; init; } = Bands.DefaultCount(links);

    /// <summary>The timetables that these layers need.</summary>
    public LearnedTimes Build(IReadOnlyList<string> layers)
    {
        var paper = new Lazy<PaperMetrics>(() => new PaperMetrics(links, speeds.Records, profile));
        TimetableDefinition V()
        {
            var model = new SpeedModel(links, speeds.Records, profile);
            return Build("v", model.Seconds, model.Spread, profile.Eta == Profile.Default.Eta ? speeds.Eta : profile.Eta);
        }

        return new LearnedTimes(
            [.. LayerCatalogue.Learned.Intersect(layers).Select(LayerCatalogue.TimetableOf).Distinct().Select(name =>
                name == "v" ? V()
                    : Build(name, name == "iii" ? paper.Value.Three : paper.Value.Four, _ => 0, profile.Eta))],
            speeds.Zone);
    }

    private TimetableDefinition Build(string name, LinkSeconds seconds, Func<int, double> spread, EtaCorrection eta)
    {
        var bands = Bands.Of(links, speeds.Records, seconds, MaxBands);
        ushort[][] bandTenths = [.. Enumerable.Range(0, bands.Count).Select(_ => new ushort[links.Count])];
        ushort[] baseTenths = new ushort[links.Count], spreadTenths = new ushort[links.Count];
        ushort Tenths(double linkSeconds) => Math.Max((ushort)1, Costs.Tenths(linkSeconds * eta.Factor));

        // Neighbours get neighbouring numbers, so that a route's factors lie in few pages.
        int[] order = [.. Enumerable.Range(0, links.Count)
            .OrderBy(link => Grid.Square(links.Middle(link), NeighbourhoodMetres))];
        var curves = new CurveSet(links.Count);
        double[] week = new double[Week.Slots];
        byte[] curve = new byte[Week.Slots];
        foreach (int link in order)
        {
            if (!links.IsOpen(link))
            {
                // No learned layer drives it, but every link of a layer must cost something.
                Array.ForEach(bandTenths, band => band[link] = 1);
                continue;
            }

            for (int slot = 0; slot < Week.Slots; slot++)
            {
                week[slot] = seconds(link, slot);
            }

            for (int slot = 0; slot < Week.Slots; slot++)
            {
                curve[slot] = slot > 0 && week[slot] == week[slot - 1]
                    ? curve[slot - 1]
                    : TimetableDefinition.Stored(week[slot] / week[0]);
            }

            for (int band = 0; band < bands.Count; band++)
            {
                bandTenths[band][link] = Tenths(bands.Mean(band, slot => week[slot]));
            }

            (baseTenths[link], spreadTenths[link]) = (Tenths(week[0]), Costs.Tenths(week[0] * spread(link) * eta.Factor));
            curves.Add(link, curve, week[0] * (1 + speeds.Records.Of(link).Sum(sums => sums.Passes)));
        }

        (byte[][] kept, ushort[] curveOfLink) = curves.Keep(MaxCurves);
        return new TimetableDefinition
        {
            Name = name,
            Eta = eta,
            BandTenths = bandTenths,
            BandOfSlot = [.. bands.BandOf.Select(band => (byte)band)],
            ScaleOfSlot = [.. bands.ScaleOf.Select(TimetableDefinition.Stored)],
            BaseTenths = baseTenths,
            SpreadTenths = spreadTenths,
            CurveOfLink = curveOfLink,
            Curves = kept,
        };
    }
}
