using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Positioning;

/// <summary>
/// Knows which road the vehicle is on, with or without a route, by driving a few candidates through the network beside its
/// track. Allocates nothing. If a page cannot be read, it has no candidates for a while.
/// </summary>
/// <remarks>
/// The error of a receiver or a map changes slowly. So a candidate pays for each change in its offset from the track, and only
/// a little for the offset itself: the right road is the one with the track's shape, which need not be the nearest.
/// Offsets and costs are in E6 of latitude.
/// </remarks>
internal sealed class RoadMatcher(RoadGraph graph)
{
    public const int E6PerMetre = 9;

    /// <summary>The share of its offset, in 16ths, that a candidate carries on to the next step free of cost.</summary>
    private const int KeptSixteenths = 15;

    /// <summary>A candidate keeps up if a step costs it no more than this share of the step's length.</summary>
    private const int MaxMisfitSixteenths = 10;

    // Candidates move when the track has gone so far: less while the road is in doubt. After a longer step or a longer silence
    // they are found afresh.
    private const int LazyStep = 30 * E6PerMetre;
    private const int CloseStep = 7 * E6PerMetre;
    private const int MaxStep = 140 * E6PerMetre;
    private const int MaxSilenceMilliseconds = 10_000;

    /// <summary>A candidate may go this much further than the track did, in decimetres.</summary>
    private const int SlackDecimetres = 100;
    private const int NearEndDecimetres = 30;

    /// <summary>One that costs this much more than the best is dropped, and sooner if it is not keeping up.</summary>
    private const int Beam = 45 * E6PerMetre;
    private const int StrayingBeam = 8 * E6PerMetre;

    /// <summary>What a candidate has lost is forgiven over this many steps, since errors can last for minutes.</summary>
    private const int ForgetSteps = 40;
    private const int TurnCost = 2 * E6PerMetre;
    private const int TurnRoundCost = 12 * E6PerMetre;

    // The receiver's own course shows a turn before the position does. Once that has swung so far, at a speed that makes it
    // steady, a very short step will do. A link then pays for running across the course, up to so much at a right angle.
    private const int TurnedDegrees = 30;
    private const int MinCourseSpeed = 30;
    private const int TurnedStep = 3 * E6PerMetre;
    private const int AcrossCost = 8 * E6PerMetre;

    /// <summary>A link that runs across the course may have been left, though the track is still this far from its end.</summary>
    private const int AcrossEndDecimetres = 130;

    // These bound the work of one step in a tangle of short links, which cannot be put off to another tick.
    private const int MaxLinksPerStep = 56;
    private const int MaxLinksPerCandidate = 16;
    private const int MinLinksPerCandidate = 4;

    // While even the best is far from the track, the vehicle may have crossed ground that the map lacks. Now and then the
    // roads around it then become candidates too, at a price.
    private const int SeedRadius = 40 * E6PerMetre;
    private const int FarOffset = 18 * E6PerMetre;
    private const int LeapRadius = 18 * E6PerMetre;
    private const int LeapCost = 45 * E6PerMetre;
    private const int SeedSpacing = 60 * E6PerMetre;
    private const int RestAfterFault = 300 * E6PerMetre;

    /// <summary>A candidate further from the track than this is not where the vehicle is, however well the rest fits.</summary>
    private const int MaxOffset = 250 * E6PerMetre;
    private const int MaxDriven = 100 * E6PerMetre;

    /// <summary>An estimate for the count of effort.</summary>
    private const int LinkSteps = 1500;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly PageCache _cache = graph.Cache;
    private readonly CandidateSeeder _seeder = new(graph);
    private readonly LinkProjection _projection = new();
    private CandidateList _earlier = new();

    // Where the track was at the last step.
    private int _latitudeE6;
    private int _longitudeE6;
    private int _headingDegrees;
    private bool _wasMoving;
    private bool _isInDoubt;
    private int _maxMisfit;

    /// <summary>Whether the course has swung since the step before, so that the links are held to it in this one.</summary>
    private bool _hasTurned;

    /// <summary>How far the track has yet to go before the roads around it may be looked for again.</summary>
    private int _untilSeed;

    // For the candidate that is being moved: the part of its offset that it keeps, and how many more links it may try.
    private int _keptEast;
    private int _keptNorth;
    private int _linksLeft;

    public CandidateList Candidates = new();

    /// <summary>How far the best candidate is from the track. It means nothing while there is none.</summary>
    public int Offset;

    /// <summary>How far the candidates have been tried against the track, up to 100 m. No lead is larger.</summary>
    public int Driven;

    /// <summary>Whether the best candidate went with the track in the last step, and is not just the least bad.</summary>
    public bool IsKeepingUp;

    /// <summary>The state of a link that is no copy; <see cref="CellPage.None"/> if the road cannot be driven that way.</summary>
    public static int StateOf(byte[] page, int link)
    {
        int record = CellPage.Road(page, link >> 1), state = page[record + CellPage.RoadFirstState];
        int at = CellPage.State(page, state);
        for (int end = state + page[record + CellPage.RoadStateCount]; state < end; state++, at += CellPage.StateBytes)
        {
            if (page[at] == link && (page[at + CellPage.StateFlags] & CellPage.CopyFlag) == 0)
            {
                return state;
            }
        }

        return CellPage.None;
    }

