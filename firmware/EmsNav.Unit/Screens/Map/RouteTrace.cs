using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens.Map;

/// <summary>The line of the route ahead. It keeps the next few hundred metres unpacked, adding a few links a frame.</summary>
internal sealed class RouteTrace(ICanvas canvas, StepBudget budget)
{
    private const int MaxPoints = 256;
    private const int MaxCorners = 28;

    /// <summary>How much of the line is drawn: enough to leave the map even if it winds.</summary>
    private const int AheadPixels = 220;

    /// <summary>Kept for a position that slips back.</summary>
    private const int BehindDecimetres = 300;

    /// <summary>What a frame may spend on unpacking: more while the nearer half of the line is missing.</summary>
    private const int UnpackSteps = 2000;
    private const int UrgentUnpackSteps = 10_000;

    /// <summary>What unpacking leaves for drawing the line, in a frame that text and lanes have nearly used up.</summary>
    private const int DrawingSteps = 10_000;
    private const int ProjectSteps = 7200;
    private const int LinkSteps = 900;
    private const int ShapeSteps = 650;
    private const int ShapePointSteps = 135;
    private const int PointSteps = 180;
    private const int SkipSteps = 50;
    private const int SkipPixels = 3;
    private const int RetryFrames = 10;

    private readonly Polyline _shape = new();
    private readonly int[] _latitudesE6 = new int[MaxPoints];
    private readonly int[] _longitudesE6 = new int[MaxPoints];
    private readonly int[] _decimetres = new int[MaxPoints];
    private readonly int[] _corners = new int[MaxCorners * 2];
    private RoadGraph? _graph;
    private LinkCursor? _links;
    private int _revision;
    private bool _isStarted;
    private bool _isEnded;
    private int _waitFrames;
    private int _count;

    /// <summary>The last point that the vehicle has passed.</summary>
    private int _passed;
    private int _cornerCount;

    /// <summary>Unpacks more of the route if need be, works out its pixels, and pays for drawing them.</summary>
    public void Follow(ScreenModel model, Viewport view, int centimetresPerPixel)
    {
        _cornerCount = 0;
        if (model.Graph != _graph)
        {
            _graph = model.Graph;
            _links = _graph == null ? null : new LinkCursor(_graph);
            _isStarted = false;
        }

        if (model.Route == null || _links == null || model.RouteRevision != _revision)
        {
            _revision = model.RouteRevision;
            _isStarted = false;
            _waitFrames = 0;
        }

        if (model.Route == null || _links == null || _waitFrames-- > 0)
        {
            return;
        }

        int end = model.RouteDecimetres + (AheadPixels * centimetresPerPixel / 10);
        try
        {
            Unpack(_links, model.Route, model.RouteDecimetres - BehindDecimetres, end);
        }
        catch (Exception)
        {
            // Guidance meets the same fault on its own reads, and reports it.
            _isStarted = false;
            _waitFrames = RetryFrames;
            return;
        }

        if (_count > 1)
        {
            Project(view, model.RouteDecimetres, end);
        }
    }

    public void Draw()
    {
        Stroke(5, Colour.RouteEdge);
        Stroke(4, Colour.Route);
    }

    private void Stroke(int pen, int colour)
    {
        int[] corners = _corners;
        for (int at = 2; at < _cornerCount * 2; at += 2)
        {
            canvas.DrawLine(corners[at - 2], corners[at - 1], corners[at], corners[at + 1], pen, colour);
        }
    }

    private void Unpack(LinkCursor links, Route route, int fromDecimetres, int toDecimetres)
    {
        int start = budget.Left, middle = (fromDecimetres + toDecimetres) / 2;
        if (!_isStarted)
        {
            _count = 0;
            _passed = 0;
            budget.Left -= LinkSteps + StepBudget.Page;
            links.Start(route);
            _isStarted = true;
            _isEnded = false;
        }

        // The cursor rests on the first link that has not been added.
        while (!_isEnded && links.RouteDecimetres < toDecimetres && budget.Left > DrawingSteps && budget.HasCardTime
            && start - budget.Left < (links.RouteDecimetres < middle ? UrgentUnpackSteps : UnpackSteps))
        {
            if (links.RouteDecimetres + links.ToDecimetres - links.FromDecimetres >= fromDecimetres)
            {
                if (_count > MaxPoints - Polyline.MaxPoints && !DropBehind())
                {
                    return;
                }

                Add(links);
            }

            int cell = links.Cell;
            _isEnded = !links.MoveNext();
            budget.Left -= links.Cell == cell ? LinkSteps : LinkSteps + StepBudget.Page;
        }
    }

