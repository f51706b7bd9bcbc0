using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>
/// The stretch of a route around the vehicle, as straight pieces on a plane of decimetres east (x) and north (y) of its start.
/// It unpacks links as they are needed and forgets old ones, so a route of any length fits. Allocates nothing.
/// </summary>
internal sealed class RouteLine(RoadGraph graph)
{
    private const int Capacity = 256;
    private const int Mask = Capacity - 1;
    private const int Unended = int.MaxValue / 2;

    /// <summary>A shorter piece has no bearing worth the name, so it is joined to the next.</summary>
    private const int MinPieceDecimetres = 10;
    private const int KeepBehindDecimetres = 5000;

    /// <summary>A heading this near a piece's bearing fits it. Each degree more counts as 3 dm further away.</summary>
    private const int AlignedDegrees = 30;

    /// <summary>Keeps sums in range for a fix on the other side of the world.</summary>
    private const int MaxOffsetE6 = 40_000_000;

    /// <summary>An estimate for the count of effort.</summary>
    private const int PointSteps = 1000;

    private readonly LinkCursor _links = new(graph);
    private readonly Polyline _shape = new();

    // A ring of points. Each but the last also describes the piece that starts at it.
    private readonly int[] _xs = new int[Capacity];
    private readonly int[] _ys = new int[Capacity];
    private readonly int[] _decimetres = new int[Capacity];
    private readonly int[] _tenths = new int[Capacity];
    private readonly int[] _lengths = new int[Capacity];
    private readonly short[] _eastsQ14 = new short[Capacity];
    private readonly short[] _northsQ14 = new short[Capacity];
    private readonly short[] _bearings = new short[Capacity];
    private readonly bool[] _tunnels = new bool[Capacity];
    private readonly int[] _cells = new int[Capacity];
    private readonly byte[] _cellLinks = new byte[Capacity];

    private int _last;
    private int _piece;
    private int _originLatitudeE6;
    private int _originLongitudeE6;
    private int _eastScaleQ16;

    // The point that the last Match or Locate found. Fields, since a property costs four times as much to read.
    public int X;
    public int Y;
    public int Decimetres;
    public int Bearing;

    // Of the point last located: whether it is in a tunnel, and the planned time to it.
    public bool IsInTunnel;
    public int Tenths;

    public int StartDecimetres;

    /// <summary>The route's length once its end has been unpacked; until then, more than any length.</summary>
    public int EndDecimetres;

    public int LatitudeE6 => LatitudeOf(Y);
    public int LongitudeE6 => LongitudeOf(X);

    /// <summary>Begins a route. An approach that leads to it comes first, at negative distances.</summary>
    public void Start(Route route, Approach approach)
    {
        bool isApproached = approach.LeadsTo(route);
        _links.Start(isApproached ? approach.Route : route);
        _links.ReadShape(_shape);
        _originLatitudeE6 = _shape.LatitudesE6[0];
        _originLongitudeE6 = _shape.LongitudesE6[0];
        _eastScaleQ16 = 1 + (int)(((long)Geo.DecimetresPerE6Q16 * Geo.CosineQ15(_originLatitudeE6)) >> 15);
        _xs[0] = _ys[0] = _tenths[0] = 0;
        _decimetres[0] = StartDecimetres = isApproached ? -approach.Decimetres : 0;
        _last = _piece = 0;
        IsInTunnel = false;
        while (isApproached)
        {
            AddLink(StartDecimetres);
            isApproached = _links.MoveNext() && _last < Capacity / 2;
            if (!isApproached)
            {
                _links.Start(route);
            }

            _links.ReadShape(_shape);
        }

        AddLink(0);
    }

    public int XOf(int longitudeE6) => Scale(longitudeE6 - _originLongitudeE6, _eastScaleQ16);

    public int YOf(int latitudeE6) => Scale(latitudeE6 - _originLatitudeE6, Geo.DecimetresPerE6Q16);

    public int LongitudeOf(int x) => _originLongitudeE6 + (int)(((long)x << 16) / _eastScaleQ16);

