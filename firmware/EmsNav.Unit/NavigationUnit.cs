using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Checks;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Tracking;
using EmsNav.Unit.Uplink;

namespace EmsNav.Unit;

/// <summary>The unit in the vehicle. Make one at boot and call <see cref="Tick"/> for ever, on one thread.</summary>
/// <remarks>No fault of the card, the graph, the receiver or the network makes it throw or wait.</remarks>
public sealed class NavigationUnit
{
    /// <summary>How long to sleep between ticks, unless <see cref="RestMilliseconds"/> says less.</summary>
    public const int TickMilliseconds = 100;

    /// <summary>1 January 2026, in days since 1970. A receiver that gives an earlier date has lost a GPS week rollover.</summary>
    internal const int EarliestDay = 20_454;

    private const int LightsSettleMilliseconds = 500;

    /// <summary>A tick with no fix and no press does the rest of the work only this often, to save steps.</summary>
    private const int ChoresMilliseconds = 550;

    /// <summary>Sooner after a fix, which puts them half-way to the next.</summary>
    private const int ChoresAfterFixMilliseconds = 450;

    /// <summary>How often the map's own closures are checked against the clock.</summary>
    private const int DatesMilliseconds = 3000;

    /// <summary>
    /// The screen is drawn as each fix comes, but no more often than this; and without fixes, a little less often.
    /// </summary>
    private const int MinDrawMilliseconds = 750;
    private const int MaxDrawMilliseconds = 1100;

    /// <summary>While the settings are missing, the card is asked for them this often.</summary>
    private const int SettingsRetryMilliseconds = 2000;

    /// <summary>After a fault, the unit keeps to its plainest screen for this long before it tries the full one again.</summary>
    private const int PlainMilliseconds = 10_000;

    private readonly Devices _devices;
    private readonly IClock _clock;
    private readonly IWatchdog _watchdog;
    private readonly Sounder _sounder;
    private readonly IUnitObserver? _observer;
    private readonly int _earliestDay;
    private readonly Display _display;
    private readonly FleetUplink _uplink;
    private readonly AvlsRecorder _recorder = new();
    private readonly MapStore _maps;
    private readonly Presses _presses;
    private readonly TickLoad _load;

    // These depend on the settings, and are made again if the settings come late.
    private Tape? _tape;
    private Locator _locator;
    private Navigator _navigator = null!;
    private Destinations _destinations = null!;
    private Workflow _workflow = null!;
    private JobReader _reader = null!;
    private Buttons _buttons = null!;
    private CrewCommands _commands = null!;
    private Presenter _presenter = null!;
    private Errands _errands = null!;

    private long _settingsAt;
    private long _wordsAt;
    private long _datesAt;
    private long _plainUntil;
    private SelfTest? _selfTest;
    private bool _blueLights;
    private long _lightsSettleAt;

    /// <summary>When the chores are next due, or 0 if the last tick left work in hand.</summary>
    private long _choresAt = -1;

    // Whether a fix has come since guidance, and since the uplink, last had its turn.
    private bool _hasFixForGuidance;
    private bool _hasFixForUplink;
    private bool _isGuidanceLate;
    private bool _isFrameLate;
    private long _drawnAt = -MaxDrawMilliseconds;

    /// <summary>The last exception that a tick survived, which is always a bug.</summary>
    internal Exception? Fault;

    /// <summary>Lets a simulator leave out the drawing, which has a budget of its own.</summary>
    internal bool SkipsDrawing;

    /// <summary>The errand that the last tick with chores worked on.</summary>
    internal Errand LastErrand;

    /// <summary>Boots: reads the settings, opens the graph and takes up any job that was in hand.</summary>
    public NavigationUnit(Devices devices)
        : this(devices, null, EarliestDay)
    {
    }

