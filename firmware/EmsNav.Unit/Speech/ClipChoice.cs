using EmsNav.Core.Guidance;

namespace EmsNav.Unit.Speech;

/// <summary>Chooses the clip for a manoeuvre, a distance or lanes; <see cref="Clip.None"/> if none fits.</summary>
internal static class ClipChoice
{
    /// <summary>20 m to 3 km, and then 20 yards to 2 miles.</summary>
    public static readonly short[] DistanceMetres =
    [
        20, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300, 400, 500, 600, 800, 1000, 1500, 2000, 3000,
        18, 27, 37, 46, 55, 73, 91, 110, 137, 183, 229, 274, 366, 457, 549, 805, 1207, 1609, 2414, 3219,
    ];

    private const int NearestMetres = 16;
    private const int FarthestMetres = 3500;
    private const int ManyLanes = 4;

    public static int OfTurn(Instruction instruction)
    {
        TurnDirection direction = instruction.Direction;
        int side = direction == TurnDirection.Straight ? 0 : direction < TurnDirection.UTurn ? 1 : 2;
        return instruction.Type switch
        {
            ManoeuvreType.Arrive => Clip.Arrivals + side,
            ManoeuvreType.Roundabout =>
                Clip.RoundaboutExits + (instruction.Exit <= Clip.MaxRoundaboutExit ? instruction.Exit : 0),
            ManoeuvreType.ExitRoundabout => Clip.LeaveRoundabout,
            _ when direction == TurnDirection.UTurn => Clip.TurnRound,
            ManoeuvreType.Fork => Clip.Forks + side,
            ManoeuvreType.Merge => Clip.Merges + side,
            ManoeuvreType.OnRamp or ManoeuvreType.OffRamp => Clip.SlipRoads + side,
            _ => Clip.Turns + (int)direction,
        };
    }

    /// <summary>The nearest distance that has a clip.</summary>
    public static int OfDistance(int metres, bool usesMiles)
    {
        int at = usesMiles ? Clip.DistancesOfSystem : 0, last = at + Clip.DistancesOfSystem - 1;
        while (at < last && 2 * metres > DistanceMetres[at] + DistanceMetres[at + 1])
        {
            at++;
        }

        return metres is < NearestMetres or > FarthestMetres ? Clip.None : Clip.Distances + at;
    }

    /// <summary>Lanes that are not side by side, or are hard to name, are left to the screen.</summary>
    public static int OfLanes(TurnNote note)
    {
        if (note.LaneCount == 0 || !note.HasLaneChoice)
        {
            return Clip.None;
        }

        int lanes = note.LanesToUse, toLeft = 0, count = 0;
        for (; (lanes & 1) == 0; lanes >>= 1)
        {
            toLeft++;
        }

        for (; (lanes & 1) == 1; lanes >>= 1)
        {
            count++;
        }

        int toRight = note.LaneCount - toLeft - count;
        int more = (count < ManyLanes ? count : ManyLanes) - 1;
        return lanes != 0 ? Clip.None
            : toLeft == 0 ? Clip.LeftLanes + more
            : toRight == 0 ? Clip.RightLanes + more
            : toLeft == toRight ? Clip.MiddleLanes + (count > 1 ? 1 : 0)
            : count > 1 ? Clip.None
            : toLeft == 1 ? Clip.SecondLaneFromLeft
            : toRight == 1 ? Clip.SecondLaneFromRight
            : Clip.None;
    }
}
