using EmsNav.Bench;
using EmsNav.Compiler.Routes;

namespace EmsNav.Simulator.Metering.Benchmark;

/// <summary>Puts a desktop <see cref="Trip"/> to device code.</summary>
internal static class TripQuery
{
    public static void Ask(this Query query, Trip trip) =>
        query.Ask(trip.From.LatitudeE6, trip.From.LongitudeE6, trip.HeadingDegrees, trip.To.LatitudeE6, trip.To.LongitudeE6);
}
