using EmsNav.Compiler.Profiles;
using EmsNav.Core.Timing;
using EmsNav.Learning.LinkModel;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Speeds;

/// <summary>
/// The times of the v layer: the time model's for a link, multiplied by a factor for each of ever smaller groups that it is in,
/// from the whole city to the link in one slot. Each factor is shrunk towards 1 by empirical Bayes, so that thin evidence leaves
/// the wider group's word standing. Read-only once made.
/// </summary>
internal sealed class SpeedModel
{
    /// <summary>No link is given more than 100 mph, whatever the records say.</summary>
    public const float MaxMetresASecond = 44.7f;

    /// <summary>The hours of a weekday, then those of a weekend day.</summary>
    private const int DayHours = 48;
    private const float NeighbourhoodMetres = 500;
    private const float DistrictMetres = 1500;

    /// <summary>Stands in until there are records: a 25 s link then varies by 10 s. It weighs as much as ten passes.</summary>
    private const double PriorDispersion = 4;
    private const double PriorDispersionPasses = 10;

    /// <summary>A link's own spread counts half after this many passes, and is never under a tenth of its time.</summary>
    private const double PriorSpreadPasses = 4;
    private const double MinSpread = 0.1;

    // A few corridors do not speak for a city, nor one street for its district or its neighbours.
    private const double CityBreadthMetres = 25_000;
    private const double DistrictBreadthMetres = 6000;
    private const double NeighbourhoodBreadthMetres = 1000;

    // The variances of the factors that neighbouring hours share: about 6% for a district, and 22% for a link.
    private const double DistrictSpellVariance = 0.004;
    private const double LinkSpellVariance = 0.05;
    private const float NextHourWeight = 0.5f;

    /// <summary>A link's own factor puts it in a class of pace. Bottlenecks and free roads have their own daily curves.</summary>
    private static readonly float[] PaceClassLimits = [0.7f, 0.85f, 1.15f, 1.5f];

    private readonly LinkTable _links;
    private readonly SpeedRecords _records;
    private readonly int[] _driven;
    private readonly double _dispersion;
    private readonly float[] _ofLink;
    private readonly float[] _ofSlot = [.. Enumerable.Repeat(1f, Week.Slots)];
    private readonly int[] _districtOf;
    private readonly float[] _ofDistrictHour;
    private readonly byte[] _paceClassOf;
    private readonly float[] _ofPaceClassHour = [.. Enumerable.Repeat(1f, (PaceClassLimits.Length + 1) * DayHours)];

    /// <summary>For each driven link, its factors by vehicle type, by day hour, and for each of its sums.</summary>
    private readonly float[]?[] _own;

