using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Uplink;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>The crew's side of the <see cref="CrewTerminal"/>: what its presses do to that, and what it is told of it.</summary>
/// <remarks>A time named <c>at</c> is the uptime of the press.</remarks>
internal sealed class Liaison(Devices devices, FleetUplink uplink, Notices notices)
{
    /// <summary>The sign that an emergency was taken stays this long, since the crew may not be looking.</summary>
    private const int TakenMilliseconds = 300_000;
    private const int CannotGo = 1;

    private EmergencyStage _told;
    private long _toldAt;

    public readonly CrewTerminal Terminal = uplink.Jobs.Terminal;

    /// <summary>Settings that have yet to be read may well name a server.</summary>
    public bool MayHaveControl;

    public EmergencyStage EmergencyAt(long now) =>
        _told == EmergencyStage.Taken && now - _toldAt > TakenMilliseconds ? EmergencyStage.None : _told;

    public void RaiseEmergency(long at, long now)
    {
        if (!MayHaveControl)
        {
            notices.Give(devices.Words[Word.NoControl], Tones.Warning, now);
            return;
        }

        byte[] random = new byte[4];
        devices.Digests.FillRandom(random);
        Terminal.Raise(BitConverter.ToInt32(random, 0) | 1, uplink.UtcAt(at));
        _told = EmergencyStage.None;
        uplink.ReportProgress();
    }

    public void SetAvailability(Availability availability, long at)
    {
        Terminal.SetAvailability(availability, uplink.UtcAt(at));
        uplink.ReportProgress();
    }

    public void Answer(int answer)
    {
        Terminal.Answer(answer);
        uplink.ReportProgress();
    }

    public void AcknowledgeRefusal()
    {
        Terminal.IsRefusalUnseen = false;
        uplink.Jobs.Edition++;
    }

    /// <summary>Tells the crew what has changed, whoever has changed it.</summary>
    public void Follow(long now)
    {
        CrewTerminal terminal = Terminal;
        Trip trip = uplink.Jobs.Current;
        if (terminal.Message != null && terminal.Message.IsMove && trip.Status != CrewStatus.Clear && !trip.IsCalledOff)
        {
            // The crew took on a patient while the move was on its way.
            Answer(CannotGo);
        }

        JobProgress progress = trip.Progress;
        bool isRefused = progress.Status == CrewStatus.ToHospital && !trip.HasArrived
            && terminal.Hospitals.IsNotReceiving(progress.DestinationLatitudeE6, progress.DestinationLongitudeE6);
        if (isRefused != terminal.IsRefused)
        {
            terminal.IsRefused = terminal.IsRefusalUnseen = isRefused;
            uplink.Jobs.NewsCount++;
        }

        if (terminal.IsOverruled)
        {
            terminal.IsOverruled = false;
            notices.Give(devices.Words[Word.StatusChanged], Tones.Warning, now, Clip.StatusChanged);
        }

        if (terminal.Emergency != _told)
        {
            _told = terminal.Emergency;
            _toldAt = now;
            short[]? tone = _told == EmergencyStage.Raised ? Tones.EmergencyRaised
                : _told == EmergencyStage.Taken ? Tones.EmergencyTaken
                : null;
            notices.Give(devices.Words[Word.Emergencies + (int)_told - 1], tone, now);
        }
    }
}