    /// <summary>Whether such a vehicle may drive the best candidate's link, and can get from it to the rest of the map.</summary>
    public bool IsBestConnected(Access access)
    {
        byte[] page = _cache.Get(Candidates.Best.Cell);
        int flagsAt = CellPage.State(page, Candidates.Best.State) + CellPage.StateFlags;
        return (page[flagsAt] & (int)access) != 0 && (page[flagsAt + (int)access] & 15) != 0;
    }

    /// <summary>Whether the vehicle is on a motorway or in a tunnel, from which the crew cannot walk off.</summary>
    public bool IsFencedIn()
    {
        if (Candidates.Count == 0 || Offset > FarOffset)
        {
            return false;
        }

        byte[] page = _cache.Get(Candidates.Best.Cell);
        int flags = page[CellPage.Road(page, Candidates.Best.Link >> 1) + CellPage.RoadFlags];
        return (flags & CellPage.RoadTypeMask) == (int)RoadType.Motorway || (flags & CellPage.TunnelFlag) != 0;
    }

    public void Reset() => Candidates.Count = _untilSeed = 0;

    /// <summary>Takes the track's next position. To save work, the candidates move only when it has gone some way.</summary>
    public void Follow(Track track)
    {
        bool isMoving = track.Speed > 0, hasStopped = _wasMoving && !isMoving, wasInDoubt = _isInDoubt;
        _wasMoving = isMoving;
        _isInDoubt = false;
        if (track.StepMilliseconds > MaxSilenceMilliseconds)
        {
            Reset();
        }

        bool isUrgent = hasStopped || (isMoving && (wasInDoubt || Candidates.Count == 0));
        Step(track, isUrgent ? CloseStep : LazyStep, wasInDoubt);
    }

    /// <summary>Brings the candidates up to a moving track, for a caller that needs to know now.</summary>
    public void CatchUp(Track track)
    {
        _isInDoubt = true;
        if (track.Speed > 0)
        {
            Step(track, CloseStep, keepsAll: true);
        }
    }

    private void Step(Track track, int least, bool keepsAll)
    {
        int east = (int)(((long)(track.LongitudeE6 - _longitudeE6) * track.CosineQ15) >> 15);
        int north = track.LatitudeE6 - _latitudeE6;
        bool hasTurned = keepsAll && track.IsMotionMeasured && track.Speed > MinCourseSpeed
            && Geo.TurnDegrees(_headingDegrees, track.HeadingDegrees) is > TurnedDegrees or < -TurnedDegrees;
        least = hasTurned ? TurnedStep : least;
        if (((long)east * east) + ((long)north * north) < least * least)
        {
            return;
        }

        int step = Geo.Hypotenuse(east, north);
        _latitudeE6 = track.LatitudeE6;
        _longitudeE6 = track.LongitudeE6;
        _headingDegrees = track.HeadingDegrees;
        _hasTurned = hasTurned;
        if (step > MaxStep)
        {
            step = MaxStep;
            Reset();
        }

        try
        {
            if (Candidates.Count > 0)
            {
                MoveAll(track, step + (step >> 2) + SlackDecimetres, keepsAll || !IsKeepingUp);
            }

            int driven = Candidates.Count == 0 ? 0 : Driven + step;
            Driven = driven < MaxDriven ? driven : MaxDriven;
            SeedIfFar(track, step);
        }
        catch (Exception)
        {
            // A bad page beside the route must not end guidance. A search or the follower will report one that it needs.
            Reset();
            _untilSeed = RestAfterFault;
        }

        _maxMisfit = step * MaxMisfitSixteenths / 16;
        IsKeepingUp = Candidates.Best.Misfit <= _maxMisfit;
    }

    private void SeedIfFar(Track track, int step)
    {
        bool isLost = Candidates.Count == 0;
        _untilSeed = _untilSeed > step ? _untilSeed - step : 0;
        if (_untilSeed == 0 && track.HeadingDegrees >= 0 && (isLost || Offset > FarOffset))
        {
            _untilSeed = SeedSpacing;
            _seeder.Seed(track, isLost ? SeedRadius : LeapRadius, isLost ? 0 : Candidates.Best.Cost + LeapCost, Candidates);
            Offset = Geo.Hypotenuse(Candidates.Best.ErrorEast, Candidates.Best.ErrorNorth);
        }
    }

