using System.ComponentModel;
using EmsNav.Core.Nmea;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Units;
using EmsNav.Roads.Graphs;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>
/// What a unit is doing. It is assigned from when it is given a job until its crew accepts. The last three take the place of
/// free.
/// </summary>
internal enum UnitStatus { Free, Assigned, Accepted, Mobile, AtScene, ToHospital, NeverSeen, OnBreak, OffDuty, OutOfService }

/// <summary>
/// What is wrong with a unit: no fix for a minute, two cards calling with its key, a job that the server does not hold, or
/// a crew that has yet to acknowledge being stood down on its way.
/// </summary>
internal enum UnitWarning { NoFix, TwoCards, UnknownJob, StandDownUnseen }

/// <summary>Where a unit last was. A parked unit sends no more, so the time may be long past.</summary>
internal sealed record UnitPosition(double Lat, double Lon, int? Heading, double? MetresPerSecond, bool BlueLights, DateTime At)
{
    public Point Point() => Input.Place(Lat, Lon);

    /// <summary>Whether a drive from here has yet to get moving. A unit that gives no speed or no heading is parked.</summary>
    public bool IsAtRest() => Heading is null || !(MetresPerSecond * 100 >= Fix.MovingCentimetresPerSecond);
}

/// <summary>A unit as dispatch sees it.</summary>
internal sealed record UnitView(
    string Callsign, string Vehicle, UnitStatus Status, long? IncidentId, UnitPosition? Position, DateTime? LastContactAt,
    [property: Description("Whether it has called in during the last minute.")] bool IsInContact, string? GraphVersion,
    [property: Description("Its published graph: none offered, waiting, fetched N%, switching, current or failed.")]
    string? Update,
    [property: Description("Records on its card that the server has yet to store.")] int Backlog)
{
    /// <summary>Four missed contacts.</summary>
    public const long SilenceMs = 60_000;

    /// <summary>How long a unit may go without a fix before its position is not trusted.</summary>
    private const long NoFixMs = 60_000;

    [Description("What a dispatcher should know. More kinds may be added.")]
    public UnitWarning[] Warnings { get; init; } = [];

    [Description("Whether its last message was encrypted. Firmware 0.1.0 cannot encrypt.")]
    public bool IsEncrypted { get; init; }

    [Description("Whether it may be sent a job once it has none.")]
    public Availability Availability { get; init; }

    [Description("Null while it is available.")]
    public DateTime? AvailabilitySince { get; init; }

    [Description("A dispatcher's or a token's name, or the call sign if it was the crew. Null while it is available.")]
    public string? AvailabilitySetBy { get; init; }

    [Description("What its firmware can do beyond taking jobs. More kinds may be added.")]
    public UnitAbility[] Abilities { get; init; } = [];
    public Destination? Destination { get; init; }

    [Description("Its emergency, until a dispatcher takes it.")]
    public long? EmergencyId { get; init; }

    /// <summary>Every unit that has a key, in order of call sign.</summary>
    public static UnitView[] All(SqliteConnection db, Roster roster, long nowMs)
    {
        // Contacts are taken before the tables, or a job that was sent and accepted in between would seem unknown.
        (FleetUnit Unit, Contact? Contact)[] units =
            [.. roster.All.Where(unit => unit.Key is not null).Select(unit => (unit, unit.Contact))];
        Dictionary<string, Assignment> jobs = Assignment.Open(db);
        var crews = new CrewFacts(db);
        return
        [
            .. units.Select(each => crews.AddTo(
                JobSideOf(db, each.Unit, each.Contact, jobs.GetValueOrDefault(each.Unit.CallSign), nowMs),
                each.Unit, each.Contact)),
        ];
    }

    public static UnitView Of(SqliteConnection db, FleetUnit unit, long nowMs) => Of(
        db, unit, unit.Contact,
        Assignment.Where(db, "unit_id = @Id AND clear_ms IS NULL AND cancelled_ms IS NULL", new { unit.Id }).SingleOrDefault(),
        nowMs);

    public static UnitView Of(SqliteConnection db, FleetUnit unit, Contact? contact, Assignment? job, long nowMs) =>
        new CrewFacts(db).AddTo(JobSideOf(db, unit, contact, job, nowMs), unit, contact);

    private static UnitView JobSideOf(SqliteConnection db, FleetUnit unit, Contact? contact, Assignment? job, long nowMs)
    {
        JobProgress[] otherJobs = [.. contact?.Jobs.Where(held => held.Id != job?.Id) ?? []];
        bool Has(UnitWarning warning) => warning switch
        {
            UnitWarning.NoFix => nowMs - contact?.NoFixSinceMs >= NoFixMs,
            UnitWarning.TwoCards => unit.Boots.SeesTwoCards(nowMs),
            UnitWarning.UnknownJob => otherJobs.Any(held => db.IsUnknownJob(unit.Id, held.Id)),
            _ => otherJobs.Any(held =>
                held.Status is CrewStatus.Accepted or CrewStatus.Mobile && db.IsStoodDown(unit.Id, held.Id)),
        };

        bool isClearedByControl = job is null && otherJobs is not []
            && otherJobs.All(held => db.CorrectionDue(unit.Id, held) is { Status: CrewStatus.Clear });
        return new UnitView(
            unit.CallSign, unit.Vehicle, isClearedByControl ? UnitStatus.Free : StatusOf(job?.Status, contact?.State),
            job?.IncidentId,
            contact?.Position is AvlsRecord fix ? PositionOf(fix) : null,
            Times.At(contact?.TimeMs), nowMs - contact?.TimeMs <= SilenceMs,
            contact?.State.GraphId is not 0 and int graphId ? GraphFile.VersionOf(graphId) : null,
            contact is null ? null : unit.Offers.For(contact.State).ProgressOf(contact.State), contact?.State.Backlog ?? 0)
        {
            Warnings = [.. Enum.GetValues<UnitWarning>().Where(Has)],
            IsEncrypted = contact?.IsSealed ?? false,
        };
    }

    /// <summary>False once it has had no fix for a minute, when it may be far from its last position.</summary>
    public bool HasFix() => !Warnings.Contains(UnitWarning.NoFix);

    /// <summary>Whether it has a job that it has yet to reach, and could take another in its place.</summary>
    public bool IsOnItsWay() => Status is UnitStatus.Assigned or UnitStatus.Accepted or UnitStatus.Mobile
        && Availability == Availability.Available && EmergencyId is null;

    /// <summary>Whether it is a fast response car, which has learned speeds of its own.</summary>
    public bool IsCar() => Vehicle == "FRU";

    /// <summary>
    /// With no job from dispatch, a crew may still be on a trip of its own, or with the patient of a closed incident.
    /// </summary>
    private static UnitStatus StatusOf(JobStatus? job, UnitState? state) => (job, CrewStatusOf(state)) switch
    {
        (JobStatus.Sent or JobStatus.Delivered, _) => UnitStatus.Assigned,
        (JobStatus.Accepted, _) or (null, CrewStatus.Accepted) => UnitStatus.Accepted,
        (JobStatus.Mobile, _) or (null, CrewStatus.Mobile) => UnitStatus.Mobile,
        (JobStatus.AtScene, _) or (null, CrewStatus.AtScene) => UnitStatus.AtScene,
        (JobStatus.ToHospital, _) or (null, CrewStatus.ToHospital) => UnitStatus.ToHospital,
        (_, CrewStatus.Clear) when state is { Offered: { Id: > 0, IsStoodDown: false } } => UnitStatus.Assigned,
        (_, CrewStatus.Clear) => UnitStatus.Free,
        _ => UnitStatus.NeverSeen,
    };

    /// <summary>A crew that is stood down on its way can be sent elsewhere before it has pressed anything.</summary>
    private static CrewStatus? CrewStatusOf(UnitState? state) =>
        state is { Current.IsStoodDown: true, Status: < CrewStatus.AtScene } ? CrewStatus.Clear : state?.Status;

    private static UnitPosition PositionOf(AvlsRecord fix) => new(
        fix.LatitudeE6 / 1e6, fix.LongitudeE6 / 1e6, fix.HeadingDegrees is >= 0 and <= 360 ? fix.HeadingDegrees % 360 : null,
        fix.SpeedCentimetresPerSecond >= 0 ? fix.SpeedCentimetresPerSecond / 100.0 : null,
        fix.BlueLights, Times.At(fix.UtcMilliseconds));
}
