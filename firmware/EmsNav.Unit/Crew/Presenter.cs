using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Core.Timing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Checks;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Tracking;
using EmsNav.Unit.Uplink;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>Puts the unit's state into the screen's model.</summary>
internal sealed class Presenter(
    UnitSettings settings, FleetUplink uplink, MapStore maps, Locator locator, Navigator navigator, Workflow workflow,
    Buttons buttons, Destinations destinations, JobReader reader, Words words)
{
    private const int AlmanacMilliseconds = 60_000;

    /// <summary>A target nearer its road than this is simply beside it.</summary>
    private const int NotableGapDecimetres = 300;

    /// <summary>A house this near its door is simply set back from its street.</summary>
    private const int NotableWalkDecimetres = 750;

    /// <summary>The distance that will be left is shown for the route's first seconds, and again for its last.</summary>
    private const int EndsShortTenths = 300;

    /// <summary>The width of the likely range, which is dear to work out, is kept until the ETA has fallen by a 32nd.</summary>
    private const int RangeShift = 5;

    private readonly JobPresenter _jobPresenter = new(uplink.Jobs, workflow, buttons, reader, words);

    /// <summary>Settings that have yet to be read may well name a server.</summary>
    private readonly bool _hasServer = settings.ServerUrl != null || !settings.AreFromCard;
    private readonly string? _problem = settings.Problem == null ? null : CardFiles.Settings + " " + settings.Problem;
    private long _almanacAt;
    private int _offsetSeconds = UnitSettings.NoOffset;
    private int _gapDecimetres;
    private string? _endsShort;

    // The ETA for which the likely range was last worked out, and how far that lay before it and after it.
    private int _rangeAtTenths;
    private int _earlyTenths;
    private int _lateTenths;

    public ScreenModel Model { get; } = new()
    {
        CallSign = settings.CallSign,
        UsesMiles = settings.UsesMiles,
        IsNight = settings.Colours == ColourScheme.Night,
    };

    public void Fill(long now, bool blueLights, SelfTest? selfTest)
    {
        ScreenModel model = Model;
        Trip trip = workflow.Trip;
        Target target = navigator.Target;
        Trouble mapTrouble = maps.Trouble;
        model.NoGps = now > locator.FreshUntil;
        model.NoUplink = _hasServer && !uplink.IsUp;
        model.NoCard = !uplink.HasCard || mapTrouble == Trouble.NoCard;
        model.BlueLights = blueLights;
        model.Emergency = (int)workflow.Liaison.EmergencyAt(now);
        model.HasPatient = trip.Progress.Status == CrewStatus.ToHospital;
        model.Graph = mapTrouble is Trouble.None or Trouble.BadGraph ? maps.Map?.Graph : null;
        FillButtons(model, selfTest, now);
        model.HasTarget = target.IsSet;
        model.TargetLatitudeE6 = target.LatitudeE6;
        model.TargetLongitudeE6 = target.LongitudeE6;
        model.Title = null;
        model.Text = trip.Name ?? trip.Details?.Text;
        model.Message = null;
        model.MessageIsWarning = true;
        FillPosition(model, now);
        FillRoute(model);
        FillKind(model, selfTest);
        _jobPresenter.Fill(model, _offsetSeconds, now);

        // No notice may hide that an offer is a divert, since answering it ends the last job.
        bool isOfferQualified = model.Kind == ScreenKind.NewJob && model.Message != null;
        string? urgent = _jobPresenter.QuestionText ?? (isOfferQualified ? null : workflow.Notices.At(now));
        model.Message = urgent ?? model.Message;
        model.MessageIsWarning |= urgent != null;
    }

    /// <summary>
    /// After a fault: the needle and the buttons, with none of the route, the map or the text that may be its cause.
    /// </summary>
    public void FillPlain(long now)
    {
        ScreenModel model = Model;
        model.Kind = ScreenKind.Compass;
        model.Title = model.Text = null;
        model.Page = null;
        model.Graph = null;
        model.NoGps = now > locator.FreshUntil;
        model.HasTarget = navigator.Target.IsSet;
        model.TargetLatitudeE6 = navigator.Target.LatitudeE6;
        model.TargetLongitudeE6 = navigator.Target.LongitudeE6;
        FillPosition(model, now);
        model.Emergency = (int)workflow.Liaison.EmergencyAt(now);
        reader.Reading = Reading.None;
        buttons.Question = buttons.IsChoosing ? Question.None : buttons.Question;
        buttons.Assign(now);

        // No text is shown, so none can be opened.
        buttons.Middle = buttons.Middle == CrewAction.OpenJob ? CrewAction.None : buttons.Middle;
        FillLabels(model);
        model.Message = _jobPresenter.QuestionText ?? words[Word.Fault];
        model.MessageIsWarning = true;
    }

    private void FillButtons(ScreenModel model, SelfTest? selfTest, long now)
    {
        if (destinations.IsOpen && navigator.IsEnRoute)
        {
            destinations.CloseIfUntouched(now);
        }

        reader.Update(now);
        buttons.Assign(now);
        selfTest?.Assign(buttons);
        FillLabels(model);
    }

    private void FillLabels(ScreenModel model)
    {
        model.LeftButton = words.LabelOf(buttons.Left);
        model.MiddleButton = words.LabelOf(buttons.Middle);
        model.RightButton = words.LabelOf(buttons.Right);
    }

    private void FillPosition(ScreenModel model, long now)
    {
        if (!locator.HasFix)
        {
            return;
        }

        long seconds = locator.UtcAt(now) / 1000;
        model.HasPosition = true;
        model.LatitudeE6 = locator.Fix.LatitudeE6;
        model.LongitudeE6 = locator.Fix.LongitudeE6;
        model.HeadingDegrees = locator.HeadingAt(now);
        if (seconds == 0)
        {
            // Neither the receiver nor the server has given the date.
            return;
        }

        if (now >= _almanacAt)
        {
            _almanacAt = now + AlmanacMilliseconds;
            model.IsNight = settings.Colours == ColourScheme.Auto
                ? Almanac.IsNight(seconds, model.LatitudeE6, model.LongitudeE6)
                : model.IsNight;
            if (settings.UtcOffsetMinutes != UnitSettings.NoOffset)
            {
                _offsetSeconds = Almanac.OffsetSeconds(seconds, settings.UtcOffsetMinutes, settings.SummerTime);
            }
            else if (maps.Map != null && maps.Map.Graph.Clock.IsKnown)
            {
                _offsetSeconds = maps.Map.Graph.Clock.OffsetSeconds(seconds);
            }
        }

        model.ClockSeconds = _offsetSeconds == UnitSettings.NoOffset
            ? ScreenModel.Unknown
            : (int)((seconds + _offsetSeconds) % 86_400);
    }

    private void FillRoute(ScreenModel model)
    {
        Route? route = workflow.Offer == null ? navigator.Route : null;
        model.Route = route;
        if (route == null)
        {
            model.Next = model.Then = null;
            model.RemainingSeconds = model.LatestSeconds = model.RemainingDecimetres = ScreenModel.Unknown;
            return;
        }

        RoadMap map = maps.Map!;
        RouteFollower follower = map.Follower;
        RouteLine line = follower.Line;
        Instruction next = follower.Announcer.Next;
        int along = follower.Decimetres, ahead = next.RouteDecimetres - along;
        model.RouteRevision = navigator.RouteRevision;
        model.RouteDecimetres = along > 0 ? along : 0;
        model.Next = next;
        model.NextDecimetres = ahead > 0 ? ahead : 0;
        model.Then = follower.Announcer.Then;
        RouteTimer timer = map.Timer;
        int tenths = timer.Left(line.Tenths);
        model.RemainingSeconds = (tenths + 5) / 10;
        model.LatestSeconds = ScreenModel.Unknown;
        if (timer.HasRange)
        {
            if (tenths > _rangeAtTenths || tenths <= _rangeAtTenths - (_rangeAtTenths >> RangeShift))
            {
                _rangeAtTenths = tenths;
                _earlyTenths = tenths - timer.Earliest(tenths);
                _lateTenths = timer.Latest(tenths) - tenths;
            }

            model.EarliestSeconds = tenths > _earlyTenths ? (tenths - _earlyTenths) / 10 : 0;
            model.LatestSeconds = (tenths + _lateTenths + 9) / 10;
        }

        model.RemainingDecimetres = map.Gauge.Decimetres == RouteGauge.Unknown
            ? ScreenModel.Unknown
            : map.Gauge.Decimetres - along;
        if (follower.IsOnRoute)
        {
            model.LatitudeE6 = line.LatitudeE6;
            model.LongitudeE6 = line.LongitudeE6;
            model.HeadingDegrees = line.Bearing;
        }

        if (route.EndGapDecimetres != _gapDecimetres)
        {
            _gapDecimetres = route.EndGapDecimetres;
            int notable = route.EndsAtDoor ? NotableWalkDecimetres : NotableGapDecimetres;
            _endsShort = _gapDecimetres > notable ? EndsShort(_gapDecimetres, model.UsesMiles) : null;
        }

        if (navigator.Prompter.MustTurnRound)
        {
            model.Message = words[Word.TurnRound];
        }
        else if (route.IsCutOff && tenths >= EndsShortTenths)
        {
            model.Message = words[Word.CutOff];
        }
        else if (!model.BlueLights && route.Layer!.Access == Access.BlueLights)
        {
            model.Message = words[Word.NoNormalLayer];
        }
        else if (line.Tenths < EndsShortTenths / 3 || tenths < EndsShortTenths)
        {
            model.Message = _endsShort;
        }
    }

    /// <summary>A new string that says how far short of its target a route ends.</summary>
    private string EndsShort(int decimetres, bool usesMiles)
    {
        int tenths = usesMiles ? decimetres * 35 / 32 : decimetres;
        int toNearestTen = (tenths + 50) / 100 * 10;
        return words.Fill(Word.EndsShort, toNearestTen.ToString() + " " + words[usesMiles ? Word.Yards : Word.Metres]);
    }

    private void FillChoices(ScreenModel model)
    {
        ControlMessage? message = buttons.Question == Question.Answer ? uplink.Jobs.Terminal.Message : null;
        model.Kind = ScreenKind.Destinations;
        model.Title = words[message == null ? Word.ChooseAvailability : Word.ChooseAnswer];
        model.Message = null;
        model.RowCount = buttons.ChoiceCount;
        model.SelectedRow = buttons.Choice;
        for (int i = 0; i < model.RowCount; i++)
        {
            ScreenRow row = model.Rows[i];
            row.Sign = RowSign.None;
            row.Text = message == null ? words[Word.Available + i]
                : message.IsMove ? words[Word.MoveAnswers + i]
                : message.Answers[i];
            row.Value = null;
            row.Seconds = ScreenModel.Unknown;
        }
    }

    private void FillKind(ScreenModel model, SelfTest? selfTest)
    {
        if (selfTest != null)
        {
            model.Kind = ScreenKind.SelfTest;
            model.Title = words[Word.SelfTest];
            selfTest.Show(model);
        }
        else if (buttons.IsChoosing)
        {
            FillChoices(model);
        }
        else if (destinations.IsOpen)
        {
            model.Kind = ScreenKind.Destinations;
            model.Title = words[destinations.AreHospitals ? Word.ChooseHospital : Word.ChooseStation];
            model.Message = null;
            destinations.Show(model);
        }
        else if (!navigator.Target.IsSet)
        {
            model.Kind = ScreenKind.Idle;
            model.Availability = (int)uplink.Jobs.Terminal.State.Availability;
            model.Message = words.Of(maps.Trouble) ?? _problem;
        }
        else if (navigator.Target.HasArrived)
        {
            model.Kind = ScreenKind.Arrived;
            model.IsShortOfTarget = locator.HasFix && workflow.IsFarFromTarget;
            model.TargetSide = navigator.Target.SideFacing(model.HeadingDegrees);
            int arrived = model.IsShortOfTarget ? Word.RouteEnded : Word.Arrived;
            model.Title = words[workflow.Trip.Status == CrewStatus.AtScene ? Word.AtScene : arrived];
        }
        else if (navigator.Trouble != Trouble.None)
        {
            model.Kind = ScreenKind.Compass;
            model.Message = words.Of(navigator.Trouble);
        }
        else
        {
            model.Kind = ScreenKind.Guidance;
            bool isRerouting = navigator.IsRerouting;
            if (isRerouting || model.Route == null)
            {
                model.Message = words[navigator.IsBlocked ? Word.RoadClosed : isRerouting ? Word.Rerouting : Word.Finding];
                model.MessageIsWarning = navigator.IsBlocked;
            }
        }
    }
}
