using Dapper;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Units;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Events;

/// <summary>
/// One client's place in the events. Their subjects are read as they are sent, so no copy of a patient's details is stored.
/// </summary>
internal sealed class EventFeed(string? lastId, Roster roster, Planners planners, TimeProvider time)
{
    public const string Reset = "reset";

    private const int BatchEvents = 100;
    private const string ReadAfresh = "Changes have been missed or undone. Read the board afresh.";

    private readonly Dictionary<string, (UnitStatus, UnitPosition?, bool, string)> _unitsSent = [];
    private string? _lastId = lastId;
    private bool _isGreeted;

    /// <summary>The next events, or none. The first call gives <c>ready</c>, or <c>reset</c> if it cannot catch up.</summary>
    public FleetEvent[] Next(SqliteConnection db)
    {
        _lastId ??= EventRow.Latest(db).Id;
        FleetEvent[] events = EventRow.After(db, _lastId, BatchEvents) switch
        {
            null => [Notice(Reset, WhyLost(db, _lastId)) with { Id = EventRow.Latest(db).Id, Text = ReadAfresh }],
            _ when !_isGreeted => [Notice("ready", "connected") with { Id = _lastId }],
            var rows => [.. rows.Select(row => Describe(db, row))],
        };
        (_lastId, _isGreeted) = (events.LastOrDefault()?.Id ?? _lastId, true);
        return events;
    }

    /// <summary>The units that have moved, or fallen silent or been heard again, since the last call; at first, all.</summary>
    public FleetEvent[] Positions(SqliteConnection db) =>
        [.. UnitView.All(db, roster, time.NowMs()).Where(IsNews).Select(unit => Notice("position", "seen") with { Unit = unit })];

    /// <summary>An event that is not stored.</summary>
    public FleetEvent Notice(string type, string change) => new(type, change, Times.At(time.NowMs()));

    private static string WhyLost(SqliteConnection db, string id) =>
        EventRow.NumberOf(id) is not long number ? "unknown"
        : number < db.ExecuteScalar<long>("SELECT min(number) FROM events") ? "pruned"
        : db.ExecuteScalar<bool>("SELECT restored_ms NOT NULL FROM settings") ? "restored"
        : "unknown";

    private bool IsNews(UnitView unit)
    {
        var seen = (unit.Status, unit.Position, unit.IsInContact, string.Join(' ', unit.Warnings));
        bool isNews = !_unitsSent.TryGetValue(unit.Callsign, out var sent) || sent != seen;
        _unitsSent[unit.Callsign] = seen;
        return isNews;
    }

    private FleetEvent Describe(SqliteConnection db, EventRow row) => new(row.Type, row.Change, Times.At(row.TimeMs))
    {
        Id = row.Id,
        Actor = row.Actor,
        Text = row.Type == Reset ? ReadAfresh : row.Text,
        Incident = row.IncidentId is long incident ? Incident.Require(db, incident) : null,
        Assignment = row.AssignmentId is int job ? Assignment.Require(db, job) : null,
        Unit = row.CallSign is string callSign ? UnitView.Of(db, roster.Require(callSign), time.NowMs()) : null,
        Emergency = row.EmergencyId is long emergency ? Emergency.Require(db, emergency) : null,
        Message = row.MessageId is long message ? CrewMessage.Require(db, message, time.NowMs()) : null,
        Hospital = row.HospitalId is long hospital ? Array.Find(Hospital.All(db), listed => listed.Id == hospital) : null,

        // At the time 0 no closure has ended, so one that has been lifted is found too.
        Closure = row.ClosureId is long closure ? RoadClosure.Current(db, planners, nowMs: 0, closure).Single() : null,
    };
}
