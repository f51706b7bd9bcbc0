using System.ComponentModel;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Roads.Routes;
using Standing = (bool NeedsHelp, bool HasNoFix, bool IsSilent, bool IsCutOff, bool IsPartial, int Tenths);

namespace EmsNav.Fleet.Dispatch;

/// <summary>The units that would reach a place soonest: free ones, and any on their way to a lesser call.</summary>
internal sealed record Ranking(
    [property: Description("Those with a fix first, then those in contact, then those that can get all the way; then by ETA. "
        + "A crew with an emergency that nobody has taken comes last of all.")]
    UnitEta[] Units,
    [property: Description("How many units were timed.")] int Timed,
    [property: Description("Free units with no position, or none on the map.")] string[] Unplaced)
{
    /// <summary>
    /// The most by which a final ETA is taken to beat the quick one. It can a little: a crew that faces a closure may turn round
    /// in the road, and learned speeds for the very hour may be better than their band's.
    /// </summary>
    private const int MaxGainTenths = 3000;

    /// <summary>
    /// Times every such unit with nothing closed, which is quick since they share the target's half of the search. Those that
    /// could still be among the best then get their final ETA, round the closures. The best free unit is never crowded out of a
    /// list of several, since a divert has to be weighed against it.
    /// </summary>
    public static Ranking Of(
        Planner planner, IEnumerable<UnitView> units, Point place, DateTime due, int limit, int? heading = null,
        IReadOnlyDictionary<string, LesserCall>? lesserCalls = null)
    {
        static bool IsFree(UnitView unit) => unit.Status == UnitStatus.Free;
        LesserCall? LesserCallOf(UnitView unit) => unit.IsOnItsWay() ? lesserCalls?.GetValueOrDefault(unit.Callsign) : null;
        bool IsCandidate(UnitView unit) => IsFree(unit) || LesserCallOf(unit) is not null;

        _ = planner.RoadNear(place) ?? throw RefusalException.Invalid(Planner.OffMap);
        RoutePlanner quick = planner.Graph.Blocks.IsEmpty ? planner.Routes : planner.OpenRoutes;
        List<(UnitView Unit, bool StartsFarOff, int GapDecimetres, int Tenths)> timed = [];
        List<string> unplaced = [];

        // One type at a time, since each may have its own band of learned speeds, and a change of band aims the search afresh.
        foreach (UnitView unit in units.Where(IsCandidate).OrderBy(unit => unit.IsCar()))
        {
            if (UnitEta.Find(planner, quick, unit, place, heading) is Route route)
            {
                timed.Add((unit, UnitEta.StartsFarOff(route), route.EndGapDecimetres, quick.FirstEtaTenths()));
            }
            else if (IsFree(unit))
            {
                unplaced.Add(unit.Callsign);
            }
        }

        int nearest = timed.Select(each => each.GapDecimetres).DefaultIfEmpty().Min();
        Standing StandingOf(UnitView unit, bool isCutOff, bool startsFarOff, int gapDecimetres, int tenths) =>
            (unit.EmergencyId is not null, !unit.HasFix(), !unit.IsInContact, isCutOff,
                startsFarOff || gapDecimetres - nearest > UnitEta.ShortDecimetres, tenths);

        List<(UnitView Unit, Standing Standing)> best = [];
        foreach ((UnitView unit, Standing open) in timed
            .Select(each => (each.Unit, Open: StandingOf(each.Unit, false, each.StartsFarOff, each.GapDecimetres, each.Tenths)))
            .OrderBy(each => each.Open))
        {
            Standing hoped = open with { Tenths = open.Tenths - MaxGainTenths };
            bool isBeaten = best.Count >= limit && best[limit - 1].Standing.CompareTo(hoped) < 0;
            if (isBeaten && (!IsFree(unit) || best.Any(other => IsFree(other.Unit) && other.Standing.CompareTo(hoped) < 0)))
            {
                continue;
            }

            if (UnitEta.Find(planner, planner.Routes, unit, place, heading) is Route route)
            {
                Standing standing = StandingOf(
                    unit, route.IsCutOff, UnitEta.StartsFarOff(route), route.EndGapDecimetres, planner.Routes.EtaTenths());
                best.Insert(best.Count(other => other.Standing.CompareTo(standing) <= 0), (unit, standing));
            }
        }

        UnitView[] listed = [.. best.Take(limit).Select(each => each.Unit)];
        if (limit > 1 && !listed.Any(IsFree) && best.Select(each => each.Unit).FirstOrDefault(IsFree) is UnitView bestFree)
        {
            listed[^1] = bestFree;
        }

        UnitEta? EtaOf(UnitView unit) =>
            UnitEta.Of(planner, unit, place, due, heading) is UnitEta eta ? eta with { DivertFrom = LesserCallOf(unit) } : null;
        return new Ranking(
            [.. listed.Select(EtaOf).OfType<UnitEta>()],
            timed.Count, [.. unplaced]);
    }
}
