using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;

namespace EmsNav.Compiler.Turns;

/// <summary>
/// The arms that a driver sees at each junction, and which way each one runs. Read-only, so threads may share it.
/// </summary>
/// <remarks>An arm's number is that of the link that leaves by it. Barred arms are numbered after the last link.</remarks>
internal sealed class Sightlines
{
    /// <summary>The mouth of an arm, which is what a driver steers into.</summary>
    private const double MouthMetres = 12;
    private const double MidwayMetres = 20;

    /// <summary>Far enough along an arm that a kink at the junction does not decide its direction.</summary>
    private const double SightMetres = 30;

    // A road goes on through a junction if it bends no more than this. A one-way road has its flare to undo.
    private const int OnwardDegrees = 35;
    private const int OneWayOnwardDegrees = 50;

    /// <summary>Ends the walk round a loop of very short roads.</summary>
    private const int MaxLinksInSight = 20;

    private readonly Road[] _barred;
    private readonly ILookup<int, int> _barredAt;
    private readonly int[] _onward;
    private readonly float[] _mouthBearings;
    private readonly float[] _midwayBearings;
    private readonly float[] _bearings;

    public Sightlines(Links links)
    {
        Links = links;
        _barred = links.Network.BarredArms;
        _barredAt = Enumerable.Range(links.Count, _barred.Length).ToLookup(arm => RoadOf(arm).From);
        _onward = new int[links.Count];
        _mouthBearings = new float[links.Count + _barred.Length];
        _midwayBearings = new float[_mouthBearings.Length];
        _bearings = new float[_mouthBearings.Length];
        Parallel.For(0, links.Count, link => _onward[link] = FindOnward(link));
        Parallel.For(0, _bearings.Length, arm =>
        {
            _mouthBearings[arm] = (float)Bearing(arm, 0, MouthMetres);
            _midwayBearings[arm] = (float)Sphere.Bearing(PointOf(arm, 0), Along(arm, MidwayMetres, pastJunctions: false));
            _bearings[arm] = (float)Bearing(arm, 0, SightMetres);
        });
    }

    public Links Links { get; }

    /// <summary>The link by which the road itself goes on from the end of a link, whoever may drive it; -1 if it ends.</summary>
    public int Onward(int link) => _onward[link];

    /// <summary>The way that a vehicle heads as it comes to the end of a link.</summary>
    public double HeadingOf(int link) => _bearings[link ^ 1] + 180;

    public double BearingOf(int arm) => _bearings[arm];

    /// <summary>
    /// The bearing of the stretch of an arm between two distances along it, or of all of it if it ends too soon.
    /// </summary>
    public double Bearing(int arm, double fromMetres, double toMetres)
    {
        Point start = PointOf(arm, 0), far = Along(arm, toMetres), near = fromMetres == 0 ? start : Along(arm, fromMetres);
        return Sphere.Bearing(Sphere.Metres(near, far) < MouthMetres ? start : near, far);
    }

    /// <summary>An arm as it looks from the end of a link.</summary>
    public Arm Seen(int from, int arm)
    {
        double Degrees(float[] bearings) => Sphere.Turn(bearings[from ^ 1] + 180, bearings[arm]);
        return new Arm(arm, RoadOf(arm), Degrees(_bearings), Degrees(_mouthBearings), Degrees(_midwayBearings), IsWayOut(arm));
    }

    /// <summary>
    /// The arms at the end of a link, but for the way in and one other. A way that is mapped twice is seen once.
    /// </summary>
    public List<Arm> Others(int from, int but)
    {
        int junction = Links.Head(from);
        List<Arm> others = [];
        foreach (int arm in Links.Arms(junction))
        {
            Add(arm);
        }

        foreach (int arm in _barredAt[junction])
        {
            Add(arm);
        }

        return others;

        void Add(int arm)
        {
            if (IsSameGround(arm, but) || IsSameGround(arm, from ^ 1))
            {
                return;
            }

            int twin = others.FindIndex(other => IsSameGround(arm, other.Number));
            if (twin < 0)
            {
                others.Add(Seen(from, arm));
            }
            else if (!others[twin].IsWayOut)
            {
                others[twin] = Seen(from, arm);
            }
        }
    }

    private Road RoadOf(int arm) => arm < Links.Count ? Links.Road(arm) : _barred[arm - Links.Count];

    private bool IsSameGround(int arm, int other) => arm == other || PointOf(arm, 1) == PointOf(other, 1);

    /// <summary>A bus road leads out. A contraflow lane does not, since the signs at its mouth say no entry.</summary>
    private bool IsWayOut(int arm)
    {
        (Access outward, Access inward) = arm < Links.Count
            ? (Links.AccessOf(arm), Links.AccessOf(arm ^ 1))
            : (RoadOf(arm).Forward, RoadOf(arm).Backward);
        return outward.HasFlag(Access.Normal) || (outward != Access.None && !inward.HasFlag(Access.Normal));
    }

    private Point PointOf(int arm, int index) =>
        arm < Links.Count && (arm & 1) != 0 ? RoadOf(arm).Shape[^(index + 1)] : RoadOf(arm).Shape[index];

    /// <summary>The point so far along an arm, going on through junctions as the road does, or else where it ends.</summary>
    private Point Along(int arm, double metres, bool pastJunctions = true)
    {
        Point last = PointOf(arm, 0);
        for (int count = 0; arm >= 0 && count < MaxLinksInSight; count++)
        {
            for (int i = 1; i < RoadOf(arm).Shape.Length; i++)
            {
                Point next = PointOf(arm, i);
                double step = Sphere.Metres(last, next);
                if (step >= metres && step > 0)
                {
                    return Sphere.Between(last, next, metres / step);
                }

                (last, metres) = (next, metres - step);
            }

            arm = arm < Links.Count ? NextInSight(arm, pastJunctions) : -1;
        }

        return last;
    }

    /// <summary>The arm that the eye follows from the end of a link, or -1. A road is still seen where it is barred.</summary>
    private int NextInSight(int link, bool pastJunctions)
    {
        int junction = Links.Head(link);
        if (Links.Arms(junction).Length > 1)
        {
            return pastJunctions || IsBend(junction) ? _onward[link] : -1;
        }

        return _barredAt[junction].Where(arm => !IsSameGround(arm, link ^ 1)).ToArray() is [int only] ? only : -1;
    }

    private bool IsBend(int junction) => Links.Arms(junction).Length == 2 && !_barredAt.Contains(junction);

    private int FindOnward(int link)
    {
        int junction = Links.Head(link);
        ReadOnlySpan<int> arms = Links.Arms(junction);
        int best = -1, least = IsBend(junction) ? 180 : Links.IsOneWay(link) ? OneWayOnwardDegrees : OnwardDegrees;
        foreach (int arm in arms)
        {
            int bend = Math.Abs(Links.TurnDegrees(link, arm));
            if (arm != (link ^ 1) && bend < least && Links.Road(arm).Roundabout == Links.Road(link).Roundabout)
            {
                (best, least) = (arm, bend);
            }
        }

        return best;
    }
}