    public int LatitudeOf(int y) => _originLatitudeE6 + Geo.DecimetresToE6(y);

    /// <summary>Finds the point at a distance along the route, or the nearer end.</summary>
    public void Locate(int decimetres)
    {
        Cover(decimetres + 1, decimetres);
        int at = Seek(decimetres) & Mask, next = (at + 1) & Mask;
        int start = _decimetres[at], span = _decimetres[next] - start;
        int into = decimetres < start ? 0 : decimetres - start > span ? span : decimetres - start;
        SetPoint(at, span == 0 ? 0 : into * _lengths[at] / span, start + into);
        Tenths = _tenths[at] + (span == 0 ? 0 : (int)((long)(_tenths[next] - _tenths[at]) * into / span));
        IsInTunnel = _tunnels[at];
    }

    /// <summary>
    /// Finds the point, on the pieces between two distances, that best fits a position and heading, and returns how far off it
    /// is. Being far from where the vehicle is expected counts against a point too: that distance, halved so many times.
    /// </summary>
    public int Match(int x, int y, int headingDegrees, int from, int to, int expected, int halvings)
    {
        Cover(to, expected);
        int[] decimetres = _decimetres;
        int best = int.MaxValue, bestGap = 0, bestAt = 0, bestAlong = 0, bestDecimetres = 0;
        int first = Seek(expected > from ? expected : from), last = _last, oldest = last > Mask ? last - Mask : 0;

        // The expected piece goes first, since its score rules out most others cheaply. Then come those ahead, and those behind.
        for (int piece = first, step = 1; ; piece += step)
        {
            if (step > 0 && (piece >= last || (piece > first && decimetres[piece & Mask] > to)))
            {
                step = -1;
                piece = first - 1;
            }

            if (step < 0 && (piece < oldest || decimetres[(piece + 1) & Mask] <= from))
            {
                break;
            }

            int at = piece & Mask;
            long dx = x - _xs[at], dy = y - _ys[at];
            int east = _eastsQ14[at], north = _northsQ14[at], length = _lengths[at];
            int across = (int)(((dx * north) - (dy * east)) >> 14);
            int along = (int)(((dx * east) + (dy * north)) >> 14);
            int beyond = along < 0 ? -along : along > length ? along - length : 0;
            across = across < 0 ? -across : across;
            if (across > best || beyond > best)
            {
                continue;
            }

            along = along < 0 ? 0 : along > length ? length : along;
            int gap = beyond == 0 ? across : Geo.Hypotenuse(across, beyond);
            int start = decimetres[at], here = start + (along * (decimetres[(at + 1) & Mask] - start) / length);
            int turn = headingDegrees < 0 ? 0 : ((headingDegrees - _bearings[at] + 540) % 360) - 180;
            turn = (turn < 0 ? -turn : turn) - AlignedDegrees;
            int score = gap + ((here < expected ? expected - here : here - expected) >> halvings) + (turn > 0 ? turn * 3 : 0);

            // Of two that fit alike, the earlier is taken.
            if (score < best || (score == best && step < 0))
            {
                best = score;
                bestGap = gap;
                bestAt = at;
                bestAlong = along;
                bestDecimetres = here;
            }
        }

        SetPoint(bestAt, bestAlong, bestDecimetres);
        return bestGap;
    }

