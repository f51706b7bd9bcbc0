using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Fleet.Search;

/// <summary>A result of a search.</summary>
/// <param name="Title">The name, or the number and street.</param>
/// <param name="Detail">The rest of the address.</param>
/// <param name="Kind">Such as <c>address</c>, <c>street</c>, <c>postcode</c> or <c>pub</c>.</param>
/// <param name="Lat">Degrees.</param>
/// <param name="Lon">Degrees.</param>
/// <param name="IsExact">
/// False if a misspelling was assumed, or the house number is not on the map and this is only its street.
/// </param>
public sealed record AddressMatch(string Title, string Detail, string Kind, double Lat, double Lon, bool IsExact);

/// <summary>Searches the map's addresses, named places, streets and postcodes. Threads may share it.</summary>
public sealed class Gazetteer
{
    /// <summary>Pieces of a street that are further apart than this are taken for different streets of one name.</summary>
    private const double SameStreetMetres = 1500;
    private const double InSettlementMetres = 5000;
    private const int MaxWords = 12;

    private readonly Address[] _entries;
    private readonly Address[] _settlements;

    /// <summary>Every word, sorted, so that those with one start are a run.</summary>
    private readonly string[] _words;

    /// <summary>For each word, the entries that have it: twice the entry's place, plus 1 if the word is in its title.</summary>
    private readonly int[][] _uses;

    internal Gazetteer(Address[] addresses, IEnumerable<Stroke> strokes)
    {
        _settlements = [.. addresses.Where(address => address.IsSettlement)];
        _entries = [.. addresses.Concat(Streets(strokes)).Concat(Postcodes(addresses))];
        Dictionary<string, List<int>> uses = [];
        Dictionary<string, List<int>[]> usesOfText = [];
        void Add(string text, int use)
        {
            if (!usesOfText.TryGetValue(text, out List<int>[]? lists))
            {
                usesOfText[text] = lists =
                    [.. SearchWords.Of(text).Select(word => uses.GetValueOrDefault(word) ?? (uses[word] = []))];
            }

            foreach (List<int> list in lists)
            {
                list.Add(use);
            }
        }

        foreach ((int i, Address entry) in _entries.Index())
        {
            int title = (2 * i) + 1, detail = 2 * i;
            Add(entry.Name, title);
            Add(entry.Number, title);
            Add(entry.Street, entry.Name == "" ? title : detail);
            Add(entry.Kind is "street" or "postcode" ? "" : entry.Kind, detail);
            Add(entry.Town, detail);
            Add(entry.Postcode, detail);
            Add((entry.Kind == "postcode" ? entry.Name : entry.Postcode).Replace(" ", ""), detail);
        }

        _words = [.. uses.Keys.Order(StringComparer.Ordinal)];
        _uses = [.. _words.Select(word => uses[word].ToArray())];
    }

    /// <summary>Reads the whole graph, which takes some seconds for a city.</summary>
    public static Gazetteer Of(GraphFile graph) =>
        new(AddressPages.Read(new RoadGraph(graph)), Stroke.AllOf(new FlatGraph(new RoadGraph(graph))));

    /// <summary>The best matches for all the words typed, in any order; of equals, those nearest a place.</summary>
    public AddressMatch[] Search(string text, Point near, int limit)
    {
        string[] words = [.. SearchWords.Of(text).Distinct().Take(MaxWords)];
        AddressMatch[] found = Search(words, near, limit, isExact: true);

        // Most maps lack most house numbers and many postcodes, and the street is the next best thing.
        return found.Length > 0 ? found : Search([.. words.Where(word => !word.Any(char.IsDigit))], near, limit, isExact: false);
    }

    /// <summary>
    /// The title of the nearest house or named place within a distance, with its street; null if there is none.
    /// </summary>
    public string? Near(Point point, double metres)
    {
        Address? nearest = null;
        foreach (Address entry in _entries)
        {
            if (Math.Abs(entry.Position.LatitudeE6 - point.LatitudeE6) * Sphere.MetresPerE6 < metres && entry.Street != ""
                && Sphere.Metres(point, entry.Position) is double distance && distance < metres)
            {
                (nearest, metres) = (entry, distance);
            }
        }

        return nearest is null ? null : Join(", ", nearest.Name, Join(" ", nearest.Number, nearest.Street));
    }

    private static string Join(string separator, params string[] parts) =>
        string.Join(separator, parts.Where(part => part != "").Distinct());

    private static IEnumerable<Address> Postcodes(Address[] addresses) =>
        addresses.Where(address => address.Postcode != "").GroupBy(address => address.Postcode).Select(code =>
        {
            // The member nearest the median, which one wrongly coded house cannot drag away.
            var median = new Point(
                code.Select(a => a.Position.LatitudeE6).Order().ElementAt(code.Count() / 2),
                code.Select(a => a.Position.LongitudeE6).Order().ElementAt(code.Count() / 2));
            Point middle = code.MinBy(a => Sphere.Metres(median, a.Position))!.Position;
            return new Address(code.Key, "postcode", "", "", "", "", middle);
        });

