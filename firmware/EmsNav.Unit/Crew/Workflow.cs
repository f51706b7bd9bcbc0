using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Nmea;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Tracking;
using EmsNav.Unit.Uplink;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>The crew's side of a job: what its presses and its driving do to the trip, and guidance kept in step.</summary>
/// <remarks>A time named <c>at</c> is the uptime of the press.</remarks>
internal sealed class Workflow(
    Devices devices, FleetUplink uplink, MapStore maps, Locator locator, Navigator navigator, Destinations destinations,
    Notices notices)
{
    /// <summary>Further from its target than this, a vehicle is not there, even if no road leads nearer.</summary>
    public const int NearDecimetres = 1500;

    /// <summary>A vehicle that stands this near is there, even if its route has yet to end.</summary>
    private const int BesideDecimetres = 750;
    private const int MovedOffDecimetres = 300;
    private const int DroveOnDecimetres = 1500;

    /// <summary>A crew that stays this long where it pressed At scene meant it.</summary>
    private const int DoubtMilliseconds = 180_000;

    private readonly JobBook _jobs = uplink.Jobs;
    private readonly Departure _departure = new();
    private int _edition = -1;
    private int _aimCount = -1;
    private CrewStatus _status;

    public readonly Trip Trip = uplink.Jobs.Current;
    public readonly Alerts Alerts = new(uplink, devices.Buzzer);
    public readonly Liaison Liaison = new(devices, uplink, notices);
    public readonly Notices Notices = notices;

    /// <summary>When the trip reached its status, or when the unit took it up again.</summary>
    public long StatusSince;

    /// <summary>Whether the unit is not free, so that its graph must stay as it is.</summary>
    public bool IsBusy => Trip.Progress.Id != 0 || _jobs.Offered.Progress.Id != 0 || destinations.IsOpen;

    /// <summary>A job that awaits the crew's answer. Any trip goes on behind it.</summary>
    public Job? Offer => _jobs.Offered.Details;

    /// <summary>Whether the last known position is far from the target, or there is none.</summary>
    public bool IsFarFromTarget => DecimetresLeft() > NearDecimetres;

    /// <summary>Whether At scene can be taken without a question.</summary>
    public bool IsPlainlyThere => navigator.Target.HasArrived
        ? !IsFarFromTarget
        : DecimetresLeft() <= BesideDecimetres && locator.Fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond;

    public void Tick(long now, bool hasNewFix)
    {
        Trip trip = Trip;
        FollowJobs(now);
        if (navigator.Target.HasArrived != trip.HasArrived && navigator.Target.IsSet)
        {
            NoteArrival(now);
        }

        if (hasNewFix && (_status == CrewStatus.Accepted || trip.Doubt == SceneDoubt.PressedAway))
        {
            WatchDriving(now);
        }
    }

    /// <summary>Takes up any change in the jobs. Unlike <see cref="Tick"/>, it makes none that would have to be saved.</summary>
    public void FollowJobs(long now)
    {
        if (_jobs.Edition != _edition)
        {
            Follow(now);
        }
    }

    /// <summary>Sets off for a place: as part of the job in hand, or else as a trip of the crew's own.</summary>
    /// <remarks>Control is told of a place that has a name, even an empty one.</remarks>
    public void Go(int latitudeE6, int longitudeE6, string? name, CrewStatus status)
    {
        long now = devices.Clock.UptimeMilliseconds;
        if (Trip.Status == CrewStatus.Clear)
        {
            byte[] random = new byte[4];
            devices.Digests.FillRandom(random);
            Trip.Progress.Id = -1 - (BitConverter.ToInt32(random, 0) & 0xFF_FFFF);
        }

        destinations.IsOpen = false;
        Trip.Aim(latitudeE6, longitudeE6, Router.NoHeading, name);
        if (name != null)
        {
            Trip.Progress.SetDestination(latitudeE6, longitudeE6);
            uplink.NoteSecondsLeft(-1);
        }

        Trip.Doubt = SceneDoubt.None;
        bool isSameStatus = status == Trip.Status;
        Report(status, now);
        if (isSameStatus)
        {
            uplink.ReportProgress();
        }
    }

    /// <summary>Sets off, already mobile, for a place whose door or carriageway may be known.</summary>
    public void Go(Goal goal)
    {
        Go(goal.DoorLatitudeE6, goal.DoorLongitudeE6, null, CrewStatus.Mobile);
        Trip.PlaceLatitudeE6 = goal.LatitudeE6;
        Trip.PlaceLongitudeE6 = goal.LongitudeE6;
        Trip.HeadingDegrees = goal.HeadingDegrees;
        Lead();
    }

    /// <summary>Ends the trip now.</summary>
    public void Clear() => Clear(devices.Clock.UptimeMilliseconds);

    /// <summary>Ends the trip, and tells control that the unit is free.</summary>
    public void Clear(long at)
    {
        if (Trip.Status == CrewStatus.Clear)
        {
            // Control has had the unit as free all along, and only needs to know that it is going nowhere now.
            _jobs.SetStatus(Trip.Id, CrewStatus.Clear, 0);
            uplink.ReportProgress();
        }

        Report(CrewStatus.Clear, at);
    }

    /// <summary>Takes the job on offer, in place of any trip. It counts as read if the crew has seen all of it.</summary>
    public void Accept(long at)
    {
        CrewJob offer = _jobs.Offered;
        if (Trip.Id > 0)
        {
            uplink.ReportStatus(Trip.Id, CrewStatus.Clear, at);
        }

        if (offer.Change == JobChange.None)
        {
            _jobs.MarkRead(offer);
        }

        if (_jobs.Terminal.State.Availability == Availability.OnBreak)
        {
            Liaison.SetAvailability(Availability.Available, at);
        }

        uplink.ReportStatus(offer.Id, CrewStatus.Accepted, at);
        _departure.Restart();
        Follow(at);
    }

    /// <summary>Turns down the job on offer. Any trip goes on, unless the offer was to take its place.</summary>
    public void Decline(long at)
    {
        // A change to the offer is shown in place of the word of a divert, so the stand-down then has its own screen.
        bool isDivertShown = _jobs.Offered.Change == JobChange.None;
        uplink.ReportStatus(_jobs.Offered.Id, CrewStatus.Clear, at);
        if (Trip.IsCalledOff && isDivertShown)
        {
            Clear(at);
        }

        Follow(at);
    }

    /// <summary>The crew has seen the stand-down, which ends the job unless the crew is with its patient.</summary>
    public void AcknowledgeStandDown(long at)
    {
        CrewJob job = _jobs.Focus;
        if (job.IsCalledOff)
        {
            uplink.ReportStatus(job.Id, CrewStatus.Clear, at);
        }
        else
        {
            _jobs.MarkStandDownSeen();
            uplink.ReportProgress();
        }

        Follow(at);
    }

    /// <summary>The crew has read the page or the change that it was shown.</summary>
    public void AcknowledgeText(long at)
    {
        _jobs.MarkRead(_jobs.Focus);
        uplink.ReportProgress();
        Follow(at);
    }

    /// <summary>Reports At scene, which ends guidance.</summary>
    public void ReachScene(long at)
    {
        Trip.Doubt = IsFarFromTarget ? SceneDoubt.PressedAway : SceneDoubt.None;
        Trip.SetArrived(true);
        Report(CrewStatus.AtScene, at);
    }

    public void UndoAtScene(long at)
    {
        _jobs.UndoAtScene();
        Report(CrewStatus.Mobile, at);
    }

    /// <summary>The crew stands by its At scene.</summary>
    public void DropDoubt()
    {
        Trip.Doubt = SceneDoubt.None;
        _jobs.Edition++;
    }

    /// <summary>Opens the list of hospitals or stations, or says why there is none.</summary>
    public void List(bool hospitals, long now)
    {
        if (maps.Trouble == Trouble.None && locator.HasFix)
        {
            destinations.Open(hospitals ? _jobs.Terminal.Hospitals : null, now);
        }

        if (destinations.IsOpen)
        {
            return;
        }

        Trouble trouble = locator.HasFix ? maps.Trouble : Trouble.NoFix;
        Notices.Give(
            devices.Words.Of(trouble) ?? devices.Words[hospitals ? Word.NoHospitals : Word.NoStations], Tones.Warning, now);
        if (Trip.Status == CrewStatus.AtScene)
        {
            // Control must learn that there is a patient aboard, even if the crew has to find its own way.
            Report(CrewStatus.ToHospital, now);
        }
    }

    /// <summary>Moves the trip on to a status and tells control. With the status unchanged, the trip is only saved.</summary>
    public void Report(CrewStatus status, long at)
    {
        if (status != Trip.Status)
        {
            uplink.ReportStatus(Trip.Id, status, at);
        }
        else
        {
            _jobs.Edition++;
        }

        Follow(at);
    }

    /// <summary>Brings guidance, the tones and the screen into line with the jobs, whoever has changed them.</summary>
    private void Follow(long now)
    {
        Liaison.Follow(now);
        _edition = _jobs.Edition;
        navigator.HasNews = true;
        if (Trip.Status != _status)
        {
            _status = Trip.Status;
            StatusSince = now;
            _departure.Restart();
        }

        if (Trip.Id == 0 || Trip.IsCalledOff)
        {
            navigator.Stop();
        }
        else if (Trip.AimCount != _aimCount)
        {
            _aimCount = Trip.AimCount;
            Lead();
        }

        if (Alerts.Review(now) || _jobs.Offered.Id != 0 || Trip.IsCalledOff)
        {
            destinations.IsOpen = false;
        }
    }

    private void Lead()
    {
        Trip trip = Trip;
        Job? job = trip.Details;
        bool isToJob = job != null && job.DoorLatitudeE6 == trip.LatitudeE6 && job.DoorLongitudeE6 == trip.LongitudeE6;
        int latitudeE6 = isToJob ? job!.LatitudeE6 : trip.PlaceLatitudeE6;
        int longitudeE6 = isToJob ? job!.LongitudeE6 : trip.PlaceLongitudeE6;
        navigator.SetTarget(latitudeE6, longitudeE6, trip.HasArrived);
        navigator.Target.Goal.SetWayIn(trip.LatitudeE6, trip.LongitudeE6, trip.HeadingDegrees);
    }

    private void NoteArrival(long now)
    {
        Trip.HasArrived = navigator.Target.HasArrived;
        _jobs.Edition++;
        if (Trip.Status == CrewStatus.Clear)
        {
            Clear(now);
        }
        else if (Trip.HasArrived && Trip.Progress.HasDestination && Trip.Progress.ArrivedMilliseconds == 0)
        {
            long utc = uplink.UtcAt(now);
            Trip.Progress.ArrivedMilliseconds = utc == 0 ? -1 : utc;
            uplink.ReportProgress();
        }
    }

    /// <summary>Moving off sets Mobile. Driving on from a doubtful At scene brings guidance back.</summary>
    private void WatchDriving(long now)
    {
        if (Trip.IsCalledOff)
        {
            return;
        }

        if (Trip.Status == CrewStatus.Accepted)
        {
            if (_departure.HasGone(MovedOffDecimetres, locator.Fix, now))
            {
                Report(CrewStatus.Mobile, _departure.MovingSince);
            }
        }
        else if (Trip.Status != CrewStatus.AtScene || now - StatusSince > DoubtMilliseconds)
        {
            DropDoubt();
        }
        else if (_departure.HasGone(DroveOnDecimetres, locator.Fix, now))
        {
            Trip.Doubt = SceneDoubt.DroveOn;
            Trip.SetArrived(false);
            devices.Buzzer.Say(Clip.NotAtScene, Tones.Warning);
            Report(CrewStatus.AtScene, now);
        }
    }

    /// <summary>To the target, or to the job's own place if the route ends at a way in and the place is nearer.</summary>
    private int DecimetresLeft()
    {
        if (!locator.HasFix)
        {
            return int.MaxValue;
        }

        Fix fix = locator.Fix;
        Job? job = Trip.Status <= CrewStatus.AtScene ? Trip.Details : null;
        int toTarget = Geo.DistanceDecimetres(fix.LatitudeE6, fix.LongitudeE6, Trip.LatitudeE6, Trip.LongitudeE6);
        if (job == null || toTarget <= BesideDecimetres)
        {
            return toTarget;
        }

        int toPlace = Geo.DistanceDecimetres(fix.LatitudeE6, fix.LongitudeE6, job.LatitudeE6, job.LongitudeE6);
        return toPlace < toTarget ? toPlace : toTarget;
    }
}
