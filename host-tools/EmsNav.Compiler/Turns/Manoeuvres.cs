using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;

namespace EmsNav.Compiler.Turns;

/// <summary>Decides what to tell the driver at each turn, from the shape of the junction as the driver sees it.</summary>
/// <remarks>Turn bans play no part: an arm that is there to see can be taken by mistake.</remarks>
internal sealed class Manoeuvres(Links links, TurnRules rules)
{
    /// <summary>An arm within this angle of straight on is "ahead".</summary>
    private const int AheadDegrees = 45;

    /// <summary>An arm is plainly the straighter if it bends this much less than the other.</summary>
    private const int PlainlyStraighterDegrees = 25;

    /// <summary>The <see cref="ManoeuvreCode"/> of the turn from one link on to another.</summary>
    public byte CodeOf(int from, int to)
    {
        int junction = links.Head(from);
        int angle = links.TurnDegrees(from, to);
        if (links.Road(from).Roundabout || links.Road(to).Roundabout || links.Network.Junctions[junction].MiniRoundabout)
        {
            int exits = Math.Min(ExitsUpTo(from, to), ManoeuvreCode.MaxExits);
            return Code((ManoeuvreType)(ManoeuvreCode.AtRoundabout + exits), ManoeuvreCode.DirectionOf(angle));
        }

        if (rules.IsUTurn(from, to))
        {
            return Code(ManoeuvreType.Continue, TurnDirection.UTurn);
        }

        if (rules.IsOnRoundabout(junction) && Math.Abs(angle) > AheadDegrees)
        {
            // In and straight out again at one node of the ring.
            return Code((ManoeuvreType)(ManoeuvreCode.AtRoundabout + 1), ManoeuvreCode.DirectionOf(angle));
        }

        List<int> rivals = [];
        foreach (int arm in links.Arms(junction))
        {
            if (arm != to && arm != (from ^ 1) && links.AccessOf(arm) != Access.None && !IsMinor(arm, from, to))
            {
                rivals.Add(arm);
            }
        }

        return AtJunction(from, to, angle, rivals);
    }

    private static byte Code(ManoeuvreType type, TurnDirection direction) =>
        (byte)(((int)type << ManoeuvreCode.TypeShift) | (int)direction);

    private static bool IsSameRoad(Road a, Road b) => (a.Name != "" && a.Name == b.Name) || (a.Ref != "" && a.Ref == b.Ref);

    private static bool IsMotorwayProper(Road road) => road.Type == RoadType.Motorway && !road.SlipRoad;

    /// <summary>Lower is more important. A slip road ranks just under the road that it serves.</summary>
    private static int Rank(Road road) => ((int)road.Type * 2) + (road.SlipRoad ? 1 : 0);

    private byte AtJunction(int from, int to, int angle, List<int> rivals)
    {
        Road before = links.Road(from), after = links.Road(to);
        TurnDirection direction = ManoeuvreCode.DirectionOf(angle);
        bool ahead = Math.Abs(angle) <= AheadDegrees;
        if (before.SlipRoad && !after.SlipRoad && after.Type <= RoadType.ARoad && ahead && links.IsOneWay(to)
            && rivals.Count == 0 && MergeSide(from, to) is TurnDirection side)
        {
            return Code(ManoeuvreType.Merge, side);
        }

        if (IsObvious(from, to, angle, rivals))
        {
            bool renamed = (after.Name != "" && after.Name != before.Name)
                || (after.Name == "" && after.Ref != "" && after.Ref != before.Ref);
            return Code(renamed ? ManoeuvreType.NewName : ManoeuvreType.None, direction);
        }

        int[] forks = [.. rivals.Select(arm => links.TurnDegrees(from, arm)).Where(other => Math.Abs(other) <= AheadDegrees)];
        if (ahead && forks.Length > 0)
        {
            direction = forks.All(other => other > angle) ? TurnDirection.SlightLeft
                : forks.All(other => other < angle) ? TurnDirection.SlightRight
                : TurnDirection.Straight;
            bool leavesFastRoad = after.SlipRoad && !before.SlipRoad && before.Type <= RoadType.ARoad && links.IsOneWay(from);
            return Code(leavesFastRoad ? ManoeuvreType.OffRamp : ManoeuvreType.Fork, direction);
        }

        bool keepsName = IsSameRoad(before, after) && before.Name == after.Name;
        ManoeuvreType type = after.SlipRoad && IsMotorwayProper(before) ? ManoeuvreType.OffRamp
            : after.SlipRoad && after.Type == RoadType.Motorway && before.Type != RoadType.Motorway ? ManoeuvreType.OnRamp
            : IsEndOfRoad(from, angle) && !keepsName ? ManoeuvreType.EndOfRoad
            : keepsName && !after.SlipRoad ? ManoeuvreType.Continue
            : ManoeuvreType.Turn;
        return Code(type, direction);
    }