    private void Add(LinkCursor links)
    {
        links.ReadShape(_shape);

        // A link's first point replaces the last of the link before.
        int at = _count == 0 ? 0 : _count - 1, count = _shape.Count;
        int offset = links.RouteDecimetres - links.FromDecimetres;
        int[] from = _shape.Decimetres, to = _decimetres;
        Array.Copy(_shape.LatitudesE6, 0, _latitudesE6, at, count);
        Array.Copy(_shape.LongitudesE6, 0, _longitudesE6, at, count);
        for (int i = 0; i < count; i++)
        {
            to[at + i] = from[i] + offset;
        }

        _count = at + count;
        budget.Left -= ShapeSteps + (count * ShapePointSteps);
    }

    /// <summary>Makes room for a link by forgetting what has been driven; false if too little has.</summary>
    private bool DropBehind()
    {
        int drop = _passed - 4;
        if (_count - drop > MaxPoints - Polyline.MaxPoints)
        {
            return false;
        }

        _count -= drop;
        _passed -= drop;
        Array.Copy(_latitudesE6, drop, _latitudesE6, 0, _count);
        Array.Copy(_longitudesE6, drop, _longitudesE6, 0, _count);
        Array.Copy(_decimetres, drop, _decimetres, 0, _count);
        return true;
    }

    private void Project(Viewport view, int fromDecimetres, int toDecimetres)
    {
        int[] latitudes = _latitudesE6, longitudes = _longitudesE6, decimetres = _decimetres, corners = _corners;
        int i = FindPassed(fromDecimetres), last = _count - 1;
        if (fromDecimetres >= decimetres[last])
        {
            return;
        }

        // The line starts at the vehicle's place on it.
        int span = decimetres[i + 1] - decimetres[i];
        int share = fromDecimetres <= decimetres[i] || span <= 0 ? 0 : ((fromDecimetres - decimetres[i]) << 10) / span;
        view.Locate(latitudes[i] + (((latitudes[i + 1] - latitudes[i]) * share) >> 10),
            longitudes[i] + (((longitudes[i + 1] - longitudes[i]) * share) >> 10), out int startX, out int startY);
        int latitude = view.LatitudeE6, longitude = view.LongitudeE6;
        int xPerEast = view.XPerEast, xPerNorth = view.XPerNorth, yPerEast = view.YPerEast, yPerNorth = view.YPerNorth;
        int anchorX = startX, anchorY = startY, endX = startX, endY = startY, area = 0, at = 2;
        corners[0] = startX;
        corners[1] = startY;
        int skipDecimetres = (toDecimetres - fromDecimetres) * SkipPixels / AheadPixels, reached = 0, steps = 0;
        for (; i < last && steps < ProjectSteps && decimetres[i] < toDecimetres && at < (MaxCorners - 1) * 2; i++)
        {
            // Far out, many points fall on nearly one pixel.
            if (i + 1 < last && decimetres[i + 1] - reached < skipDecimetres)
            {
                steps += SkipSteps;
                continue;
            }

            reached = decimetres[i + 1];
            steps += PointSteps;
            int north = latitudes[i + 1] - latitude, east = longitudes[i + 1] - longitude;
            int x = Viewport.VehicleX + (((east * xPerEast) + (north * xPerNorth)) >> 16);
            int y = Viewport.VehicleY + (((east * yPerEast) + (north * yPerNorth)) >> 16);

            // A point becomes a corner once the area between the route and a straight line shows a gap of over a pixel.
            int dx = x - anchorX, dy = y - anchorY;
            int cross = ((endX - anchorX) * dy) - ((endY - anchorY) * dx);
            area += cross < 0 ? -cross : cross;
            if (area > (dx < 0 ? -dx : dx) + (dy < 0 ? -dy : dy) || (dx * (x - endX)) + (dy * (y - endY)) < 0)
            {
                corners[at++] = anchorX = endX;
                corners[at++] = anchorY = endY;
                area = 0;
            }

            endX = x;
            endY = y;
        }

        corners[at] = endX;
        corners[at + 1] = endY;
        _cornerCount = (at / 2) + 1;
        budget.Left -= steps + (at * (StepBudget.Line + 60));
    }

    /// <summary>The last point at or before a distance, short of the very last.</summary>
    private int FindPassed(int routeDecimetres)
    {
        int low = 0;
        for (int high = _count - 1; high - low > 1;)
        {
            int middle = (low + high) >> 1;
            if (_decimetres[middle] <= routeDecimetres)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return _passed = low;
    }
}
