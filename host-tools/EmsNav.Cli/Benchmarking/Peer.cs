using System.Runtime.InteropServices;
using EmsNav.Files.Input;
using EmsNav.Roads.Routes;

namespace EmsNav.Cli.Benchmarking;

/// <summary>
/// Another router as a yardstick, in a shared library that the user supplies. The library loads its own map, and exports
/// <c>int peer_route(double from_lat, double from_lon, double to_lat, double to_lon)</c>. That snaps, searches, lists the
/// path's links and returns how many there are, or a negative number for no route.
/// </summary>
internal sealed class Peer
{
    private const string Export = "peer_route";

    private readonly RouteFunction _route;

    public Peer(string path)
    {
        if (!NativeLibrary.TryLoad(Path.GetFullPath(path), out nint library)
            || !NativeLibrary.TryGetExport(library, Export, out nint function))
        {
            throw new InputException($"{path} is not a shared library that exports {Export}.");
        }

        _route = Marshal.GetDelegateForFunctionPointer<RouteFunction>(function);
    }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int RouteFunction(double fromLatitude, double fromLongitude, double toLatitude, double toLongitude);

    public bool Route(RouteRequest trip) =>
        _route(trip.From.LatitudeE6 / 1e6, trip.From.LongitudeE6 / 1e6, trip.To.LatitudeE6 / 1e6, trip.To.LongitudeE6 / 1e6) >= 0;
}
