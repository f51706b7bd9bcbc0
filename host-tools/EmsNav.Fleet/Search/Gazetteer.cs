using System.Numerics;
using System.Text.RegularExpressions;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Fleet.Search;

/// <summary>
/// Finds a place on the map by whatever a caller gives: an address, a name, a junction, coordinates or a plus code. Threads may
/// share it.
/// </summary>
public sealed partial class Gazetteer
{
    /// <summary>About 10 km. A position this far beyond the last road still counts as on the map.</summary>
    private const int MarginE6 = 100_000;
    private const double NearAddressMetres = 100;

    /// <summary>A short plus code that leaves out more digits than this comes round again every few kilometres.</summary>
    private const int SafelyMissingDigits = 4;

    private readonly Box _bounds;
    private readonly MapEntries _entries;
    private readonly AddressSearch _addresses;
    private readonly StreetJunctions _junctions;
    private readonly ExitSearch _exits;

    internal Gazetteer(Address[] addresses, Stroke[] strokes, MotorwayExit[] exits)
    {
        _bounds = Box.Around(strokes.SelectMany(stroke => stroke.Points));
        _entries = new MapEntries(addresses, strokes);
        var localities = new Localities(addresses, _entries.StrokesNamed);
        _addresses = new AddressSearch(_entries.All, localities);
        _junctions = new StreetJunctions(_entries, strokes, localities);
        _exits = new ExitSearch(exits, _entries);
    }

    /// <summary>Reads the whole graph, which takes some seconds for a city.</summary>
    public static Gazetteer Of(GraphFile file)
    {
        var graph = new RoadGraph(file);
        return new Gazetteer(AddressPages.Read(graph), Stroke.AllOf(new FlatGraph(graph)), MotorwayExit.Read(graph));
    }

    /// <summary>The best matches first; of equals, those nearest a place.</summary>
    public AddressMatch[] Search(string text, Point near, int limit)
    {
        if (Positions(text, near) is [_, ..] positions)
        {
            return [.. positions.Take(limit)];
        }

        // A place may have "Unit 5" or "Near" in its own name or number.
        (string prefix, string rest) = SearchQuery.SplitPrefix(text);
        if (prefix != "" && _addresses.Find(SearchQuery.Of(text), near, 1) is [{ IsExact: true, IsWhole: true, StrayWords: 0 }])
        {
            (prefix, rest) = ("", text);
        }

        return [.. Places(rest, near, limit).Take(limit)
            .Select(match => match with { Prefix = AddressMatch.Join(", ", prefix, match.Prefix) })];
    }

    /// <summary>
    /// The title of the nearest house or named place within a distance, with its street; null if there is none.
    /// </summary>
    public string? Near(Point point, double metres)
    {
        Address? nearest = null;
        foreach (Address entry in _entries.All)
        {
            if (Math.Abs(entry.Position.LatitudeE6 - point.LatitudeE6) * Sphere.MetresPerE6 < metres && entry.Street != ""
                && Sphere.Metres(point, entry.Position) is double distance && distance < metres)
            {
                (nearest, metres) = (entry, distance);
            }
        }

        return nearest is null
            ? null
            : AddressMatch.Join(", ", nearest.Name, AddressMatch.Join(" ", nearest.Number, nearest.Street));
    }

    /// <summary>What was typed ahead of an entry's title and is not on the map, and any house number that is not.</summary>
    private static string UnmappedIn(SearchQuery query, AddressFit fit)
    {
        (int Words, string Text)[] parts = [.. query.Parts()];
        (int Words, string Text) own = parts.MaxBy(part => BitOperations.PopCount((uint)(part.Words & fit.TitleWords)));
        int strayNumbers = fit.StrayWords & query.Numbers;
        bool IsNeeded(int words) => words != own.Words && (words & (words < own.Words ? fit.StrayWords : strayNumbers)) != 0;

        // Unknown words after the title of an exact match only name its district or county.
        int beforeTitle = (1 << BitOperations.TrailingZeroCount(fit.TitleWords)) - 1;
        string beside = (own.Words & fit.StrayWords & ~query.Numbers & (fit.IsExact ? beforeTitle : query.All)) != 0
            ? own.Text
            : string.Join('/', query.Words.Where((_, i) => SearchQuery.Has(own.Words & strayNumbers, i))).ToUpperInvariant();
        return AddressMatch.Join(", ", [.. parts.Where(part => IsNeeded(part.Words)).Select(part => part.Text), beside]);
    }

