using EmsNav.Core.Positioning;

namespace EmsNav.Core.Guidance;

/// <summary>
/// Notices that the vehicle has left its route, or turned back along it. What to do about it is not decided here.
/// </summary>
/// <remarks>
/// Being far from the route is not enough, since real receivers and maps can be tens of metres out. Either another road must
/// fit the track better, or the vehicle must be plainly driving away. All distances are in decimetres.
/// docs/guidance.md gives the reasons for the limits.
/// </remarks>
internal sealed class Deviation
{
    /// <summary>Within this gap of the route, and heading along it, nothing else need be looked at.</summary>
    public const int SafeGap = 120;
    public const int AcrossDegrees = 45;
    public const int WrongWayDegrees = 135;

    /// <summary>Once the vehicle has been this near the route, it is expected to stay on it.</summary>
    private const int JoinedGap = 150;
    private const int TrackGap = 220;
    private const int FixGap = 150;
    private const int ConfirmMilliseconds = 1500;
    private const int MaxOffMilliseconds = 60_000;

    // For fixes too far apart to confirm one another in time.
    private const int SparseGap = 330;
    private const int SparseCertainGap = 850;

    private const int WrongWayDistance = 200;

    // The heading shows a turn off the route sooner than the position does: after driving so far across it, to so far off.
    // Not for a vehicle that has never been near the route, which in a field would leave each new one at once.
    private const int AcrossDistance = 100;
    private const int AcrossGap = 130;

    // How much better another road must fit: to confirm what the gap shows, and to settle the matter at a small gap.
    private const int ConfirmingLead = 240;
    private const int LeadWaivedEachSecond = 15;
    private const int LeastLead = 50;
    private const int DecidingLead = 400;
    private const int DecidingGap = 160;

    // A receiver's own course is evidence apart from its positions. So much lead is enough if it points away from the route, and
    // none is needed by a vehicle that is off to one side and has driven so far across the route.
    private const int SteeringLead = 180;
    private const int PlainAcrossDistance = 200;

    // With no other road to be on, the vehicle has left once it is this far off and heading away, or has gone this far back.
    private const int AwayGap = 450;
    private const int AwayDistance = 300;
    private const int PlainWrongWayDistance = 500;

    // Decimetres a second at which a corner can be taken, and how many of them hard braking sheds in a second.
    private const int CornerSpeed = 70;
    private const int Braking = 40;
    private const int MinOvershootGap = 50;
    private const int MaxOvershoot = 150;

    /// <summary>
    /// The nearest that the vehicle has been to the route, which may start far from a car park or a field; then 0.
    /// </summary>
    private int _allowance;
    private int _offMilliseconds;

    // How far the vehicle has driven without a break: against the route, across it, and straight away from it.
    private int _wrongWay;
    private int _across;
    private int _away;

    /// <summary>Whether the last fix looked wrong, certain or not.</summary>
    public bool IsSuspected;
    public bool IsCertain;

    /// <summary>Whether it would be certain after another second of the same. Never with fixes that are far apart.</summary>
    public bool IsImminent;

    public bool HasJoined => _allowance == 0;

    public void Start(int gap)
    {
        _allowance = gap < JoinedGap ? 0 : gap;
        _offMilliseconds = _wrongWay = _across = _away = 0;
        IsSuspected = IsCertain = IsImminent = false;
    }

    /// <summary>Whether the track is far enough off for the fix's own gap to matter.</summary>
    public bool IsFar(int trackGap) => trackGap - _allowance > TrackGap;

    /// <summary>
    /// What to add to the gap of a vehicle that seems to have run straight past a corner: its braking distance. Were it only
    /// an error of position, the vehicle would have to be that much short of the corner, or it could not make the turn.
    /// </summary>
    public int Overshoot(int trackGap, int speed)
    {
        int distance = ((speed * speed) - (CornerSpeed * CornerSpeed)) / (2 * Braking);
        if (_allowance > 0 || trackGap <= MinOvershootGap || distance < 0)
        {
            return 0;
        }

        return distance < MaxOvershoot ? distance : MaxOvershoot;
    }

    /// <summary>Takes the evidence of one fix, made so long after the one before.</summary>
    public void Observe(RouteFit fit, int milliseconds)
    {
        int allowance = _allowance, speed = fit.Speed;

        // Most fixes are plainly on the route, and the shorter way to the same result saves steps.
        if (fit.Gap + fit.Overshoot <= SafeGap && allowance + fit.Lead == 0 && speed > 0 && fit.TurnDegrees <= AcrossDegrees
            && !fit.IsHeadingAway)
        {
            _offMilliseconds = _wrongWay = _across = _away = 0;
            IsSuspected = IsCertain = IsImminent = false;
            return;
        }

        int step = speed * milliseconds / 1000;
        if (speed > 0)
        {
            _wrongWay = fit.TurnDegrees > WrongWayDegrees && allowance == 0 ? _wrongWay + step : 0;
            _away = fit.IsHeadingAway && allowance == 0 ? _away + step : 0;
        }

        if (milliseconds > Track.MaxStepMilliseconds)
        {
            ObserveSparse(fit);
        }
        else
        {
            ObserveDense(fit, step, milliseconds);
        }

        if (fit.Gap < allowance)
        {
            _allowance = fit.Gap < JoinedGap ? 0 : fit.Gap;
        }
    }