    internal NavigationUnit(Devices devices, IUnitObserver? observer, int earliestDay)
    {
        long began = devices.Clock.UptimeMilliseconds;
        _devices = devices;
        _load = devices.Load;
        _clock = devices.Clock;
        _watchdog = devices.Watchdog;
        _sounder = devices.Buzzer;
        _observer = observer;
        _earliestDay = earliestDay;
        UnitSettings settings = UnitSettings.Load(devices.Card, CardFiles.Settings);

        // The board mounts the card afresh after a failure, so a second try often works.
        settings = Settings = settings.AreFromCard ? settings : UnitSettings.Load(devices.Card, CardFiles.Settings);
        _settingsAt = settings.AreFromCard ? long.MaxValue : 0;
        LoadWords(began);
        _display = new Display(devices.Canvas, devices.Words);
        _uplink = new FleetUplink(devices.Card, devices.Network, devices.Digests, UplinkSettingsOf(settings));
        _locator = new Locator(devices.Gps, settings.GpsPollSeconds, earliestDay);
        _maps = new MapStore(devices.Card, devices.Watchdog, _uplink);
        _presses = new Presses(devices.Controls);
        _blueLights = devices.Controls.BlueLights;
        Assemble(began);
        _display.Draw(_presenter.Model);

        _maps.Open(began);
        _workflow.Tick(began, hasNewFix: false);
        _selfTest = settings.SelfTest ? new SelfTest(devices, _maps, devices.Clock.UptimeMilliseconds - began, observer) : null;
    }

    /// <summary>
    /// The settings in force. If the card had none at boot these are the defaults, and become another object once it has.
    /// </summary>
    public UnitSettings Settings { get; private set; }

    /// <summary>Milliseconds since 1970 by the GPS receiver; 0 until its first fix.</summary>
    public long UtcMilliseconds => _locator.UtcAt(_devices.Clock.UptimeMilliseconds);

    /// <summary>
    /// Milliseconds since 1970 when the unit last saved a job before this boot; 0 if unknown. Until the receiver has a fix it is
    /// the best date there is for checking a certificate.
    /// </summary>
    public long LastKnownUtcMilliseconds => _uplink.SavedUtcMilliseconds;

    /// <summary>
    /// How long to sleep after the last tick: 0 while there is work in hand, such as a search, and otherwise
    /// <see cref="TickMilliseconds"/>. Sleeping for longer only slows that work.
    /// </summary>
    public int RestMilliseconds => _choresAt == 0 ? 0 : TickMilliseconds;

    internal ScreenModel Screen => _presenter.Model;
    internal Workflow Workflow => _workflow;
    internal FleetUplink Uplink => _uplink;
    internal Navigator Navigator => _navigator;
    internal Locator Locator => _locator;
    internal bool IsFrameLate => _isFrameLate;

    /// <summary>Does what is due, with at most one slice of a search, and feeds the watchdog.</summary>
    public void Tick()
    {
        long now = _clock.UptimeMilliseconds;
        _load.Steps = 0;
        _watchdog.Feed();
        _tape?.BeginTick(now);
        try
        {
            if (_sounder.NeedsFeeding)
            {
                _sounder.Feed(now);
            }

            // Until a frame that was put off is drawn, the labels on the screen may mean something that no longer holds.
            bool hasNewFix = now >= _locator.QuietUntil && _locator.Next(now);
            bool isPressed = !hasNewFix && !_isFrameLate && _presses.Take(now);
            if (hasNewFix || isPressed || now >= _choresAt)
            {
                Work(now, hasNewFix, isPressed);
            }
        }
        catch (Exception error) when (_observer == null)
        {
            // A restart would take up the same job and meet the same fault. A simulator is left to see it.
            Fault = error;
            _plainUntil = now + PlainMilliseconds;
            _choresAt = now + ChoresMilliseconds;
            _isFrameLate = false;
            _presses.Forget();
            _navigator.HasNews = true;
            _tape?.WriteBlock();
        }
    }

    private static UplinkSettings UplinkSettingsOf(UnitSettings settings) =>
        new(settings.CallSign, settings.ServerUrl, settings.Key, settings.UsesOsmAnd);

    private void Assemble(long now)
    {
        UnitSettings settings = Settings;
        _sounder.UsesMiles = settings.UsesMiles;
        if (settings.BlackBoxMegabytes > 0)
        {
            _tape = new Tape(_devices, settings, _earliestDay, _uplink, _maps, _recorder, _observer);
            _locator = new Locator(_tape, settings.GpsPollSeconds, _earliestDay);
        }

        _navigator = new Navigator(_devices, _maps, _locator, settings.IsCar, _tape ?? _observer);
        _tape?.Start(_locator.Track, _navigator, now, _blueLights);
        _destinations = new Destinations(_maps, _locator, settings.IsCar, _devices.Words, _observer);
        _workflow = new Workflow(_devices, _uplink, _maps, _locator, _navigator, _destinations, new Notices(_devices));
        _workflow.Liaison.MayHaveControl = _uplink.HasControl || !settings.AreFromCard;
        _reader = new JobReader(_uplink.Jobs, _navigator, _devices.Canvas, _devices.Words);
        _buttons = new Buttons(_uplink.Jobs, _navigator, _destinations, _reader, _uplink.HasControl);
        _commands = new CrewCommands(_workflow, _buttons, _destinations, _reader);
        _presenter = new Presenter(
            settings, _uplink, _maps, _locator, _navigator, _workflow, _buttons, _destinations, _reader, _devices.Words);
        _errands = new Errands(_maps, _navigator, _destinations, _workflow);
    }

