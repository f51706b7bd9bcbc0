using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Positioning;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Guidance;

/// <summary>
/// The way that a moving vehicle goes until it is told otherwise: on along its road, through each junction where that needs no
/// instruction. A new route starts at its end, so that the first turn is one that the driver can still make. Allocates nothing.
/// </summary>
internal sealed class Approach(RoadGraph graph)
{
    private const int MaxLinks = 15;

    /// <summary>Further from a road than this, the vehicle is not on it.</summary>
    private const int MaxGapDecimetres = 300;

    /// <summary>The end keeps this clear of a junction, where a position could be taken for another road's.</summary>
    private const int ClearDecimetres = 20;

    private readonly Snapper _snapper = new(graph);

    /// <summary>Where the approach starts and then, once it is planned, where it ends.</summary>
    private readonly Place _place = new();
    private readonly LinkCursor _links = new(graph);
    private readonly Polyline _shape = new();

    public Route Route { get; } = new();

    /// <summary>The length; 0 when there is no approach.</summary>
    public int Decimetres { get; private set; }

    // The end, or the position given when there is no approach.
    public int LatitudeE6 { get; private set; }
    public int LongitudeE6 { get; private set; }
    public int HeadingDegrees { get; private set; }

    /// <summary>The same on the network, for the router to start from; null if the position was not put on a road.</summary>
    public Place? End { get; private set; }

    /// <summary>Whether there is an approach, and a route found from its end does start there.</summary>
    public bool LeadsTo(Route route) => Decimetres > 0 && route.StartCell == _place.Cell && route.StartState == _place.States[0];

    /// <summary>Forgets a search for the nearest road that has paused.</summary>
    public void Abandon() => _snapper.Abandon();

    /// <summary>
    /// Goes up to so far along the road from a position and heading. The road is the nearest, unless the one being driven is
    /// given and the layer may use it. Looking for the nearest can pause.
    /// </summary>
    public void Find(Layer layer, int latitudeE6, int longitudeE6, int headingDegrees, int decimetres, RoadCandidate? road = null)
    {
        Decimetres = 0;
        End = null;
        LatitudeE6 = latitudeE6;
        LongitudeE6 = longitudeE6;
        HeadingDegrees = headingDegrees;
        bool isMatched = road != null && StartOn(layer, road);
        if (!isMatched && (decimetres <= 0 || headingDegrees < 0
            || !_snapper.SnapStart(layer, latitudeE6, longitudeE6, headingDegrees, Snapper.AnyLink, _place)))
        {
            return;
        }

        End = _place;
        if (decimetres <= 0 || (!isMatched && _place.GapDecimetres > MaxGapDecimetres))
        {
            return;
        }

        LinkCursor links = _links;
        Plan(layer, MaxLinks, Place.WholeLink);
        links.Start(Route);
        int turns = 0, end = 0, length = 0, cell = 0, state = 0, link = 0;
        for (int turn = 0; turn < MaxLinks; turn++)
        {
            int from = links.FromDecimetres, last = links.ToDecimetres - ClearDecimetres;
            int wanted = from + decimetres - links.RouteDecimetres;
            if (graph.Blocks.FirstClosed(links.Cell, links.Link, from, links.ToDecimetres) != Blocks.None)
            {
                // Every turning before a closure may be needed.
                return;
            }

            if (last > from + ClearDecimetres)
            {
                turns = turn;
                cell = links.Cell;
                state = links.State;
                end = wanted > last ? last : wanted < from + ClearDecimetres ? from + ClearDecimetres : wanted;
                length = links.RouteDecimetres + end - from;
                link = links.Link;
            }

            if (wanted <= last || !GoesOn(layer) || EntersTrap(layer))
            {
                break;
            }
        }

        if (length > 0)
        {
            Plan(layer, turns, end);
            _shape.Read(graph.Cache.Get(cell), link);
            EndAt(layer, cell, state, end);
            Decimetres = length;
        }
    }

    private bool StartOn(Layer layer, RoadCandidate road)
    {
        byte[] page = graph.Cache.Get(road.Cell);
        int state = RoadMatcher.StateOf(page, road.Link);
        if (state == CellPage.None || (page[CellPage.State(page, state) + CellPage.StateFlags] & (int)layer.Access) == 0)
        {
            return false;
        }

        int latitudeE6 = LatitudeE6, longitudeE6 = LongitudeE6;
        _shape.Read(page, road.Link);
        EndAt(layer, road.Cell, state, road.Decimetres);
        _place.Junction = CellPage.None;
        _place.GapDecimetres = Geo.DistanceDecimetres(latitudeE6, longitudeE6, LatitudeE6, LongitudeE6);
        return true;
    }

    private void Plan(Layer layer, int turns, int endDecimetres)
    {
        Route route = Route;
        route.Reset(layer);
        route.StartCell = _place.Cell;
        route.StartState = _place.States[0];
        route.StartDecimetres = _place.Decimetres[0];
        route.EndDecimetres = endDecimetres;
        route.AddNaturalTurns(turns);
    }

    /// <summary>
    /// Takes the junction's first turn, which is its most natural, and says whether a driver would without being told.
    /// </summary>
    private bool GoesOn(Layer layer)
    {
        LinkCursor links = _links;
        byte[] page = links.Page;
        int state = links.State;
        if ((page[CellPage.State(page, state) + CellPage.StateFlags] & CellPage.ExitFlag) != 0)
        {
            int gate = CellPage.Gate(page, state);
            state = page[gate + 1];
            page = graph.Cache.Get(CellPage.GateCell(page, gate));
        }

        bool wasOnRoundabout = (links.RoadFlags & CellPage.RoundaboutFlag) != 0;
        return CellPage.FirstTurn(page, CellPage.TurnsOutAt, state) < CellPage.FirstTurn(page, CellPage.TurnsOutAt, state + 1)
            && links.MoveNext() && layer.Weight.TurnCosts[links.Turn] != Metric.Forbidden
            && (wasOnRoundabout
                ? (links.RoadFlags & CellPage.RoundaboutFlag) != 0
                : links.Manoeuvre >> ManoeuvreCode.TypeShift <= (int)ManoeuvreType.NewName);
    }

    /// <summary>
    /// Whether the link just taken has no way back to the network, as a one-way street that leaves the map has none. The turning
    /// before it may then be the last that reaches the target.
    /// </summary>
    private bool EntersTrap(Layer layer) => _place.Component != 0
        && (_links.Page[CellPage.State(_links.Page, _links.State) + CellPage.StateFlags + (int)layer.Access] & 15) == 0;

    private void EndAt(Layer layer, int cell, int state, int decimetres)
    {
        Polyline shape = _shape;
        int piece = 0;
        while (piece < shape.Count - 2 && shape.Decimetres[piece + 1] < decimetres)
        {
            piece++;
        }

        HeadingDegrees = Geo.Bearing(
            shape.LatitudesE6[piece], shape.LongitudesE6[piece], shape.LatitudesE6[piece + 1], shape.LongitudesE6[piece + 1]);
        shape.Clip(0, decimetres);
        Place place = _place;
        place.LatitudeE6 = LatitudeE6 = shape.LatitudesE6[shape.Count - 1];
        place.LongitudeE6 = LongitudeE6 = shape.LongitudesE6[shape.Count - 1];
        place.Cell = cell;
        place.GapDecimetres = place.Component = place.Count = 0;
        place.Add(graph.Cache.Get(cell), (int)layer.Access, state, decimetres);
    }
}
