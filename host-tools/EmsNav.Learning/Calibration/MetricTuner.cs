using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace EmsNav.Learning.Calibration;

/// <summary>
/// Metric II tuned to choose the routes that crews do, with its mean coincidence on the tuning trips before and after.
/// </summary>
public sealed record Tuning(HybridMetric Metric, int Trips, double Before, double After);

/// <summary>
/// Tunes the nine speeds and the junction delay by Nelder-Mead. Routing every trip at each of its thousands of steps would take
/// hours, so it chooses among the routes found so far; each optimum is then routed in earnest, which scores it and adds routes.
/// </summary>
public sealed class MetricTuner
{
    /// <summary>As in the paper: about 200 routes, and speeds within 20 mph of the start.</summary>
    private const int MaxTrips = 200;
    private const double LeewayMph = 20;
    private const double MaxJunctionSeconds = 20;
    private const int Explorations = 4;
    private const int Rounds = 8;
    private const int Types = (int)RoadType.Pedestrianised + 1;

    private readonly LinkTable _links;
    private readonly Forecaster _forecaster;
    private readonly double[] _start;

    /// <summary>
    /// Each trip's routes: their miles-an-hour-seconds on each road type, then their junctions; and their coincidence.
    /// </summary>
    private readonly Dictionary<DirectTrip, List<(double[] Amounts, double Coincidence)>> _routes;

    private MetricTuner(MatchingMap map, Profile profile, IEnumerable<DirectTrip> trips)
    {
        (_links, _forecaster) = (map.Links, new Forecaster(map, profile));
        _start = [.. Enum.GetValues<RoadType>().Select(profile.SpeedsMph.Of), profile.JunctionSeconds];
        _routes = trips.Take(MaxTrips).ToDictionary(trip => trip, _ => new List<(double[], double)>());
    }

    public static Tuning Tune(MatchingMap map, Profile profile, IEnumerable<DirectTrip> trips) =>
        new MetricTuner(map, profile, trips).Tune();

    private static HybridMetric MetricOf(double[] values) => new()
    {
        SpeedsMph = RoadSpeeds.From(values),
        JunctionSeconds = values[Types],
    };

    private Tuning Tune()
    {
        var random = new Random(1);
        (double[] Values, double Score) best = (_start, Route(_start));
        double before = best.Score;
        for (int round = 0; round < Explorations + Rounds && before > 0; round++)
        {
            double[] values = round < Explorations
                ? Bounded(_start.Select(value => value * Math.Pow(2, (2 * random.NextDouble()) - 1)))
                : Search(best.Values, random);
            best = Route(values) is double score && score > best.Score ? (values, score) : best;
        }

        return new Tuning(MetricOf(best.Values), _routes.Count(trip => trip.Value.Count > 0), before, best.Score);
    }

    private double[] Bounded(IEnumerable<double> values) => [.. values.Select((value, i) => Math.Round(
        i == Types ? Math.Clamp(value, 0, MaxJunctionSeconds)
            : Math.Clamp(value, Math.Max(1, _start[i] - LeewayMph), Math.Min(150, _start[i] + LeewayMph)),
        2))];

    private double[] Search(double[] from, Random random)
    {
        (double[] Values, double Score) best = (from, double.NegativeInfinity);
        double Loss(Vector<double> point)
        {
            double[] values = Bounded(point);

            // Of values that choose the same routes, the nearest to the start: a speed that the trips say nothing of stays.
            double distance = values.Zip(_start, (value, start) => Math.Abs(Math.Log((value + 1) / (start + 1)))).Sum();
            double score = Choose(values) - (1e-3 * distance);
            best = score > best.Score ? (values, score) : best;
            return -score;
        }

        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Loss),
                Vector<double>.Build.DenseOfArray([.. from]),
                Vector<double>.Build.Dense(from.Length, i => (from[i] + 1) * (random.Next(2) == 0 ? -0.3 : 0.4)),
                convergenceTolerance: 1e-5,
                maximumIterations: 600);
        }
        catch (MaximumIterationsException)
        {
            // Coincidence moves in steps, so the simplex may never settle; the best point that it tried serves as well.
        }

        return best.Values;
    }

    /// <summary>The mean coincidence if each trip takes the quickest of its known routes.</summary>
    private double Choose(double[] values)
    {
        double[] rates = [.. values.Select((value, i) => i == Types ? value : 1 / value)];
        double Seconds(double[] amounts)
        {
            double seconds = 0;
            for (int i = 0; i < rates.Length; i++)
            {
                seconds += amounts[i] * rates[i];
            }

            return seconds;
        }

        return _routes.Values.Where(routes => routes.Count > 0)
            .Average(routes => routes.MinBy(route => Seconds(route.Amounts)).Coincidence);
    }

    /// <summary>The true mean coincidence.</summary>
    private double Route(double[] values)
    {
        Forecast[] forecasts = _forecaster.Forecast(Method.Of(_links, MetricOf(values)), _routes.Keys);
        foreach (Forecast forecast in forecasts)
        {
            double[] amounts = new double[Types + 1];
            foreach (Stretch stretch in forecast.Route)
            {
                amounts[(int)_links.Type(stretch.Link)] += stretch.Metres / RoadSpeeds.MetresASecondPerMph;
                amounts[Types] += _links.EndsAtJunction(stretch.Link) ? stretch.Metres / _links.Metres(stretch.Link) : 0;
            }

            if (!_routes[forecast.Trip].Exists(known => known.Amounts.SequenceEqual(amounts)))
            {
                _routes[forecast.Trip].Add((amounts, forecast.Coincidence.Overall));
            }
        }

        return forecasts.Select(forecast => forecast.Coincidence.Overall).DefaultIfEmpty().Average();
    }
}