    /// <summary>The more that the gap and the heading show, the less another road has to lead by.</summary>
    private int LeadNeeded(RouteFit fit, bool hasTurned)
    {
        if (hasTurned && fit.IsHeadingMeasured)
        {
            return LeastLead;
        }

        // The fix before must have given warning, which also lets a spare route be ready.
        bool hasSteeredAway = fit.IsHeadingMeasured && (fit.IsLeaving || fit.Speed == 0) && fit.Gap > SafeGap && IsImminent;
        if (hasTurned || hasSteeredAway || _offMilliseconds > ConfirmMilliseconds)
        {
            int lead = (hasSteeredAway ? SteeringLead : ConfirmingLead) - (_offMilliseconds * LeadWaivedEachSecond / 1000);
            return lead > LeastLead ? lead : LeastLead;
        }

        return fit.Gap > DecidingGap ? DecidingLead : int.MaxValue;
    }

    private void ObserveSparse(RouteFit fit)
    {
        // A lone jump lands beside the route and keeps to its direction. A wrong road seldom does both.
        int excess = fit.Gap - _allowance;
        bool isOff = excess > (fit.Speed > 0 || _allowance == 0 ? SparseGap : AwayGap);
        bool isConfirmed = fit.IsLeaving || fit.TurnDegrees > AcrossDegrees || excess > SparseCertainGap || _offMilliseconds > 0;
        bool hasOtherWay = fit.Lead > 0 || (_allowance == 0 && fit.IsHeadingAway);
        IsCertain = _wrongWay > WrongWayDistance || (isOff && isConfirmed && hasOtherWay);
        IsSuspected = (isOff && (hasOtherWay || fit.IsLeaving)) || _wrongWay > WrongWayDistance / 2;
        IsImminent = false;
        _offMilliseconds = isOff ? 1 : 0;
        _across = 0;
    }

    private void ObserveDense(RouteFit fit, int step, int milliseconds)
    {
        int allowance = _allowance, speed = fit.Speed, lead = fit.Lead;
        int excess = fit.Gap + fit.Overshoot - allowance;
        bool isMeasured = fit.IsHeadingMeasured;

        // Only driving gains a lead, so a vehicle that stands with one has not just had its fixes wander.
        bool wasDriven = speed > 0 || (isMeasured && lead > 0);
        bool isOff = excess > (wasDriven ? TrackGap : AwayGap) && fit.FixGap + fit.Overshoot - allowance > FixGap;
        int offMilliseconds = isOff ? _offMilliseconds + (milliseconds < 1000 ? milliseconds : 1000) : 0;
        _offMilliseconds = offMilliseconds < MaxOffMilliseconds ? offMilliseconds : MaxOffMilliseconds;
        _across = fit.IsTurningOff && (fit.IsLeaving || isMeasured) && allowance <= TrackGap ? _across + step : 0;
        if (!isOff && lead <= 0 && _across + _wrongWay == 0)
        {
            IsSuspected = IsCertain = IsImminent = false;
            return;
        }

        bool hasTurnedOff = _across > AcrossDistance && _across > step && excess > AcrossGap;
        bool hasTurnedBack = speed > 0 && _wrongWay > WrongWayDistance && _wrongWay > step;
        bool isOnOtherRoad = lead > LeadNeeded(fit, hasTurnedOff || hasTurnedBack);
        bool hasDrivenAway = isOff && _away > AwayDistance && _away > step && fit.Gap > AwayGap;
        bool hasDrivenAcross = isMeasured && isOff && hasTurnedOff && _across > PlainAcrossDistance;
        bool hasDrivenBack = hasTurnedBack && _wrongWay > PlainWrongWayDistance;
        IsCertain = isOnOtherRoad || hasDrivenAway || hasDrivenAcross || hasDrivenBack;

        bool willHaveTurnedBack = _wrongWay > 0 && _wrongWay + speed > WrongWayDistance;
        bool willLookLeft = isOff || willHaveTurnedBack || (_across > 0 && excess + speed > AcrossGap);
        bool willLead = isMeasured && fit.IsLeaving
            ? lead + speed > SteeringLead && fit.Gap + speed > SafeGap
            : lead + speed > DecidingLead && fit.Gap + speed > DecidingGap;
        IsImminent = lead > 0 && (willLookLeft || willLead);

        // Announcements go on for a vehicle that is merely seen far from its route, with no other road to be on.
        IsSuspected = IsCertain || (isOff && (lead > 0 || _away > 0)) || _wrongWay > WrongWayDistance / 2;
    }
}
