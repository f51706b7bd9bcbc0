using System.IO.Hashing;
using System.Runtime.InteropServices;
using Dapper;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Standby;
using EmsNav.Fleet.Units;
using EmsNav.Roads.Routes;

namespace EmsNav.Fleet.Coverage;

/// <summary>The cover at one moment, and the pieces of road that are its gaps.</summary>
internal sealed record Survey(CoverageView View, RoadPieces Pieces, int[] Gaps);

/// <summary>Gathers the fleet's state for the standby planner, and words its answer. For one thread at a time.</summary>
internal sealed class CoverageReporter
{
    /// <summary>Less than this is not worth a crew's drive, and would come and go with every fix.</summary>
    private const int LeastGainDecimetres = 5000;

    // Past incidents are the weights once there are this many, and one for each so much road. Fewer are mostly chance.
    private const int LeastIncidents = 200;
    private const int DecimetresPerIncident = 100_000;
    private const int MaxIncidents = 20_000;
    private const long HistoryMs = 365L * 24 * 3600 * 1000;
    private const long HistoryKeptMs = 3600 * 1000;

    private readonly Planner _planner;
    private readonly StandbyPlanner _standby;
    private readonly DispatchStore _store;
    private readonly Roster _roster;
    private readonly int _targetSeconds;

    /// <summary>By piece of road; null while there are too few.</summary>
    private int[]? _incidents;
    private long _incidentsDueMs;
    private (FreeUnit[] Units, (int Closures, int Slot, long History) Setting, Survey Survey)? _last;

    /// <summary>Keeps the planner for good.</summary>
    public CoverageReporter(Planner planner, int targetSeconds, DispatchStore store, Roster roster)
    {
        (_planner, _store, _roster, _targetSeconds) = (planner, store, roster, targetSeconds);
        _standby = new StandbyPlanner(_planner.Routes, targetSeconds);
    }

    /// <summary>The cover now. It is worked out afresh only if something that it depends on has changed.</summary>
    public Survey Take(CancellationToken stopping)
    {
        long nowMs = _store.NowMs;
        FreeUnit[] units = _store.Read(db =>
        {
            _planner.SetTime(db, nowMs);
            return UnitView.All(db, _roster, nowMs)
                .Where(unit => unit is { Status: UnitStatus.Free, IsInContact: true, Position: not null, EmergencyId: null }
                    && unit.HasFix())
                .Select(unit => new FreeUnit(
                    unit.Callsign, unit.Position!.Point(), unit.Position.Heading ?? Router.NoHeading, unit.IsCar()))
                .ToArray();
        });
        if (nowMs >= _incidentsDueMs)
        {
            (_incidents, _incidentsDueMs) = (TallyIncidents(nowMs), nowMs + HistoryKeptMs);
        }

        (int, int, long) setting = (_planner.Graph.Blocks.Revision, _standby.SlotAt(_planner.Now), _incidentsDueMs);
        Survey survey = _last is { } last && last.Setting == setting && last.Units.SequenceEqual(units)
            ? last.Survey with { View = last.Survey.View with { At = Times.At(nowMs) } }
            : Describe(_standby.Plan(
                units, _planner.Now, _incidents ?? _standby.Pieces.Decimetres, _incidents is null ? LeastGainDecimetres : 1,
                stopping));
        _last = (units, setting, survey);
        return survey;
    }

    private int[]? TallyIncidents(long nowMs)
    {
        Point[] places = _store.Read(db => db.Query<(int Latitude, int Longitude)>(
            """
            SELECT latitude_e6, longitude_e6 FROM incidents WHERE raised_ms > @nowMs - @HistoryMs
            ORDER BY raised_ms DESC LIMIT @MaxIncidents
            """,
            new { nowMs, HistoryMs, MaxIncidents }).Select(row => new Point(row.Latitude, row.Longitude)).ToArray());
        long enough = Math.Clamp(
            _standby.Pieces.Decimetres.Sum(length => (long)length) / DecimetresPerIncident, LeastIncidents, MaxIncidents / 2);
        return places.Length >= enough && _standby.Pieces.Tally(places) is int[] tally && tally.Sum() >= enough ? tally : null;
    }

    private Survey Describe(StandbyPlan plan)
    {
        FleetCover cover = plan.Cover;
        double Amount(long weight) => _incidents is null ? weight / 10.0 : weight;
        double Share(long weight) => cover.Total == 0 ? 1 : (double)weight / cover.Total;
        StandbyMove? suggestion = plan.Move is not Move move ? null : new StandbyMove(
            move.Unit.CallSign, move.To.Station ?? RoadsAt(move.To.Position), move.To.Station is not null,
            move.To.Position.LatitudeE6 / 1e6, move.To.Position.LongitudeE6 / 1e6, move.Seconds, Amount(move.Gained),
            Amount(move.Lost), Share(cover.Covered + move.Net), LineString.Of(plan.Way));
        var view = new CoverageView(
            _planner.Now.UtcDateTime, _targetSeconds, plan.Units, _incidents is null ? Weighing.RoadLength : Weighing.Incidents,
            Amount(cover.Total), Share(cover.Covered), cover.Gaps.Sum(piece => (long)_standby.Pieces.Decimetres[piece]) / 10.0,
            Convert.ToHexStringLower(XxHash3.Hash(MemoryMarshal.AsBytes(cover.Gaps.AsSpan()))), suggestion);
        return new Survey(view, _standby.Pieces, cover.Gaps);
    }

    private string RoadsAt(Point junction) => string.Join(" / ", _planner.Roads.Find(junction, Access.All, count: 6)
        .Where(road => road is { Metres: < 1, Name: not "" }).Select(road => road.Name).Distinct().Order(StringComparer.Ordinal)
        .Take(2));
}