    /// <summary>Unless all are to be kept, those that have fallen behind and are not going the track's way are dropped.</summary>
    private void MoveAll(Track track, int reach, bool keepsAll)
    {
        CandidateList from = Candidates, to = _earlier;
        _earlier = from;
        Candidates = to;
        to.Count = 0;
        LinkProjection aim = _projection;
        int least = from.Best.Cost, cosine = track.CosineQ15, stepLinks = MaxLinksPerStep;
        aim.CosineQ15 = cosine;
        for (int i = from.Count - 1; i >= 0; i--)
        {
            RoadCandidate candidate = from.Items[i];
            int cost = candidate.Cost - least;
            cost -= cost / ForgetSteps;
            bool isStraying = !keepsAll && cost > StrayingBeam && candidate.Misfit > _maxMisfit;
            if (cost <= Beam && !isStraying)
            {
                _keptEast = candidate.ErrorEast * KeptSixteenths / 16;
                _keptNorth = candidate.ErrorNorth * KeptSixteenths / 16;
                int links = stepLinks - (i * MinLinksPerCandidate);
                _linksLeft = links = links < MaxLinksPerCandidate ? links : MaxLinksPerCandidate;
                aim.LatitudeE6 = _latitudeE6 - _keptNorth;
                aim.LongitudeE6 = _longitudeE6 - (int)(((long)_keptEast << 15) / cosine);
                Drive(candidate.Cell, candidate.State, candidate.Decimetres, reach, cost, mayTurnRound: true);
                stepLinks -= _linksLeft > 0 ? links - _linksLeft : links;
            }
        }

        Offset = Geo.Hypotenuse(to.Best.ErrorEast, to.Best.ErrorNorth);
        to.Count = Offset > MaxOffset ? 0 : to.Count;
    }

    /// <summary>Offers the best point within reach on a link, and goes on to the links that it leads to.</summary>
    private void Drive(int cell, int state, int from, int reach, int cost, bool mayTurnRound)
    {
        byte[] page = _cache.Get(cell);
        int at = CellPage.State(page, state), link = page[at], flags = page[at + CellPage.StateFlags];
        if (--_linksLeft < 0)
        {
            return;
        }

        if (link >> 1 >= page[BoxPage.CountAt])
        {
            // A stub: the link itself is in the next cell.
            int gate = CellPage.Gate(page, state);
            Drive(CellPage.GateCell(page, gate), page[gate + 1], from, reach, cost, false);
            return;
        }

        _effort.Spent += LinkSteps;
        LinkProjection point = _projection;
        int record = CellPage.Road(page, link >> 1);
        int length = page[record + CellPage.RoadLength] | (page[record + CellPage.RoadLength + 1] << 8), to = from + reach;
        bool isForward = (link & 1) == 0;
        int gap = isForward ? point.Find(page, record, from, to) : point.Find(page, record, length - to, length - from);
        int along = isForward ? point.Decimetres : length - point.Decimetres;

        int across = _hasTurned ? CostAcross(point.BearingOn(page) + (isForward ? 0 : 180)) : 0;

        // A link that has not been entered yet is stood for by the one before it, unless the course has turned on to it.
        bool isEntered = along > from || mayTurnRound || (_hasTurned && across == 0);
        RoadCandidate? candidate = isEntered ? Candidates.Admit(cell, link, cost + gap + across) : null;
        if (candidate != null)
        {
            candidate.State = state;
            candidate.Decimetres = along;
            candidate.Misfit = gap;
            candidate.ErrorEast = _keptEast - point.East;
            candidate.ErrorNorth = _keptNorth - point.North;
        }

        int back = mayTurnRound && along == from ? StateOf(page, link ^ 1) : CellPage.None;
        if (back != CellPage.None)
        {
            Drive(cell, back, length - from, reach, cost + TurnRoundCost, false);
        }

        // The next links can do better only if this one ends near the point found, or fits ill.
        if (to > length && length - along <= (gap * 2) + (across > 0 ? AcrossEndDecimetres : NearEndDecimetres))
        {
            DriveOn(cell, state, (flags & CellPage.ExitFlag) != 0, to - length, cost);
        }
    }

    private int CostAcross(int bearing)
    {
        int turn = Geo.TurnDegrees(bearing, _headingDegrees);
        turn = turn < 0 ? -turn : turn;
        return turn < TurnedDegrees ? 0 : turn > 90 ? AcrossCost : (turn - TurnedDegrees) * AcrossCost / (90 - TurnedDegrees);
    }

    /// <summary>Takes each turn at the end of a link, whoever may make it. The first is the natural way on.</summary>
    private void DriveOn(int cell, int state, bool isExit, int reach, int cost)
    {
        byte[] page = _cache.Get(cell);
        if (isExit)
        {
            int gate = CellPage.Gate(page, state);
            state = page[gate + 1];
            cell = CellPage.GateCell(page, gate);
            page = _cache.Get(cell);
        }

        int first = CellPage.FirstTurn(page, CellPage.TurnsOutAt, state);
        for (int at = first, end = CellPage.FirstTurn(page, CellPage.TurnsOutAt, state + 1); at < end; at += CellPage.TurnBytes)
        {
            if ((page[at + 1] & TurnClass.KindMask) != TurnClass.UTurn)
            {
                Drive(cell, page[at], 0, reach, at == first ? cost : cost + TurnCost, false);
                page = _cache.Get(cell);
            }
        }
    }
}