    public SpeedModel(LinkTable links, SpeedRecords records, Profile profile)
    {
        (_links, _records) = (links, records);
        _driven = [.. records.Links.Where(link => records.Of(link).Any(sums => sums.Passes > 0))];
        _dispersion = Dispersion();
        _ofLink = [.. Enumerable.Range(0, links.Count).Select(link => (float)links.ModelSeconds(link, profile))];
        _own = new float[links.Count][];
        _paceClassOf = new byte[links.Count];
        _districtOf = Numbered(link => (Grid.Square(links.Middle(link), DistrictMetres), 0), out int districts);
        _ofDistrictHour = [.. Enumerable.Repeat(1f, districts * DayHours)];
        int[] neighbourhoodOf = Numbered(
            link => (Grid.Square(links.Middle(link), NeighbourhoodMetres), (int)links.Type(link)), out int count);

        Level city = new(IsOfOneHour: false, CityBreadthMetres), cityHour = city with { IsOfOneHour = true };
        FitLinks(city, 1, _ => 0);
        FitLinks(city, 16, link => (int)links.Type(link));
        FitSlots(city, slot => slot / Week.Hours);
        FitSlots(cityHour, DayHourOf);
        FitSlots(cityHour, slot => slot);
        FitLinks(new Level(IsOfOneHour: false, DistrictBreadthMetres), districts, link => _districtOf[link]);
        FitLinks(new Level(IsOfOneHour: false, NeighbourhoodBreadthMetres), count, link => neighbourhoodOf[link]);
        float[] ownFactors = FitLinks(new Level(IsOfOneHour: false, SpareJourney: true), links.Count, link => link);
        _paceClassOf = Array.ConvertAll(ownFactors, factor => (byte)PaceClassLimits.Count(limit => factor >= limit));
        FitHours(cityHour, _ofPaceClassHour, PaceClassHourOf);
        Level districtHour = new(IsOfOneHour: true, DistrictBreadthMetres);
        FitHours(districtHour with { PooledVariance = DistrictSpellVariance }, _ofDistrictHour, DistrictHourOf);
        FitHours(districtHour, _ofDistrictHour, DistrictHourOf);
        Array.ForEach(_driven, link => _own[link] = [.. Enumerable.Repeat(1f, 2 + DayHours + records.Of(link).Length)]);
        FitOwn(new Level(IsOfOneHour: true) { PooledVariance = LinkSpellVariance }, (_, slot) => 2 + DayHourOf(slot));
        FitOwn(new Level(IsOfOneHour: true), (_, slot) => 2 + DayHourOf(slot));
        FitOwn(new Level(IsOfOneHour: false), (_, slot) => slot / Week.Hours);
        FitOwn(new Level(IsOfOneHour: true), (place, _) => 2 + DayHours + place);
    }

    public double Seconds(int link, int slot)
    {
        float seconds = _ofLink[link] * _ofSlot[slot] * _ofPaceClassHour[PaceClassHourOf(link, slot)]
            * _ofDistrictHour[DistrictHourOf(link, slot)];
        if (_own[link] is { } own)
        {
            seconds *= own[slot / Week.Hours] * own[2 + DayHourOf(slot)]
                * (_records.Find(link, slot) is >= 0 and int place ? own[2 + DayHours + place] : 1);
        }

        return Math.Max(seconds, _links.Metres(link) / MaxMetresASecond);
    }

    /// <summary>The standard deviation of a pass about <see cref="Seconds"/>, as a share of it.</summary>
    public double Spread(int link)
    {
        double squares = PriorSpreadPasses * _dispersion / Math.Max(_ofLink[link], _dispersion), passes = PriorSpreadPasses;
        foreach (SlotSums sums in _records.Of(link))
        {
            double pace = Seconds(link, sums.Slot) / _links.Metres(link);
            squares += Math.Max(0, (sums.Squares / (pace * pace)) - (2 * sums.Paces / pace) + sums.Passes);
            passes += sums.Passes;
        }

        return Math.Max(MinSpread, Math.Sqrt(squares / passes));
    }

    private static int DayHourOf(int slot) => (slot % 24) + (slot % Week.Hours >= 5 * 24 ? 24 : 0);

    /// <summary>The slot so many hours on, for the same vehicle type.</summary>
    private static int Shifted(int slot, int hours) => slot - (slot % Week.Hours) + ((slot + Week.Hours + hours) % Week.Hours);

    private int PaceClassHourOf(int link, int slot) => (_paceClassOf[link] * DayHours) + DayHourOf(slot);

    private int DistrictHourOf(int link, int slot) => (_districtOf[link] * DayHours) + DayHourOf(slot);

    private int[] Numbered(Func<int, ((int, int) Square, int Kind)> groupOf, out int count)
    {
        Dictionary<((int, int), int), int> numbers = [];
        int[] numberOf = new int[_links.Count];
        for (int link = 0; link < numberOf.Length; link += 2)
        {
            numbers.TryAdd(groupOf(link), numbers.Count);
            numberOf[link] = numberOf[link + 1] = numbers[groupOf(link)];
        }

        count = numbers.Count;
        return numberOf;
    }