    /// <summary>Takes up settings that were missing at boot. The jobs and the queued records carry over.</summary>
    private void LookForSettings(long now)
    {
        UnitSettings settings = UnitSettings.Load(_devices.Card, CardFiles.Settings);
        _settingsAt = settings.AreFromCard ? long.MaxValue : now + SettingsRetryMilliseconds;
        if (!settings.AreFromCard)
        {
            return;
        }

        Settings = settings;
        _wordsAt = 0;
        _uplink.Connect(UplinkSettingsOf(settings));
        _locator = settings.GpsPollSeconds == 0 ? _locator : new Locator(_devices.Gps, settings.GpsPollSeconds, _earliestDay);
        Assemble(now);
    }

    /// <summary>The card's language is asked for again if the card fails, or if its settings come late.</summary>
    private void LoadWords(long now) =>
        _wordsAt = _devices.Words.Load(_devices.Card) ? long.MaxValue : now + SettingsRetryMilliseconds;

    private void Work(long now, bool hasNewFix, bool isPressed)
    {
        TickLoad load = _load;
        load.Begin(_maps.Map?.Effort);
        for (bool hasFix = hasNewFix; hasFix; hasFix = _locator.Next(now))
        {
            _hasFixForGuidance = _hasFixForUplink = true;
            load.Steps += TickLoad.FixSteps;
            if (!_locator.IsReceiverDated)
            {
                _locator.LearnTime(now, _uplink.UtcAt(now));
                _tape?.NoteServerTime(_uplink.UtcAt(now));
            }

            _navigator.Follow(now);
            Record();
        }

        if (isPressed || (hasNewFix && !_isFrameLate && load.Admits(TickLoad.MaxPressSteps) && _presses.Take(now)))
        {
            _selfTest = _presses.Action == CrewAction.CloseSelfTest ? null : _selfTest;
            _selfTest?.Do(_presses.Action);
            _tape?.NotePress(_presses.Action);
            _commands.Do(_presses.Action, _presses.PressedAt, now);
            _navigator.HasNews = true;
            load.Steps += TickLoad.PressSteps;
        }

        // All the chores follow from guidance, so they wait with it, though never for two ticks running.
        _tape?.MakeRoom();
        _isGuidanceLate = !_isGuidanceLate && !load.Admits(TickLoad.MaxGuideSteps);
        if (_isGuidanceLate)
        {
            _isFrameLate |= _navigator.HasNews;
            _choresAt = 0;
            LastErrand = Errand.None;
            return;
        }

        hasNewFix = _hasFixForGuidance;
        _hasFixForGuidance = false;
        _choresAt = now + (hasNewFix ? ChoresAfterFixMilliseconds : ChoresMilliseconds);
        DoChores(now, hasNewFix);
    }