    private IEnumerable<AddressMatch> Places(string text, Point near, int limit)
    {
        if (_exits.Find(text, near, out string? road) is [_, ..] exits)
        {
            return exits;
        }

        // The road is nearer the mark than anything that has "Junction" in its name.
        if (road is not null
            && _addresses.Find(SearchQuery.Of(road), near, limit) is [{ Entry.Kind: MapEntries.Street }, ..] pieces)
        {
            return pieces.Where(fit => fit.Entry.Kind == MapEntries.Street)
                .Select(fit => _entries.Describe(fit.Entry, isExact: false));
        }

        var query = SearchQuery.Of(text);
        AddressFit[] fits = _addresses.Find(query, near, limit);
        IEnumerable<AddressMatch> addresses = fits.Select(fit => Describe(query, fit));
        bool hasSign = JoiningSign().IsMatch(text);
        AddressMatch[] junctions = _junctions.Find(query, hasSign, near, out bool namesTwoStreets);

        // "Rose and Crown" may be a pub, even where Rose Street meets Crown Street.
        bool isPlaceFirst = fits is [{ IsExact: true, StrayWords: 0, Entry.Kind: not "bus_stop" } best, ..]
            && ((best.TitleWords | query.Fillers) == query.All || (!hasSign && best.IsWhole));

        // A district may bear a street's name, and must not make the other street's middle pass for their junction.
        return junctions is [] && !namesTwoStreets ? addresses
            : isPlaceFirst ? addresses.Take(1).Concat(junctions).Concat(addresses.Skip(1))
            : junctions.Concat(addresses.Select(match => match with { IsExact = false }));
    }

    /// <summary>A long street is met where it comes nearest to the postcode that was typed with it.</summary>
    private AddressMatch Describe(SearchQuery query, AddressFit fit)
    {
        Address entry = fit.Entry;
        if (fit.PostcodeCentre is Point centre && entry.Kind == MapEntries.Street && _entries.StrokesNamed.Contains(entry.Name))
        {
            IEnumerable<Point> points = _entries.StrokesNamed[entry.Name].SelectMany(stroke => stroke.Points);
            entry = entry with { Position = points.MinBy(point => Sphere.Metres(point, centre)), Town = "" };
        }

        return _entries.Describe(entry, fit.IsExact) with { Prefix = UnmappedIn(query, fit) };
    }

    private AddressMatch[] Positions(string text, Point near)
    {
        if (PlusCode.Find(text) is (PlusCode code, string rest))
        {
            // A short code is commonly given with its town.
            Point? town =
                _addresses.Find(SearchQuery.Of(rest), near, 1) is [{ IsExact: true } named] ? named.Entry.Position : null;
            return code.Near(town ?? (IsOnMap(near) ? near : _bounds.Middle)) is Point place
                ? [At(place, code.Text, "plus code", isExact: code.MissingDigits <= SafelyMissingDigits)]
                : [];
        }

        static string Title(Point at) =>
            FormattableString.Invariant($"{at.LatitudeE6 / 1e6:0.0#####}, {at.LongitudeE6 / 1e6:0.0#####}");
        return CoordinateText.Degrees(text) switch
        {
            (var typed, Point swapped) when IsOnMap(swapped) && !(typed is Point given && IsOnMap(given)) =>
                [At(swapped, Title(swapped), "position", isExact: false)],
            (Point typed, _) => [At(typed, Title(typed), "position", isExact: true)],
            _ when CoordinateText.BritishReference(text) is Point square && IsOnMap(square) =>
                [At(square, text.Trim().ToUpperInvariant(), "grid reference", isExact: true)],
            _ => [],
        };
    }

    private AddressMatch At(Point place, string title, string kind, bool isExact)
    {
        string house = Near(place, NearAddressMetres) is string address ? $"near {address}" : "";
        string detail = IsOnMap(place) ? AddressMatch.Join(", ", house, _entries.SettlementAt(place)) : "off the map";
        return new AddressMatch(title, detail, kind, place, isExact);
    }

    private bool IsOnMap(Point place) =>
        place.LatitudeE6 >= _bounds.South - MarginE6 && place.LatitudeE6 <= _bounds.North + MarginE6
        && place.LongitudeE6 >= _bounds.West - MarginE6 && place.LongitudeE6 <= _bounds.East + MarginE6;

    [GeneratedRegex(@"[/&@|\\]|\s([-–+]|and|at|with|et|und)\s", RegexOptions.IgnoreCase)]
    private static partial Regex JoiningSign();
}