    /// <summary>From the passes that share a link and a slot, which differ by chance alone.</summary>
    private double Dispersion()
    {
        double sum = PriorDispersion * PriorDispersionPasses, freedom = PriorDispersionPasses;
        foreach (int link in _driven)
        {
            foreach (SlotSums sums in _records.Of(link).Where(sums => sums.Passes >= 2))
            {
                sum += _links.Metres(link) * Math.Max(0, ((double)sums.Squares * sums.Passes / sums.Paces) - sums.Paces);
                freedom += sums.Passes - 1;
            }
        }

        return sum / freedom;
    }

    /// <summary>Returns the factors that it applied.</summary>
    private float[] FitLinks(Level level, int groups, Func<int, int> groupOf)
    {
        float[] factors = Fit(level, groups, (link, _) => groupOf(link));
        for (int link = 0; link < _ofLink.Length; link++)
        {
            _ofLink[link] *= factors[groupOf(link)];
        }

        return factors;
    }

    private void FitSlots(Level level, Func<int, int> groupOf)
    {
        float[] factors = Fit(level, Week.Slots, (_, slot) => groupOf(slot));
        for (int slot = 0; slot < _ofSlot.Length; slot++)
        {
            _ofSlot[slot] *= factors[groupOf(slot)];
        }
    }

    private void FitHours(Level level, float[] ofGroup, Func<int, int, int> groupOf)
    {
        float[] factors = Fit(level, ofGroup.Length, groupOf);
        for (int group = 0; group < factors.Length; group++)
        {
            ofGroup[group] *= factors[group];
        }
    }

    private float[] Fit(Level level, int count, Func<int, int, int> groupOf)
    {
        var groups = new Evidence[count];
        Array.ForEach(_driven, link => Weigh(link, level, groups, (_, slot) => groupOf(link, slot)));
        double variance = level.PooledVariance
            ?? groups.Sum(group => group.Excess(_dispersion)) / Math.Max(1e-9, groups.Sum(group => group.Expected));
        return Array.ConvertAll(groups, group => group.Factor(level, _dispersion, variance));
    }

    /// <summary>As <see cref="Fit"/> for groups within one link, of which there are too many to hold at once.</summary>
    private void FitOwn(Level level, Func<int, int, int> groupOf)
    {
        var groups = new Evidence[2 + DayHours + Week.Slots];
        Span<Evidence> Weighed(int link)
        {
            Span<Evidence> used = groups.AsSpan(0, _own[link]!.Length);
            used.Clear();
            Weigh(link, level, groups, groupOf);
            return used;
        }

        double excess = 0, expected = 1e-9;
        foreach (int link in _driven)
        {
            foreach (ref Evidence group in Weighed(link))
            {
                (excess, expected) = (excess + group.Excess(_dispersion), expected + group.Expected);
            }
        }

        foreach (int link in _driven)
        {
            Span<Evidence> weighed = Weighed(link);
            for (int i = 0; i < weighed.Length; i++)
            {
                _own[link]![i] *= weighed[i].Factor(level, _dispersion, level.PooledVariance ?? excess / expected);
            }
        }
    }

    /// <summary>Adds each of a link's sums to the group that its place and slot name.</summary>
    private void Weigh(int link, Level level, Evidence[] groups, Func<int, int, int> groupOf)
    {
        SlotSums[] all = _records.Of(link);
        float metres = _links.Metres(link);
        int reach = level.PooledVariance is null ? 0 : 1;
        for (int place = 0; place < all.Length; place++)
        {
            if (all[place] is { Passes: > 0 } sums)
            {
                double taken = sums.Paces * metres, expected = sums.Passes * Seconds(link, sums.Slot);
                for (int hours = -reach; hours <= reach; hours++)
                {
                    float weight = hours == 0 ? 1 : NextHourWeight;
                    groups[groupOf(place, Shifted(sums.Slot, hours))].Add(
                        link, metres, DayHourOf(sums.Slot), weight * sums.Passes, weight * taken, weight * expected);
                }
            }
        }
    }
}