    /// <summary>
    /// Whether any piece between two distances, which have been matched against, runs within so many degrees of a heading.
    /// </summary>
    public bool RunsAlong(int headingDegrees, int degrees, int from, int to)
    {
        for (int piece = Seek(from); piece < _last && _decimetres[piece & Mask] <= to; piece++)
        {
            int turn = Geo.TurnDegrees(_bearings[piece & Mask], headingDegrees);
            if (turn <= degrees && turn >= -degrees)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the route takes a link anywhere between two distances, the first of which is near the vehicle.</summary>
    public bool Holds(int cell, int link, int from, int to)
    {
        Cover(to, from);
        for (int piece = Seek(from), last = _last; piece < last && _decimetres[piece & Mask] <= to; piece++)
        {
            if (_cellLinks[piece & Mask] == link && _cells[piece & Mask] == cell)
            {
                return true;
            }
        }

        return false;
    }

    private static int Scale(int offsetE6, int scaleQ16) =>
        (int)(((long)(offsetE6 > MaxOffsetE6 ? MaxOffsetE6 : offsetE6 < -MaxOffsetE6 ? -MaxOffsetE6 : offsetE6)
            * scaleQ16) >> 16);

    private void SetPoint(int at, int along, int decimetres)
    {
        X = _xs[at] + ((along * _eastsQ14[at]) >> 14);
        Y = _ys[at] + ((along * _northsQ14[at]) >> 14);
        Decimetres = decimetres;
        Bearing = _bearings[at];
    }

    /// <summary>The piece that holds a distance, or the nearest that is still in the ring.</summary>
    private int Seek(int distance)
    {
        int[] decimetres = _decimetres;
        int oldest = _last > Mask ? _last - Mask : 0, newest = _last - 1;
        int piece = _piece < oldest ? oldest : _piece;
        while (piece > oldest && decimetres[piece & Mask] > distance)
        {
            piece--;
        }

        while (piece < newest && decimetres[(piece + 1) & Mask] <= distance)
        {
            piece++;
        }

        return _piece = piece;
    }

    /// <summary>Unpacks as far as a distance, unless that would push the vehicle's surroundings out of the ring.</summary>
    private void Cover(int distance, int vehicle)
    {
        while (_decimetres[_last & Mask] < distance && EndDecimetres == Unended)
        {
            int oldest = _last + Polyline.MaxPoints - Mask;
            if (oldest > 0 && _decimetres[oldest & Mask] > vehicle - KeepBehindDecimetres && _decimetres[_last & Mask] > vehicle)
            {
                return;
            }

            _links.MoveNext();
            _links.ReadShape(_shape);
            AddLink(0);
        }
    }

    private void AddLink(int offset)
    {
        LinkCursor links = _links;
        int[] latitudes = _shape.LatitudesE6, longitudes = _shape.LongitudesE6, decimetres = _shape.Decimetres;
        int from = links.FromDecimetres, length = links.ToDecimetres - from, start = offset + links.RouteDecimetres;
        int startTenths = offset < 0 ? 0 : links.RouteTenths, tenths = offset < 0 ? 0 : links.LinkTenths, count = _shape.Count;
        bool isTunnel = (links.RoadFlags & CellPage.TunnelFlag) != 0, isLast = links.IsLast;
        int cell = links.Cell, link = links.Link;
        graph.Reader.Effort.Spent += count * PointSteps;
        for (int i = 1; i < count; i++)
        {
            int at = _last & Mask, along = decimetres[i] - from;
            if (start + along - _decimetres[at] < MinPieceDecimetres && !(_last == 0 && isLast && i == count - 1))
            {
                continue;
            }

            int next = ++_last & Mask;
            int x = XOf(longitudes[i]), y = YOf(latitudes[i]);
            int east = x - _xs[at], north = y - _ys[at];
            _xs[next] = x;
            _ys[next] = y;
            north = east == 0 && north == 0 ? 1 : north;

            // Sixteenths, or rounding would stretch a short piece's direction.
            int sixteenths = Geo.Hypotenuse(east << 4, north << 4);
            _decimetres[next] = start + along;
            _tenths[next] = startTenths + (length == 0 ? 0 : (int)((long)tenths * along / length));
            _lengths[at] = (sixteenths + 8) >> 4;
            _eastsQ14[at] = (short)(((long)east << 18) / sixteenths);
            _northsQ14[at] = (short)(((long)north << 18) / sixteenths);
            _bearings[at] = (short)Geo.Bearing(east, north);
            _tunnels[at] = isTunnel;
            _cells[at] = cell;
            _cellLinks[at] = (byte)link;
        }

        EndDecimetres = isLast ? start + length : Unended;
    }
}
