using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>Gives a route's instructions in order, unpacking no more of it than each one needs. Allocates nothing.</summary>
/// <param name="graph">The graph that the routes are found on.</param>
/// <param name="withNewNames">Whether a road that only changes its name is worth an instruction. To a driver it is not.</param>
public sealed class InstructionCursor(RoadGraph graph, bool withNewNames)
{
    /// <summary>Two turns the same way within this distance, which reverse the heading, are one U-turn.</summary>
    private const int ReservationDecimetres = 300;
    private const int UTurnDegrees = ManoeuvreCode.UTurnDegrees;

    /// <summary>Bearings are taken over this distance where the link allows, since roads flare at junctions.</summary>
    private const int BearingDecimetres = 250;

    // Estimates for the count of effort.
    private const int LinkSteps = 900;
    private const int InstructionSteps = 5000;
    private const int ClosureAheadSteps = 1500;

    private readonly LinkCursor _links = new(graph);
    private readonly LinkCursor _ahead = new(graph);
    private readonly Polyline _shape = new();
    private readonly RoadName _lastName = new();
    private readonly RoadName _before = new();
    private readonly RoadName _after = new();
    private Route? _route;

    /// <summary>The position of the note last found, in the page of its turn; 0 for none.</summary>
    private int _noteAt;
    private ManoeuvreType _last = ManoeuvreType.Arrive;

    // The link before the cursor's.
    private int _previousCell;
    private int _previousLink;
    private int _previousFlags;
    private Access _previousAccess;

    /// <summary>
    /// How much more may be unpacked before it pauses, in links. Entering a cell counts as <see cref="LinkCursor.LinksPerRead"/>
    /// whether or not the cell has to be read, so the pauses do not depend on what else has used the cache.
    /// </summary>
    internal int LinksAllowed { get; set; } = int.MaxValue;

    /// <summary>Whether the last <see cref="MoveNext"/> returned false only for want of those, and is to be repeated.</summary>
    internal bool IsPaused { get; private set; }

    /// <summary>Goes to the start of a route that has been found. The route must not change while the cursor is on it.</summary>
    public void Start(Route route)
    {
        _links.Start(route);
        _route = route;
        _last = ManoeuvreType.None;
        IsPaused = false;
    }

    /// <summary>Fills in the next instruction, from Depart to Arrive; false after that.</summary>
    public bool MoveNext(Instruction instruction)
    {
        if (_last == ManoeuvreType.Arrive)
        {
            return false;
        }

        if (_last == ManoeuvreType.None)
        {
            DescribeEnd(instruction, ManoeuvreType.Depart);
        }
        else if (!FindManoeuvre(instruction))
        {
            if (IsPaused)
            {
                return false;
            }

            DescribeEnd(instruction, ManoeuvreType.Arrive);
        }

        graph.Reader.Effort.Spent += InstructionSteps;
        _last = instruction.Type;
        _lastName.CopyFrom(instruction.Road);
        return true;
    }

