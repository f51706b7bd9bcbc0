using EmsNav.Compiler.Profiles;
using EmsNav.Learning.Calibration;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Timetables;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Evaluation;

/// <summary>What one metric predicted for one held-out trip.</summary>
/// <param name="Metric">Its name.</param>
/// <param name="Trip">What really happened.</param>
/// <param name="Seconds">Its ETA for the route that it would take.</param>
public sealed record Prediction(string Metric, DirectTrip Trip, double Seconds)
{
    /// <summary>The same before bias correction.</summary>
    public double? RawSeconds { get; init; }

    /// <summary>Its ETA for the route that was driven.</summary>
    public double? DrivenSeconds { get; init; }
    public Coincidence? Coincidence { get; init; }

    /// <summary>The yardstick's ETA: a least-squares line on the root of the straight-line distance.</summary>
    internal double RootSeconds { get; init; }

    /// <summary>Whether the trip ended within the likely range.</summary>
    public bool? IsInRange { get; init; }
}

/// <summary>
/// Scores every metric by cross-validation. A fold's journeys have no part in anything used to predict them: the speeds, their
/// shrinkage, the bands and the tuning come from the other folds, and the corrections from cross-validating within those.
/// </summary>
public sealed class Evaluator(MatchingMap map, Profile profile)
{
    internal const string Regression = "straight line, least squares";
    internal const string V = "v layer";

    private readonly LinkTable _links = map.Links;

    public Prediction[] Run(FleetObservations fleet, Action<string> progress)
    {
        // These learn nothing, so their routes serve every fold.
        (string Name, Forecast[] Forecasts)[] steady = [.. new (string Name, Func<int, double> Seconds)[]
        {
            ("I", link => _links.Metres(link) / (profile.UniformSpeedMph * RoadSpeeds.MetresASecondPerMph)),
            ("II", link => _links.SecondsByType(link, profile.SpeedsMph, profile.JunctionSeconds)),
            ("SEV", link => _links.SevSeconds(link, profile)),
        }.AsParallel().AsOrdered().Select(metric =>
            (metric.Name, new Forecaster(map, profile).Forecast(Method.Steady(_links, metric.Seconds), fleet.Trips)))];
        HashSet<DirectTrip> routable = [.. steady[0].Forecasts.Select(forecast => forecast.Trip)];
        int done = 0;
        return fleet.CrossValidate((training, all) =>
        {
            DirectTrip[] trips = [.. all.Where(routable.Contains)];
            HashSet<DirectTrip> heldOut = [.. trips];
            Prediction[] outcomes =
            [
                .. ByDistance([.. training.Trips.Where(routable.Contains)], trips),
                .. steady.SelectMany(metric => Corrected(
                    metric.Name,
                    [.. metric.Forecasts.Where(forecast => !heldOut.Contains(forecast.Trip))],
                    metric.Forecasts.Where(forecast => heldOut.Contains(forecast.Trip)))),
                .. Learned(training, trips),
            ];
            progress($"Scored fold {Interlocked.Increment(ref done)} of {FleetObservations.Folds}");
            var root = Line.LeastSquares(
                [.. training.Trips.Where(routable.Contains).Select(trip => (Math.Sqrt(trip.StraightMetres), trip.Leg.Seconds))]);
            return outcomes.Select(outcome => outcome with { RootSeconds = root.At(Math.Sqrt(outcome.Trip.StraightMetres)) });
        });
    }

    private static IEnumerable<Prediction> ByDistance(DirectTrip[] training, DirectTrip[] trips)
    {
        (double, double)[] points = [.. training.Select(trip => (trip.StraightMetres, trip.Leg.Seconds))];
        (string Name, Line Line)[] lines =
            [(Regression, Line.LeastSquares(points)), ("straight line, least absolute", Line.LeastAbsolute(points))];
        return lines.SelectMany(fit => trips.Select(trip => new Prediction(fit.Name, trip, fit.Line.At(trip.StraightMetres))));
    }

