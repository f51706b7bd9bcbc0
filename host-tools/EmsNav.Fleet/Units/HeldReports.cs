using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;

namespace EmsNav.Fleet.Units;

/// <summary>
/// Keeps units' requests open, and answers one as soon as a commit has news for its unit alone. Closures, graphs and hospitals
/// concern the whole fleet at once, so they wait for each unit's next report, unless it has a patient aboard.
/// </summary>
internal sealed class HeldReports(WriteQueue writes, Briefer briefer, TimeProvider time, IHostApplicationLifetime lifetime)
    : IHostedService
{
    /// <summary>Triggers on the writer's own connection, so that no change can forget to wake its unit.</summary>
    private const string Triggers =
        """
        CREATE TEMP TRIGGER job_added AFTER INSERT ON assignments BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER job_changed AFTER UPDATE OF cancelled_ms, is_unconfirmed, set_ms ON assignments
        BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER incident_revised AFTER UPDATE OF revision ON incidents
        BEGIN SELECT wake(unit_id) FROM assignments WHERE incident_id = NEW.id; END;
        CREATE TEMP TRIGGER stood_down AFTER INSERT ON unknown_stand_downs BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER availability_added AFTER INSERT ON availabilities BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER availability_changed AFTER UPDATE ON availabilities BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER emergency_changed AFTER UPDATE ON emergencies BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER message_added AFTER INSERT ON messages BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER message_changed AFTER UPDATE ON messages BEGIN SELECT wake(NEW.unit_id); END;
        CREATE TEMP TRIGGER hospital_changed AFTER UPDATE OF is_receiving ON hospitals BEGIN SELECT wake_for_hospitals(); END;
        """;

    private static readonly TimeSpan SweepPeriod = TimeSpan.FromMilliseconds(50);

    private readonly Lock _gate = new();
    private readonly CollectionPacer _collections = new();

    /// <summary>By unit. There are several if it has restarted, or if two cards share its key.</summary>
    private readonly Dictionary<long, List<HeldReport>> _held = [];
    private readonly PriorityQueue<HeldReport, long> _byEnd = new();

    // Only for the write queue's thread.
    private readonly HashSet<long> _wokenUnits = [];
    private readonly List<(HeldReport Report, News News)> _answers = [];

    private ITimer? _sweep;

    public int WaitingCount
    {
        get
        {
            lock (_gate)
            {
                return _held.Values.Sum(reports => reports.Count(report => report.IsWaiting));
            }
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await writes.WriteAsync(db =>
        {
            db.CreateFunction("wake", (long unitId) => briefer.Crews.NoteChange(unitId) | _wokenUnits.Add(unitId));
            db.CreateFunction("wake_for_hospitals", WakeForHospitals);
            writes.Committed += briefer.Crews.NoteCommit;
            writes.Committing += PrepareAnswers;
            writes.Committed += SendAnswers;
            return db.Execute(Triggers);
        });
        _sweep = time.CreateTimer(_ => ReleaseDue(), null, SweepPeriod, SweepPeriod);
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        _sweep?.Dispose();
        return Task.CompletedTask;
    }

    /// <summary>Holds a report for as long as it asks, or returns null if it asks for no time.</summary>
    public HeldReport? Hold(FleetUnit unit, long boot, Contact contact)
    {
        int holdMs = Math.Min(contact.State.HoldMilliseconds, UnitState.MaxHoldMilliseconds);
        if (holdMs <= 0 || lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return null;
        }

        var report = new HeldReport(unit, boot, contact, contact.TimeMs + holdMs);
        lock (_gate)
        {
            ReportsOf(unit.Id).Add(report);
            _byEnd.Enqueue(report, report.UntilMs);
        }

        _collections.NoteHeldRequest();
        return report;
    }

    /// <summary>Answers a report that its unit has given up for a later request, which frees a socket on the board.</summary>
    public void Release(FleetUnit unit, long boot)
    {
        lock (_gate)
        {
            if (ReportsOf(unit.Id).Find(report => report.Boot == boot) is HeldReport superseded)
            {
                End(superseded, null);
            }
        }
    }

    /// <summary>Answers the reports whose time is up, which is all of them once the server is stopping.</summary>
    public void ReleaseDue()
    {
        long nowMs = lifetime.ApplicationStopping.IsCancellationRequested ? long.MaxValue : time.NowMs();
        lock (_gate)
        {
            while (_byEnd.TryPeek(out _, out long untilMs) && untilMs <= nowMs)
            {
                End(_byEnd.Dequeue(), null);
            }
        }
    }

    private bool WakeForHospitals()
    {
        lock (_gate)
        {
            _wokenUnits.UnionWith(_held.Values.SelectMany(reports => reports)
                .Where(report => report.Contact.State.Status == CrewStatus.ToHospital).Select(report => report.Unit.Id));
        }

        return briefer.Crews.NoteChangeOfHospitals();
    }

    private void PrepareAnswers(SqliteConnection db)
    {
        HeldReport[] woken;
        lock (_gate)
        {
            woken = [.. _wokenUnits.SelectMany(ReportsOf)];
        }

        _wokenUnits.Clear();
        _answers.Clear();
        _answers.AddRange(woken
            .Select(report => (report, News: briefer.NewsFor(db, report.Unit, report.Contact)))
            .Where(answer => answer.News.IsPressing));
    }

    private void SendAnswers()
    {
        lock (_gate)
        {
            _answers.ForEach(answer => End(answer.Report, answer.News));
        }

        _answers.Clear();
    }

    private void End(HeldReport report, News? news)
    {
        ReportsOf(report.Unit.Id).Remove(report);
        report.End(news);
    }

    private List<HeldReport> ReportsOf(long unitId) =>
        _held.TryGetValue(unitId, out List<HeldReport>? reports) ? reports : _held[unitId] = [];
}