    /// <summary>Whether a driver told nothing would go this way.</summary>
    private bool IsObvious(int from, int to, int angle, List<int> rivals)
    {
        Road before = links.Road(from), after = links.Road(to);
        int bend = Math.Abs(angle);
        bool keepsRoad = Rank(after) == Rank(before) && (IsSameRoad(before, after) || (before.Name == "" && after.Name == ""));
        if (rivals.Count == 0)
        {
            // A bend, however sharp, is no manoeuvre. Joining another road at an angle is one, even with no choice.
            return bend <= AheadDegrees || !MeetsOtherRoad(from, to);
        }

        foreach (int arm in rivals)
        {
            Road rival = links.Road(arm);
            int rivalBend = Math.Abs(links.TurnDegrees(from, arm));
            bool rivalIsOurRoad = Rank(rival) < Rank(after) && Rank(rival) <= Rank(before)
                && (IsSameRoad(before, rival) || Rank(rival) == Rank(before)) && !IsSameRoad(before, after);
            bool straighter = bend <= AheadDegrees && bend + PlainlyStraighterDegrees <= rivalBend
                && (rivalBend > AheadDegrees || bend <= 10);
            bool outranks = keepsRoad && Rank(rival) > Rank(after) && bend <= AheadDegrees
                && bend <= rivalBend + PlainlyStraighterDegrees;
            if (rivalIsOurRoad || !(straighter || outranks))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A driveway or footway beside a public road is not mistaken for it.</summary>
    private bool IsMinor(int arm, int from, int to) =>
        links.Road(arm).Type > RoadType.LocalStreet
        && links.Road(from).Type <= RoadType.LocalStreet && links.Road(to).Type <= RoadType.LocalStreet;

    private bool MeetsOtherRoad(int from, int to)
    {
        foreach (int arm in links.Arms(links.Head(from)))
        {
            if (arm != to && arm != (from ^ 1) && !IsMinor(arm, from, to))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A T-junction, from its stem.</summary>
    private bool IsEndOfRoad(int from, int angle)
    {
        bool otherSide = false;
        foreach (int arm in links.Arms(links.Head(from)))
        {
            int other = links.TurnDegrees(from, arm);
            if (arm != (from ^ 1) && Math.Abs(other) <= AheadDegrees)
            {
                return false;
            }

            otherSide |= arm != (from ^ 1) && other * angle < 0;
        }

        return otherSide;
    }

    /// <summary>The side on which the main road's traffic comes up, or null if none does.</summary>
    private TurnDirection? MergeSide(int from, int to)
    {
        foreach (int arm in links.Arms(links.Head(from)))
        {
            if (arm != to && arm != (from ^ 1) && !links.Road(arm).SlipRoad && links.AccessOf(arm ^ 1) != Access.None)
            {
                return links.TurnDegrees(from, arm) > 0 ? TurnDirection.SlightRight : TurnDirection.SlightLeft;
            }
        }

        return null;
    }

    /// <summary>
    /// The roundabout's exits at this junction that the turn passes or takes, in the order that traffic meets them.
    /// </summary>
    private int ExitsUpTo(int from, int to)
    {
        int junction = links.Head(from);
        bool onRing = links.Road(from).Roundabout;
        bool leaves = !links.Road(to).Roundabout;
        int Order(int arm) => arm == (from ^ 1) ? 360 : links.TurnDegrees(from, arm) * (links.Network.DrivesOnLeft ? 1 : -1);

        int exits = leaves ? 1 : 0;
        foreach (int arm in links.Arms(junction))
        {
            if (arm != to && arm != (from ^ 1) && IsExit(arm) && ((onRing && !leaves) || Order(arm) < Order(to)))
            {
                exits++;
            }
        }

        return exits;
    }

    /// <summary>
    /// An arm that only feeds the roundabout is no exit, and nor is a footway or a private gate. A bus road is one.
    /// </summary>
    private bool IsExit(int arm)
    {
        Road road = links.Road(arm);
        Access access = links.AccessOf(arm);
        bool isBusRoad = access != Access.None && road.Type <= RoadType.LocalStreet
            && !links.AccessOf(arm ^ 1).HasFlag(Access.Normal);
        return !road.Roundabout && (access.HasFlag(Access.Normal) || isBusRoad);
    }
}