    private bool FindManoeuvre(Instruction instruction)
    {
        LinkCursor links = _links;
        while (MayGoOn() && Advance())
        {
            int type = links.Manoeuvre >> ManoeuvreCode.TypeShift;
            Exemption exemption = ExemptionUsed();
            if (type >= ManoeuvreCode.AtRoundabout)
            {
                if ((_previousFlags & CellPage.RoundaboutFlag) == 0)
                {
                    Describe(instruction, ManoeuvreType.Roundabout, exemption);
                    GoRound(instruction);
                    return true;
                }

                type = (int)((links.RoadFlags & CellPage.RoundaboutFlag) == 0
                    ? ManoeuvreType.ExitRoundabout
                    : ManoeuvreType.None);
            }

            if (type <= (int)ManoeuvreType.NewName && exemption != Exemption.None)
            {
                type = (int)ManoeuvreType.Notification;
            }

            if (type > (int)ManoeuvreType.NewName)
            {
                Describe(instruction, (ManoeuvreType)type, exemption);
                instruction.StaysOnRoad = type == (int)ManoeuvreType.Fork && KeepsName(instruction.Road);
                NoteClosureAhead(instruction);
                JoinUTurn(instruction);
                return true;
            }

            if (type == (int)ManoeuvreType.NewName && withNewNames)
            {
                Describe(instruction, ManoeuvreType.NewName, exemption);
                if (!instruction.Road.IsSameAs(_lastName))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool MayGoOn()
    {
        int allowed = LinksAllowed;
        if (allowed == int.MaxValue)
        {
            return true;
        }

        graph.Reader.Effort.Spent += LinkSteps;
        LinksAllowed = allowed - (_links.Cell == _previousCell ? 1 : LinkCursor.LinksPerRead);
        IsPaused = allowed <= 0;
        return allowed > 0;
    }

    private bool Advance()
    {
        LinkCursor links = _links;
        _previousCell = links.Cell;
        _previousLink = links.Link;
        _previousFlags = links.RoadFlags;
        _previousAccess = links.Access;
        return links.MoveNext();
    }

    /// <summary>Only the turn that leaves the ordinary network counts, not each one made while off it.</summary>
    private Exemption ExemptionUsed()
    {
        int turn = _links.Turn;
        if ((turn & (int)Access.Normal) != 0)
        {
            return Exemption.None;
        }

        if ((turn & TurnClass.BarrierFlag) != 0)
        {
            return Exemption.Barrier;
        }

        if ((_previousAccess & Access.Normal) == 0)
        {
            return Exemption.None;
        }

        return (_links.Access & Access.Normal) == 0 ? Exemption.RestrictedRoad : Exemption.BannedTurn;
    }

    /// <summary>Follows the roundabout to the route's exit, counting the exits on the way.</summary>
    private void GoRound(Instruction instruction)
    {
        LinkCursor links = _links;
        int exits = (links.Manoeuvre >> ManoeuvreCode.TypeShift) - ManoeuvreCode.AtRoundabout;
        int approach = NotedBearing(NoteRecord.ApproachBearing, instruction.BearingBefore);
        while ((links.RoadFlags & CellPage.RoundaboutFlag) != 0)
        {
            if (!Advance())
            {
                instruction.Note.LaneCount = 0;
                return;
            }

            exits += (links.Manoeuvre >> ManoeuvreCode.TypeShift) - ManoeuvreCode.AtRoundabout;
            instruction.Exemption = instruction.Exemption == Exemption.None ? ExemptionUsed() : instruction.Exemption;
        }

        int leaving = BearingOf(links.Cell, links.Link, false);
        instruction.Exit = exits;
        instruction.EndDecimetres = links.RouteDecimetres;
        instruction.Road.Read(links.Page, links.Link >> 1);
        byte[] page = FindNote();
        if (_noteAt != 0)
        {
            instruction.Note.Meet(page, _noteAt + NoteRecord.Met);
            instruction.Road.TakeSignpost(page, _noteAt);
        }

        int across = Geo.DistanceDecimetres(
            instruction.LatitudeE6, instruction.LongitudeE6, _shape.LatitudesE6[0], _shape.LongitudesE6[0]);
        instruction.Direction = ManoeuvreCode.DirectionRound(
            Geo.TurnDegrees(approach, NotedBearing(NoteRecord.OnwardBearing, leaving)),
            instruction.EndDecimetres - instruction.RouteDecimetres, across, graph.DrivesOnLeft);
        instruction.Note.ChooseLanes(instruction.Direction);
    }

    /// <summary>Looks for the note of the turn on to the cursor's link, and returns that turn's page.</summary>
    private byte[] FindNote()
    {
        byte[] page = graph.Cache.Get(_links.TurnCell);
        _noteAt = NoteRecord.Find(page, _links.TurnRecord);
        return page;
    }

    /// <summary>A bearing of the note last found, or else the one given.</summary>
    private int NotedBearing(int field, int otherwise)
    {
        int noted = _noteAt == 0 ? 0 : graph.Cache.Get(_links.TurnCell)[_noteAt + field];
        return noted == 0 ? otherwise : (noted - 1) * 2;
    }

    /// <summary>Warns of a closure on the link straight ahead of a turn. The compiler cannot, as closures come and go.</summary>
    private void NoteClosureAhead(Instruction instruction)
    {
        TurnNote note = instruction.Note;
        if (graph.Blocks.IsEmpty || instruction.Direction == TurnDirection.Straight || note.Avoided != HazardKind.None)
        {
            return;
        }

        graph.Reader.Effort.Spent += ClosureAheadSteps;
        int cell = _links.TurnCell;
        byte[] page = graph.Cache.Get(cell);
        int from = StateBefore(page, _links.TurnRecord);
        int firstOfCell = CellPage.FirstTurn(page, CellPage.TurnsOutAt, 0);
        int end = CellPage.FirstTurn(page, CellPage.TurnsOutAt, from + 1);
        for (int at = CellPage.FirstTurn(page, CellPage.TurnsOutAt, from); at < end; at += CellPage.TurnBytes)
        {
            page = graph.Cache.Get(cell);
            int code = page[Pages.UInt16(page, CellPage.ManoeuvresAt) + ((at - firstOfCell) / CellPage.TurnBytes)];
            bool isAhead = (code & ManoeuvreCode.DirectionMask) == (int)TurnDirection.Straight
                && code >> ManoeuvreCode.TypeShift < ManoeuvreCode.AtRoundabout;
            if (isAhead && IsClosed(cell, page, page[at]))
            {
                note.Avoided = HazardKind.Closed;
                note.AvoidedTenths = 0;
            }
        }
    }

    /// <summary>The state that a turn leaves, given the position of its record among a cell's turns out.</summary>
    private static int StateBefore(byte[] page, int turnAt)
    {
        int low = 0, high = page[CellPage.StateCountAt];
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (CellPage.FirstTurn(page, CellPage.TurnsOutAt, middle) <= turnAt)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>Whether a state's link is closed anywhere. A stub's own cell is read only if it holds a closure.</summary>
    private bool IsClosed(int cell, byte[] page, int state)
    {
        if (page[CellPage.State(page, state)] >> 1 >= page[BoxPage.CountAt])
        {
            int gate = CellPage.Gate(page, state);
            state = page[gate + 1];
            cell = CellPage.GateCell(page, gate);
            if (!graph.Blocks.AnyIn(cell))
            {
                return false;
            }

            page = graph.Cache.Get(cell);
        }

        return graph.Blocks.FirstClosed(cell, page[CellPage.State(page, state)], 0, int.MaxValue) != Blocks.None;
    }

    private bool KeepsName(RoadName road)
    {
        _before.Read(graph.Cache.Get(_previousCell), _previousLink >> 1);
        return _before.IsSameAs(road);
    }

    /// <summary>Makes one U-turn of the two turns through a gap in a dual carriageway.</summary>
    private void JoinUTurn(Instruction instruction)
    {
        LinkCursor links = _links;
        int turn = Geo.TurnDegrees(instruction.BearingBefore, instruction.BearingAfter);
        bool crossesTraffic = (graph.DrivesOnLeft ? turn : -turn) > 30 && instruction.Direction != TurnDirection.UTurn;
        if (!crossesTraffic || links.IsLast || links.ToDecimetres > ReservationDecimetres
            || IsTwoWay(_previousCell, _previousLink))
        {
            return;
        }

        _ahead.CopyFrom(links);
        _ahead.MoveNext();
        int bearing = BearingOf(_ahead.Cell, _ahead.Link, false);
        turn = Geo.TurnDegrees(instruction.BearingBefore, bearing);
        if ((turn > UTurnDegrees || turn < -UTurnDegrees) && (_ahead.RoadFlags & CellPage.RoundaboutFlag) == 0
            && !IsTwoWay(_ahead.Cell, _ahead.Link) && IsOneRoad())
        {
            Advance();
            instruction.Type = ManoeuvreType.Continue;
            instruction.Direction = TurnDirection.UTurn;
            instruction.Exemption = instruction.Exemption == Exemption.None ? ExemptionUsed() : instruction.Exemption;
            instruction.BearingAfter = bearing;
            instruction.EndDecimetres = links.RouteDecimetres;
            instruction.Road.Read(links.Page, links.Link >> 1);
        }
    }

    /// <summary>Two carriageways have one name. Two streets round a narrow block do not.</summary>
    private bool IsOneRoad()
    {
        _before.Read(graph.Cache.Get(_previousCell), _previousLink >> 1);
        _after.Read(_ahead.Page, _ahead.Link >> 1);
        return _before.IsSameAs(_after);
    }

    private bool IsTwoWay(int cell, int link)
    {
        byte[] page = graph.Cache.Get(cell);
        int road = CellPage.Road(page, link >> 1);
        int first = page[road + CellPage.RoadFirstState];
        return page[CellPage.State(page, first)] != page[CellPage.State(page, first + page[road + CellPage.RoadStateCount] - 1)];
    }

    /// <summary>Describes the turn on to the cursor's link.</summary>
    private void Describe(Instruction instruction, ManoeuvreType type, Exemption exemption)
    {
        LinkCursor links = _links;
        instruction.BearingBefore = BearingOf(_previousCell, _previousLink, true);
        instruction.BearingAfter = BearingOf(links.Cell, links.Link, false);
        instruction.Direction = (TurnDirection)(links.Manoeuvre & ManoeuvreCode.DirectionMask);
        instruction.Exemption = exemption;
        Locate(instruction, type, 0, links.RouteDecimetres, links.RouteTenths);
        byte[] page = FindNote();
        if (_noteAt != 0)
        {
            instruction.Note.Read(page, _noteAt);
            instruction.Road.TakeSignpost(page, _noteAt);
        }
    }

    private void DescribeEnd(Instruction instruction, ManoeuvreType type)
    {
        LinkCursor links = _links;
        bool arrives = type == ManoeuvreType.Arrive;

        // A part of no length has no bearing, so it takes the whole link's.
        int whole = links.FromDecimetres == links.ToDecimetres
            ? BearingOf(links.Cell, links.Link, links.FromDecimetres != 0)
            : -1;
        links.ReadShape(_shape);
        instruction.BearingBefore = whole >= 0 ? whole : ShapeBearing(arrives);
        instruction.BearingAfter = instruction.BearingBefore;
        instruction.Direction = arrives ? DoorSide.Of(_route!, instruction.BearingBefore)
            : _route!.TurnsRound ? TurnDirection.UTurn : TurnDirection.Straight;
        instruction.Exemption = Exemption.None;
        if (arrives)
        {
            Locate(instruction, type, _shape.Count - 1,
                links.RouteDecimetres + links.ToDecimetres - links.FromDecimetres, links.RouteTenths + links.LinkTenths);
        }
        else
        {
            Locate(instruction, type, 0, 0, 0);
            if ((links.RoadFlags & CellPage.ExtrasFlag) != 0)
            {
                byte[] page = links.Page;
                instruction.Note.Meet(page, RoadExtras.Find(page, CellPage.Road(page, links.Link >> 1)) + RoadExtras.Hazard);
            }
        }
    }

    /// <summary>Puts the instruction at a point of the shape last read, on the cursor's road.</summary>
    private void Locate(Instruction instruction, ManoeuvreType type, int point, int routeDecimetres, int routeTenths)
    {
        instruction.Type = type;
        instruction.Exit = 0;
        instruction.StaysOnRoad = instruction.IsAwaited = false;
        instruction.Note.Clear();
        instruction.LatitudeE6 = _shape.LatitudesE6[point];
        instruction.LongitudeE6 = _shape.LongitudesE6[point];
        instruction.RouteDecimetres = routeDecimetres;
        instruction.EndDecimetres = routeDecimetres;
        instruction.RouteTenths = routeTenths;
        instruction.Road.Read(_links.Page, _links.Link >> 1);
    }

    /// <summary>The bearing of a link at its start or its end. Leaves the link's shape in the buffer.</summary>
    private int BearingOf(int cell, int link, bool atEnd)
    {
        _shape.Read(graph.Cache.Get(cell), link);
        return ShapeBearing(atEnd);
    }

    private int ShapeBearing(bool atEnd)
    {
        int[] decimetres = _shape.Decimetres;
        int last = _shape.Count - 1;
        int from = atEnd ? last - 1 : 0, to = from + 1;
        while (decimetres[to] - decimetres[from] < BearingDecimetres && (atEnd ? from > 0 : to < last))
        {
            from -= atEnd ? 1 : 0;
            to += atEnd ? 0 : 1;
        }

        return Geo.Bearing(_shape.LatitudesE6[from], _shape.LongitudesE6[from], _shape.LatitudesE6[to], _shape.LongitudesE6[to]);
    }
}