    private void DoChores(long now, bool hasNewFix)
    {
        if (now >= _settingsAt)
        {
            LookForSettings(now);
        }
        else if (now >= _wordsAt)
        {
            LoadWords(now);
        }

        Navigator navigator = _navigator;
        Workflow workflow = _workflow;
        MapStore maps = _maps;
        TickLoad load = _load;
        ReadLights(now);
        bool hasPatient = workflow.Trip.Progress.Status == CrewStatus.ToHospital;
        _tape?.NoteGuide(_blueLights, hasPatient);
        navigator.SetMode(_blueLights, hasPatient);
        navigator.Guide(now);
        workflow.Tick(now, hasNewFix);

        // A frame that has been put off goes first, so that neither can keep the other waiting.
        if (load.Admits(_isFrameLate && !navigator.IsReading ? int.MaxValue : TickLoad.MaxUplinkSteps))
        {
            _uplink.Tick(now, _hasFixForUplink ? _locator.UtcAt(now) : 0, workflow.IsBusy);
            _hasFixForUplink = false;
            load.Steps += _uplink.TickSteps;
            workflow.FollowJobs(now);
        }

        if (_selfTest != null && workflow.IsBusy)
        {
            _selfTest = null;
        }

        if (maps.IsOpenDue(now) && load.Admits(TickLoad.MaxOpenSteps))
        {
            OpenMap(now);
            load.Steps += TickLoad.MaxOpenSteps;
        }

        if (now >= _datesAt && load.Admits(TickLoad.MaxDatesSteps))
        {
            UpdateDates(now);
        }

        if (navigator.HasNews || now - _drawnAt >= (hasNewFix ? MinDrawMilliseconds : MaxDrawMilliseconds))
        {
            // While a new route's first instruction is being read, the last one is better left up for a moment.
            bool isBetweenRoutes = navigator.IsReading && navigator.Route == null;
            _isFrameLate = navigator.HasNews = !load.Admits(isBetweenRoutes ? int.MaxValue : TickLoad.MaxDrawSteps);
            if (!_isFrameLate)
            {
                _drawnAt = now;
                Draw(now);
                load.Steps += TickLoad.DrawSteps;
            }
        }

        // After guidance, so that a turn's tone goes first.
        if (now >= workflow.Alerts.DueAt)
        {
            workflow.Alerts.Sound(now);
        }

        if (_tape != null && _tape.IsWriteDue && load.Admits(TickLoad.MaxTapeSteps))
        {
            _tape.WriteBlock();
        }

        if (RunErrand(now) || load.IsBehind || navigator.IsReading || _uplink.TickSteps > FleetUplink.BusySteps)
        {
            _choresAt = 0;
        }
        else if (now < _uplink.WatchUntil)
        {
            // The next tick, after the usual rest.
            _choresAt = now + 1;
        }
    }

    private void UpdateDates(long now)
    {
        long utc = _locator.UtcAt(now);
        _datesAt = utc == 0 ? 0 : now + DatesMilliseconds;
        _tape?.NoteDates();
        if (_maps.UpdateTime(utc))
        {
            _navigator.Reconsider(SearchReason.Closure);
        }
    }

    private void Draw(long now)
    {
        if (now < _plainUntil)
        {
            _presenter.FillPlain(now);
        }
        else
        {
            _presenter.Fill(now, _blueLights, _selfTest);
        }

        if (!SkipsDrawing)
        {
            _display.Draw(_presenter.Model);
        }

        _uplink.NoteSecondsLeft(_presenter.Model.RemainingSeconds);
        _presses.NoteDrawn(_buttons, _uplink.Jobs.Focus.Progress.Id, _reader.Edition, _destinations.MarkEdition, now);
    }

    /// <summary>Gives what is left of the tick to the most urgent errand. Returns true if it worked on one.</summary>
    private bool RunErrand(long now)
    {
        Errand errand = _errands.Due(now, _blueLights);
        if (errand == Errand.Closures && _tape != null && _load.Admits(TickLoad.MinSliceSteps))
        {
            // Not in one statement, since a write to the card adds to the load meanwhile.
            int tapeSteps = _tape.NoteClosures();
            _load.Steps += tapeSteps;
        }

        bool isRun = errand != Errand.None && _load.Admits(TickLoad.MinSliceSteps);
        LastErrand = isRun ? errand : Errand.None;
        bool hasResult = isRun && _errands.Run(errand, now, _blueLights, _load.SliceSteps);
        _tape?.NoteErrand(errand, isRun, hasResult, _errands.OfferGoal);
        if (errand == Errand.None && _selfTest != null && _selfTest.IsRunning)
        {
            // Its routes are timed whole, and no crew is being guided meanwhile.
            _selfTest.Step();
            _navigator.HasNews = isRun = true;
        }

        return isRun;
    }

    private void Record()
    {
        if (_recorder.Take(_locator.Fix, _navigator.IsEnRoute))
        {
            AvlsRecord record = _recorder.Record;
            record.JobId = _workflow.Trip.Id;
            record.BlueLights = _blueLights;
            _uplink.Report(record);
            (_tape ?? _observer)?.Reported(record);
        }
    }

    private void ReadLights(long now)
    {
        if (_devices.Controls.BlueLights == _blueLights)
        {
            _lightsSettleAt = 0;
        }
        else if (_lightsSettleAt == 0)
        {
            _lightsSettleAt = now + LightsSettleMilliseconds;
        }
        else if (now >= _lightsSettleAt)
        {
            _blueLights = !_blueLights;
            _lightsSettleAt = 0;
            _navigator.HasNews = true;
        }
    }

    private void OpenMap(long now)
    {
        RoadMap? before = _maps.Map;
        _maps.Open(now);
        _datesAt = 0;
        if (_maps.Map != before)
        {
            _navigator.ReleaseMap();
        }
    }
}
