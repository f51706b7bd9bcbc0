using EmsNav.Core.Graph;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Speeds;

/// <summary>
/// How many of the links of a road type have any speed: by matching, and by snapping each record to its nearest link.
/// </summary>
/// <param name="RoadType">Its name.</param>
/// <param name="Links">Those open to blue lights.</param>
/// <param name="Matched">Those with a matched pass.</param>
/// <param name="Snapped">Those nearest to a moving record.</param>
/// <param name="Mph">The distance of all matched passes over their time.</param>
public sealed record SpeedCoverage(string RoadType, int Links, int Matched, int Snapped, double? Mph)
{
    private static readonly string[] Names =
    [
        "Motorway", "A road", "B road", "Minor road", "Local street", "Private, public access", "Private, restricted", "Alley",
        "Pedestrianised",
    ];

    public static string NameOf(RoadType type) => Names[(int)type];

    /// <summary>Each road type that the map has, then all together.</summary>
    public static SpeedCoverage[] Of(LinkTable links, SpeedRecords records)
    {
        SpeedCoverage Counted(string name, int[] group)
        {
            double Total(Func<SlotSums, float> part) =>
                group.Sum(link => (double)links.Metres(link) * records.Of(link).Sum(part));
            int Having(Func<SlotSums, bool> test) => group.Count(link => records.Of(link).Any(test));
            return new SpeedCoverage(
                name, group.Length, Having(sums => sums.Passes > 0), Having(sums => sums.Spots > 0),
                Total(sums => sums.Paces) is > 0 and double seconds
                    ? Math.Round(Total(sums => sums.Passes) / seconds / Compiler.Profiles.RoadSpeeds.MetresASecondPerMph, 1)
                    : null);
        }

        int[] open = [.. Enumerable.Range(0, links.Count).Where(links.IsOpen)];
        IEnumerable<IGrouping<RoadType, int>> types = open.GroupBy(links.Type).OrderBy(type => type.Key);
        return [.. types.Select(type => Counted(NameOf(type.Key), [.. type])), Counted("All", open)];
    }
}
