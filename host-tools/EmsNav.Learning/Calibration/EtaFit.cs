using EmsNav.Compiler.Profiles;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.LinkModel;
using MathNet.Numerics.Statistics;

namespace EmsNav.Learning.Calibration;

/// <summary>Fits the correction that turns summed link times into an ETA, and the range about it.</summary>
public static class EtaFit
{
    /// <summary>Fewer trips than this fit nothing.</summary>
    public const int MinTrips = 30;

    /// <summary>The likely range leaves out this share of arrivals at each end.</summary>
    private const double Tail = 0.1;

    /// <summary>The speeds say that the way a crew took is this many times slower than the route.</summary>
    private const double KnownDetour = 1.5;

    /// <summary>Forecasts each of the sample's trips from speeds learned without it.</summary>
    public static Forecast[] HeldOut(MatchingMap map, Profile profile, FleetObservations fleet) =>
        fleet.CrossValidate((others, trips) =>
            new Forecaster(map, profile).Forecast(Method.Of(new SpeedModel(map.Links, others.Records(), profile)), trips));

    /// <summary>Null for too few forecasts, which must be of trips that the speeds were not learned from.</summary>
    public static EtaCorrection? Of(Forecast[] forecasts)
    {
        if (forecasts.Length < MinTrips)
        {
            return null;
        }

        // Crews do not always follow the route, and the ETA must hold all the same. But one that sat in a jam which the route
        // would have avoided shows what the route saves, not that its roads are slow, so it is set against the roads that it
        // took.
        static double Summed(Forecast forecast) => forecast.Driven.Seconds > KnownDetour * forecast.Predicted.Seconds
            ? forecast.Driven.Seconds
            : forecast.Predicted.Seconds;

        // At this price, about the noise in the sum's slope, trips that are all of one length fit no offset.
        var line = Line.LeastAbsolute(
            [.. forecasts.Select(forecast => (Summed(forecast), forecast.Trip.Leg.Seconds))], Math.Sqrt(forecasts.Length) / 2);
        var eta = new EtaCorrection
        {
            Factor = Math.Round(Math.Clamp(line.Factor, EtaCorrection.MinFactor, EtaCorrection.MaxFactor), 4),
            OffsetSeconds = Math.Clamp(line.OffsetSeconds, -EtaCorrection.MaxOffsetSeconds, EtaCorrection.MaxOffsetSeconds),
        };
        double[] lateness = [.. forecasts.Select(each =>
            (each.Trip.Leg.Seconds - eta.Seconds(each.Predicted.Seconds)) / (eta.Factor * each.Predicted.SpreadSeconds))];
        static double Bounded(double spreads) => Math.Round(Math.Clamp(spreads, 0, EtaCorrection.MaxSpreads), 3);
        return eta with { EarlySpreads = Bounded(-lateness.Quantile(Tail)), LateSpreads = Bounded(lateness.Quantile(1 - Tail)) };
    }

    /// <summary>The ETA of a route and its likely range, as the unit works them out.</summary>
    internal static (double Seconds, double Earliest, double Latest) Of(this EtaCorrection eta, RouteSums sums)
    {
        double seconds = eta.Seconds(sums.Seconds), spread = eta.Factor * sums.SpreadSeconds;
        return (seconds, Math.Max(0, seconds - (eta.EarlySpreads * spread)), seconds + (eta.LateSpreads * spread));
    }
}
