using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>Compares routes by their packed turns, without reading the graph.</summary>
internal static class RouteTail
{
    /// <summary>
    /// Whether a later route ends where an earlier one does, and by the same turns all the way back to its start.
    /// </summary>
    public static bool IsRestOf(Route later, Route earlier)
    {
        if (later.EndLatitudeE6 != earlier.EndLatitudeE6 || later.EndLongitudeE6 != earlier.EndLongitudeE6)
        {
            return false;
        }

        // Runs of natural turns are cut into bytes differently, so go back one turn at a time.
        byte[] laterTurns = later.Turns, earlierTurns = earlier.Turns;
        int at = earlier.TurnBytes, run = 0;
        for (int i = later.TurnBytes - 1; i >= 0; i--)
        {
            for (int left = laterTurns[i] >> 4, turn = laterTurns[i] & 15; left >= 0; left--, turn = 0)
            {
                if (run > 0 ? turn != 0 : at == 0 || turn != (earlierTurns[--at] & 15))
                {
                    return false;
                }

                run = run > 0 ? run - 1 : earlierTurns[at] >> 4;
            }
        }

        return true;
    }
}
