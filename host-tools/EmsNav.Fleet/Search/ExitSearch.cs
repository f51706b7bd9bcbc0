using System.Text.RegularExpressions;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Routes;

namespace EmsNav.Fleet.Search;

/// <summary>Finds a motorway's junction by its number, as in "M4 J28" or "I-95 exit 59 northbound".</summary>
internal sealed partial class ExitSearch(MotorwayExit[] exits, MapEntries entries)
{
    /// <summary>A junction has an exit on each carriageway. Those for a direction that is named come first.</summary>
    /// <param name="text">What was typed.</param>
    /// <param name="near">Of equals, the nearest to this comes first.</param>
    /// <param name="road">If the text is a road's number and a junction's, the former, whether or not the map has them.</param>
    public AddressMatch[] Find(string text, Point near, out string? road)
    {
        string plain = string.Join(' ', SearchWords.Of(text));
        int? heading = Direction().Match(plain) is { Success: true } way ? 90 * "nesw".IndexOf(way.Value[0]) : null;
        plain = Direction().Replace(plain, " ").Trim();
        Match junction = Junction().Match(plain);
        road = junction.Success && RoadNumber().Match(plain.Remove(junction.Index, junction.Length)) is { Success: true } named
            ? named.Value
            : null;
        junction = junction.Success ? junction : BareNumber().Match(plain);
        if (!junction.Success)
        {
            return [];
        }

        string number = junction.Groups["number"].Value, rest = plain.Remove(junction.Index, junction.Length);
        string? roadNumber = RoadNumber().Match(rest) is { Success: true } typed ? typed.Value.Replace(" ", "") : null;
        string[] words = [.. SearchWords.Of(rest).Where(word => !SearchQuery.IsFiller(word))];
        bool IsOnRoad(MotorwayExit exit) => roadNumber is null
            ? words.All(SearchWords.Of($"{exit.RoadName} {exit.Name} motorway").Contains)
            : SearchWords.RoadNumbers(exit.Road).Contains(roadNumber);

        // Junction 11 may be mapped only as 11A and 11B.
        int Misfit(MotorwayExit exit) => SearchWords.Of(exit.Number) is var mapped && mapped.Contains(number) ? 0
            : mapped.Any(each => each.Length == number.Length + 1 && each.StartsWith(number, StringComparison.Ordinal)
                && char.IsLetter(each[^1])) ? 1
            : 2;

        // In "M4 J27-28" the place is somewhere between two junctions, and the crew must be told that.
        bool isStretch = Junction().IsMatch(rest) || NextNumber().IsMatch(plain.AsSpan(junction.Index + junction.Length));
        return [.. exits.Where(exit => Misfit(exit) < 2 && IsOnRoad(exit)).OrderBy(Misfit)
            .ThenBy(exit => heading is int degrees ? Math.Abs(Sphere.Turn(degrees, exit.HeadingDegrees)) : 0)
            .ThenBy(exit => Sphere.Metres(near, exit.Position))
            .Select(exit => Describe(exit, Misfit(exit) == 0 && !isStretch) with { Prefix = isStretch ? text.Trim() : "" })];
    }

    private AddressMatch Describe(MotorwayExit exit, bool isExact) => new(
        AddressMatch.Join(" ", exit.Road == "" ? exit.RoadName : exit.Road.Split(';')[0], $"J{exit.Number}"),
        AddressMatch.Join(
            ", ", exit.Name == "" ? entries.SettlementAt(exit.Position) : exit.Name,
            $"exit heading {Phrases.CompassOf(exit.HeadingDegrees)}"),
        "motorway junction", exit.Position, isExact);

    [GeneratedRegex(@"(?<![a-z])(j|jn|jnc|jcn|jct|jctn|jun|junc|junct|junction|exit|sortie|ausfahrt|uscita|salida|saida|afrit)"
        + @" ?(no |number )?(?<number>\d+[a-z]?)\b")]
    private static partial Regex Junction();

    [GeneratedRegex(@"(?<=^[a-z]{1,2} ?\d+( ?m)? )(?<number>\d+[a-z]?)$")]
    private static partial Regex BareNumber();

    [GeneratedRegex(@"^ (to |and )?\d")]
    private static partial Regex NextNumber();

    /// <summary>Such as M4, A48(M), A 8 and I-95, once they are plain words.</summary>
    [GeneratedRegex(@"\b([a-z]{1,3}\d+|(?!of|on|at|in)[a-z]{1,2} \d+)( ?m)?\b")]
    private static partial Regex RoadNumber();

    [GeneratedRegex(@"\b((north|east|south|west) ?(bound)?|[nesw] ?b)\b")]
    private static partial Regex Direction();
}
