using EmsNav.Core.Timing;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Timetables;

/// <summary>
/// The slots of the week sorted into a few bands that route alike, by k-means. Slowing every road equally changes no route, so
/// slots are compared after dividing by their scale; and a band is added only while some slot is far from its own.
/// </summary>
public sealed class Bands
{
    public const int MaxCount = 16;

    /// <summary>A slot whose link times are within this share of its band's, as a root mean square, needs no other.</summary>
    private const double Tolerance = 0.02;
    private const int SampleLinks = 1500;

    private readonly int[][] _members;

    private Bands(int[] groupOfSlot, double[] logScales)
    {
        _members = [.. Enumerable.Range(0, Week.Slots).GroupBy(slot => groupOfSlot[slot]).OrderByDescending(band => band.Count())
            .Select(band => band.ToArray())];
        foreach ((int band, int[] slots) in _members.Index())
        {
            double mean = slots.Average(slot => logScales[slot]);
            Array.ForEach(slots, slot => (BandOf[slot], ScaleOf[slot]) = (band, Math.Exp(logScales[slot] - mean)));
        }
    }

    /// <summary>The band of most slots is the first.</summary>
    public int Count => _members.Length;
    public int[] BandOf { get; } = new int[Week.Slots];

    /// <summary>How much slower each slot is than its band.</summary>
    public double[] ScaleOf { get; } = new double[Week.Slots];

    /// <summary>Each band costs a hierarchy, so a large network gets fewer unless the user asks.</summary>
    public static int DefaultCount(LinkTable links) => links.Count > 250_000 ? 4 : 8;

    internal static Bands Of(LinkTable links, SpeedRecords records, LinkSeconds seconds, int maxCount)
    {
        // Half the weight goes to where the fleet spends its time, and half to the roads that it might take instead.
        int[] sample = [.. Spaced(links, link => links.Metres(link) * records.Of(link).Sum(sums => sums.Paces)),
            .. Spaced(links, links.Metres)];
        double[] logScales = new double[Week.Slots];
        double[][] shapes = new double[Week.Slots][];
        for (int slot = 0; slot < Week.Slots; slot++)
        {
            double[] logs = [.. sample.Select(link => Math.Log(seconds(link, slot)))];
            double mean = logScales[slot] = logs.DefaultIfEmpty().Average();
            shapes[slot] = Array.ConvertAll(logs, log => log - mean);
        }

        int[] groups = new int[Week.Slots];
        List<double[]> centres = Centres(shapes, groups);
        for (int count = 1; count < maxCount; count++)
        {
            double[] errors = [.. shapes.Select((shape, slot) => Distance(shape, centres[groups[slot]]))];
            int[] far = [.. Enumerable.Range(0, Week.Slots).Where(slot => errors[slot] > Tolerance * Tolerance * sample.Length)];
            if (far.Length == 0)
            {
                break;
            }

            // The new band starts from the slot that would take the most error off the others.
            int seed = far.OrderByDescending(slot => errors[slot]).Where((_, rank) => rank < 8 || rank % 8 == 0)
                .MaxBy(slot => far.Sum(other => Math.Max(0, errors[other] - Distance(shapes[other], shapes[slot]))));
            centres.Add(shapes[seed]);
            for (int round = 0; round < 4; round++)
            {
                int[] nearest = [.. shapes.Select(shape => centres.Index().MinBy(centre => Distance(shape, centre.Item)).Index)];
                int[] used = [.. nearest.Distinct()];
                groups = Array.ConvertAll(nearest, centre => Array.IndexOf(used, centre));
                centres = Centres(shapes, groups);
            }
        }

        return new Bands(groups, logScales);
    }

    /// <summary>A link's mean time over the slots of a band.</summary>
    internal double Mean(int band, Func<int, double> secondsInSlot)
    {
        double sum = 0;
        foreach (int slot in _members[band])
        {
            sum += secondsInSlot(slot) / ScaleOf[slot];
        }

        return sum / _members[band].Length;
    }

    /// <summary>Open links at even steps through their total weight, so that a heavy one may come several times.</summary>
    private static IEnumerable<int> Spaced(LinkTable links, Func<int, float> weightOf)
    {
        int[] open = [.. Enumerable.Range(0, links.Count).Where(links.IsOpen)];
        double step = open.Sum(link => (double)weightOf(link)) / SampleLinks, next = step / 2;
        foreach (int link in step > 0 ? open : [])
        {
            for (next -= weightOf(link); next < 0; next += step)
            {
                yield return link;
            }
        }
    }

    private static List<double[]> Centres(double[][] shapes, int[] groups) =>
        [.. Enumerable.Range(0, groups.Max() + 1).Select(group =>
    {
        double[][] members = [.. shapes.Where((_, slot) => groups[slot] == group)];
        double[] centre = new double[shapes[0].Length];
        foreach (double[] member in members)
        {
            for (int i = 0; i < centre.Length; i++)
            {
                centre[i] += member[i] / members.Length;
            }
        }

        return centre;
    })];

    private static double Distance(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }
}
