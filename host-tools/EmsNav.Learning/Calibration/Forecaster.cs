using EmsNav.Compiler.Profiles;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Calibration;

/// <summary>A way of predicting trips.</summary>
/// <param name="Weight">What it chooses routes by.</param>
/// <param name="Seconds">What it times them by.</param>
internal sealed record Method(LinkSeconds Weight, LinkSeconds Seconds)
{
    /// <summary>A link's standard deviation as a share of its time.</summary>
    public Func<int, double> Spread { get; init; } = _ => 0;

    /// <summary>Slots that give the same number here have the same weights.</summary>
    public Func<int, int> WeightsOf { get; init; } = slot => slot;
    public double MaxMetresASecond { get; init; } = double.PositiveInfinity;

    public static Method Of(LinkSeconds seconds) => new(seconds, seconds);

    public static Method Of(SpeedModel model) =>
        Of(model.Seconds) with { Spread = model.Spread, MaxMetresASecond = SpeedModel.MaxMetresASecond };

    /// <summary>One whose times are the same at every hour.</summary>
    public static Method Steady(LinkTable links, Func<int, double> secondsOf)
    {
        double[] seconds = [.. Enumerable.Range(0, links.Count).Select(secondsOf)];
        return Of((link, _) => seconds[link]) with
        {
            WeightsOf = _ => 0,
            MaxMetresASecond = Enumerable.Range(0, links.Count).Max(link => links.Metres(link) / seconds[link]),
        };
    }

    public static Method Of(LinkTable links, HybridMetric metric) =>
        Steady(links, link => links.SecondsByType(link, metric.SpeedsMph, metric.JunctionSeconds));
}

/// <summary>The sums of the link times of a route, and of their standard deviations, before any correction.</summary>
public readonly record struct RouteSums(double Seconds, double SpreadSeconds);

/// <summary>What a method says of a trip: of the route that it would take, and of the one that was driven.</summary>
public sealed record Forecast(DirectTrip Trip, Stretch[] Route, RouteSums Predicted, RouteSums Driven, Coincidence Coincidence);

/// <summary>Runs methods over trips. For one thread at a time.</summary>
internal sealed class Forecaster(MatchingMap map, Profile profile)
{
    private readonly TripRouter _router = new(map, profile.UTurnSeconds);

    /// <summary>In the trips' order. Those with no legal route are left out; they are the same for every method.</summary>
    public Forecast[] Forecast(Method method, IEnumerable<DirectTrip> trips)
    {
        List<(int Index, Forecast Forecast)> forecasts = [];
        foreach (IGrouping<int, (int Index, DirectTrip Trip)> group in trips.Index()
            .GroupBy(trip => method.WeightsOf(trip.Item.Slot)))
        {
            int slot = group.First().Trip.Slot;
            _router.Use(link => method.Weight(link, slot), method.MaxMetresASecond);
            foreach ((int index, DirectTrip trip) in group)
            {
                if (_router.Route(trip.Leg) is { } route)
                {
                    RouteSums driven = Sum(method, trip.Leg.Passes.Select(pass => pass.Stretch), trip.Slot);
                    forecasts.Add((index,
                        new Forecast(trip, route, Sum(method, route, trip.Slot), driven, Coincidence.Of(trip.Leg, route))));
                }
            }
        }

        return [.. forecasts.OrderBy(forecast => forecast.Index).Select(forecast => forecast.Forecast)];
    }

    private RouteSums Sum(Method method, IEnumerable<Stretch> route, int slot)
    {
        (double total, double spread, int before) = (0, 0, -1);
        foreach (Stretch stretch in route)
        {
            double seconds = method.Seconds(stretch.Link, slot) * stretch.Metres / map.Links.Metres(stretch.Link);
            total += seconds + (stretch.Link == (before ^ 1) ? profile.UTurnSeconds : 0);
            (spread, before) = (spread + (seconds * method.Spread(stretch.Link)), stretch.Link);
        }

        return new RouteSums(total, spread);
    }
}