    private static Line DrivenLine(Forecast[] training) =>
        Line.LeastAbsolute([.. training.Select(forecast => (forecast.Driven.Seconds, forecast.Trip.Leg.Seconds))]);

    /// <summary>Gives a metric the corrections that would have been best on the training trips.</summary>
    private static IEnumerable<Prediction> Corrected(string name, Forecast[] training, IEnumerable<Forecast> forecasts)
    {
        var predicted = Line.LeastAbsolute(
            [.. training.Select(forecast => (forecast.Predicted.Seconds, forecast.Trip.Leg.Seconds))]);
        Line driven = DrivenLine(training);
        return forecasts.Select(forecast => new Prediction(name, forecast.Trip, predicted.At(forecast.Predicted.Seconds))
        {
            RawSeconds = forecast.Predicted.Seconds,
            DrivenSeconds = driven.At(forecast.Driven.Seconds),
            Coincidence = forecast.Coincidence,
        });
    }

    /// <summary>Gives a layer the correction that 'emsnav learn' would have fitted, and the best one for driven routes.</summary>
    private static IEnumerable<Prediction> AsCompiled(string name, EtaCorrection eta, Line driven, Forecast[] forecasts) =>
        forecasts.Select(forecast =>
    {
        (double seconds, double earliest, double latest) = eta.Of(forecast.Predicted);
        return new Prediction(name, forecast.Trip, seconds)
        {
            RawSeconds = forecast.Predicted.Seconds,
            DrivenSeconds = driven.At(forecast.Driven.Seconds),
            Coincidence = forecast.Coincidence,
            IsInRange = forecast.Trip.Leg.Seconds >= earliest && forecast.Trip.Leg.Seconds <= latest,
        };
    });

    private (string Name, Method Method)[] Paper(SpeedRecords records)
    {
        var metrics = new PaperMetrics(_links, records, profile);
        return [("III", Method.Of(metrics.Three)), ("IV", Method.Of(metrics.Four)), ("V", Method.Of(metrics.Five))];
    }

    private IEnumerable<Prediction> Learned(FleetObservations training, DirectTrip[] trips)
    {
        var forecaster = new Forecaster(map, profile);
        SpeedRecords records = training.Records();
        ILookup<string, Forecast> inner = training.CrossValidate((others, held) =>
        {
            var own = new Forecaster(map, profile);
            return Paper(others.Records())
                .SelectMany(metric => own.Forecast(metric.Method, held).Select(forecast => (metric.Name, forecast)));
        }).ToLookup(result => result.Name, result => result.forecast);

        var model = new SpeedModel(_links, records, profile);
        var bands = Bands.Of(_links, records, model.Seconds, Bands.DefaultCount(_links));
        Forecast[] practice = EtaFit.HeldOut(map, profile, training);
        (EtaCorrection eta, Line driven) = (EtaFit.Of(practice) ?? new(), DrivenLine(practice));
        Method banded = Method.Of(model) with
        {
            MaxMetresASecond = double.PositiveInfinity,
            Weight = (link, slot) => bands.Mean(bands.BandOf[slot], member => model.Seconds(link, member)),
            WeightsOf = slot => bands.BandOf[slot],
        };
        Method hybrid = Method.Of(_links, MetricTuner.Tune(map, profile, training.Trips).Metric) with
        {
            Seconds = model.Seconds,
            Spread = model.Spread,
        };
        return
        [
            .. Paper(records)
                .SelectMany(metric => Corrected(metric.Name, [.. inner[metric.Name]], forecaster.Forecast(metric.Method, trips))),
            .. AsCompiled(V, eta, driven, forecaster.Forecast(banded, trips)),
            .. AsCompiled("hybrid layer", eta, driven, forecaster.Forecast(hybrid, trips)),
        ];
    }
}