    private IEnumerable<Address> Streets(IEnumerable<Stroke> strokes)
    {
        IEnumerable<Stroke> named = strokes.Where(stroke => stroke.Name != "" || stroke.Ref != "");
        foreach (IGrouping<string, Stroke> street in named.GroupBy(stroke => stroke.Name == "" ? stroke.Ref : stroke.Name))
        {
            List<Point> middles = [];
            foreach (Stroke stroke in street.OrderByDescending(stroke => stroke.Points.Length))
            {
                Point[] points = stroke.Points;
                Point middle = Sphere.Between(points[(points.Length / 2) - 1], points[points.Length / 2], 0.5);
                if (!middles.Exists(other => Sphere.Metres(other, middle) < SameStreetMetres))
                {
                    middles.Add(middle);
                    string town = Join(", ", stroke.Name == "" ? "" : stroke.Ref, SettlementAt(middle));
                    yield return new Address(street.Key, "street", "", "", "", town, middle);
                }
            }
        }
    }

    private string SettlementAt(Point point) => _settlements
        .Where(place => Math.Abs(place.Position.LatitudeE6 - point.LatitudeE6) * Sphere.MetresPerE6 < InSettlementMetres)
        .Select(place => (place.Name, Metres: Sphere.Metres(point, place.Position)))
        .Append((Name: "", Metres: InSettlementMetres))
        .MinBy(place => place.Metres).Name;

    private AddressMatch[] Search(string[] words, Point near, int limit, bool isExact)
    {
        // For each entry that has all the words so far, how ill they fit. The rarest word goes first, to keep it small.
        Dictionary<int, int>? faults = null;
        foreach ((int Word, int Fault)[] readings in words.Select(Readings).OrderBy(all => all.Sum(r => _uses[r.Word].Length)))
        {
            isExact &= readings is not [(_, Fault: 3), ..];
            Dictionary<int, int> next = [];
            foreach ((int word, int fault) in readings)
            {
                foreach (int use in _uses[word])
                {
                    int before = 0;
                    if (faults?.TryGetValue(use / 2, out before) != false)
                    {
                        int total = before + fault + (use % 2 == 1 ? 0 : 2);
                        next[use / 2] = Math.Min(next.GetValueOrDefault(use / 2, total), total);
                    }
                }
            }

            faults = next;
        }

        return [.. (faults ?? []).Select(found => (Entry: _entries[found.Key], Fault: found.Value))
            .OrderBy(found => (found.Fault, RankOf(found.Entry), LengthOf(found.Entry)))
            .ThenBy(found => Sphere.Metres(near, found.Entry.Position))
            .Take(limit).Select(found => Describe(found.Entry, isExact))];
    }

    private static int RankOf(Address entry) => entry switch
    {
        { Kind: "street" or "postcode" } or { IsSettlement: true } => 0,

        // These take the name of what they serve, and may be some way from it.
        { Kind: "bus_stop" or "parking" or "parking_entrance" or "fuel" } => 3,
        { Name: "" } => 2,
        _ => 1,
    };

    private static int LengthOf(Address entry) =>
        entry.Name == "" ? entry.Number.Length + entry.Street.Length : entry.Name.Length;

    /// <summary>
    /// The words that a typed one may mean: itself (0), those that it starts (1), or failing both those one slip away (3).
    /// </summary>
    private (int Word, int Fault)[] Readings(string typed)
    {
        List<(int, int)> readings = [];
        int first = Array.BinarySearch(_words, typed, StringComparer.Ordinal);
        for (int i = first < 0 ? ~first : first; i < _words.Length && _words[i].StartsWith(typed, StringComparison.Ordinal); i++)
        {
            // 12 may be 12a, but a crew must never be sent to 120 for it.
            if (i == first || !typed.All(char.IsDigit) || !char.IsDigit(_words[i][typed.Length]))
            {
                readings.Add((i, i == first ? 0 : 1));
            }
        }

        return readings.Count > 0 || typed.Length < 4 || typed.Any(char.IsDigit)
            ? [.. readings]
            : [.. _words.Index().Where(word => SearchWords.AreOneSlipApart(typed, word.Item)).Select(word => (word.Index, 3))];
    }

    private AddressMatch Describe(Address entry, bool isExact)
    {
        string house = Join(" ", entry.Number, entry.Street);
        string town = entry.Town == "" && !entry.IsSettlement ? SettlementAt(entry.Position) : entry.Town;
        return new AddressMatch(
            entry.Name == "" ? house : entry.Name, Join(", ", entry.Name == "" ? "" : house, town, entry.Postcode),
            entry.Kind == "" ? "address" : entry.Kind.Replace('_', ' '), entry.Position.LatitudeE6 / 1e6,
            entry.Position.LongitudeE6 / 1e6, isExact);
    }
}
