using EmsNav.Learning.Matching;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Calibration;

/// <summary>
/// The share of a driven route's links that a predicted route has: overall, and in each quarter of the driven length.
/// </summary>
/// <remarks>A quarter that lies wholly inside one link takes that link's word.</remarks>
public sealed record Coincidence(double Overall, double[] Quarters)
{
    internal static Coincidence Of(MatchedLeg driven, Stretch[] predicted)
    {
        HashSet<int> links = [.. predicted.Select(stretch => stretch.Link)];
        var quarters = new (int Shared, int All)[4];
        double quarter = driven.Metres / 4, along = 0;
        foreach (TimedPass pass in driven.Passes)
        {
            for (int i = (int)(along / quarter); i < 4 && i * quarter < along + pass.Stretch.Metres; i++)
            {
                quarters[i] = (quarters[i].Shared + (links.Contains(pass.Stretch.Link) ? 1 : 0), quarters[i].All + 1);
            }

            along += pass.Stretch.Metres;
        }

        return new Coincidence(
            driven.Passes.Average(pass => links.Contains(pass.Stretch.Link) ? 1.0 : 0),
            [.. quarters.Select(count => (double)count.Shared / Math.Max(1, count.All))]);
    }
}
