using System.IO.Hashing;
using System.Numerics;
using System.Text;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Timing;
using EmsNav.Files.Geometry;
using EmsNav.Learning.Matching;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;
using NodaTime;

namespace EmsNav.Learning.Speeds;

/// <summary>A leg that went straight about its business, so that its time can fairly be predicted from its ends.</summary>
public sealed record DirectTrip(MatchedLeg Leg, int Slot, Point Start, double StraightMetres);

/// <summary>What one journey teaches.</summary>
/// <param name="Lot">A number drawn from the journey's name and time, by which it is sampled and given to a fold.</param>
/// <param name="Sums">What it adds to the records.</param>
/// <param name="Trips">Those of its legs that were direct.</param>
/// <param name="Period">From its first clean fix to its last; null if it has none.</param>
public sealed record JourneyObservations(ulong Lot, (int Link, SlotSums Sums)[] Sums, DirectTrip[] Trips, Period? Period)
{
    private const double MinDirectMetres = 500;
    private const double MaxDirectSeconds = 30 * 60;

    /// <summary>Less of a link than this says little about all of it.</summary>
    private const float MinShare = 0.25f;

    /// <summary>A terminal reports less than this as standing still, and a standing vehicle has no pace.</summary>
    private const double MinSpotMph = 2.5;
    private const float SnapMetres = 60;
    private const double MaxSpotSeconds = 60;

    public static JourneyObservations Of(MatchedJourney journey, MatchingMap map, DateTimeZone zone)
    {
        LinkTable links = map.Links;
        int SlotAt(long timeMs) =>
            Week.SlotOf(journey.Key.IsCar, (timeMs / 1000) + zone.GetUtcOffset(Instant.FromUnixTimeMilliseconds(timeMs)).Seconds);
        List<(int, SlotSums)> sums =
            [.. Spots(journey.Fixes, map).Select(spot => (spot.Link, new SlotSums(SlotAt(spot.TimeMs), 0, 0, 0, 1, spot.Pace)))];
        List<DirectTrip> trips = [];
        foreach (MatchedLeg leg in journey.Paths.SelectMany(MatchedLeg.Of))
        {
            foreach (TimedPass pass in leg.Passes)
            {
                (int link, float metres) = (pass.Stretch.Link, pass.Stretch.Metres);
                float share = metres / links.Metres(link), pace = pass.Seconds / metres;
                if (share >= MinShare && links.IsOpen(link) && pace > 0)
                {
                    sums.Add((link, new SlotSums(
                        SlotAt(leg.TimeMs(pass.EnterSeconds)), share, share * pace, share * pace * pace, 0, 0)));
                }
            }

            double straight = Sphere.Metres(leg.Start(links), leg.End(links));
            if (leg.Metres > MinDirectMetres && leg.Metres < 2 * straight && leg.Seconds <= MaxDirectSeconds)
            {
                trips.Add(new DirectTrip(leg, SlotAt(leg.StartMs), leg.Start(links), straight));
            }
        }

        ulong lot = XxHash64.HashToUInt64(
            Encoding.UTF8.GetBytes($"{journey.Key.CallSign}\n{journey.Key.Incident}"), journey.StartMs);
        Period? period = journey.Fixes is []
            ? null
            : new Period(journey.Fixes[0].TimeMs, journey.Fixes[^1].TimeMs, journey.Fixes.Length);
        return new JourneyObservations(lot, [.. sums], [.. trips], period);
    }

    internal void AddTo(SpeedRecords records) => Array.ForEach(Sums, sum => records.Add(sum.Link, sum.Sums));

    /// <summary>
    /// Naive snapping: each moving record's own speed, or else that since the record before, on its nearest link.
    /// </summary>
    private static IEnumerable<(int Link, long TimeMs, float Pace)> Spots(TrackFix[] fixes, MatchingMap map)
    {
        List<Nearby> nearby = [];
        for (int i = 0; i < fixes.Length && fixes.Length > 1; i++)
        {
            (TrackFix fix, TrackFix from, TrackFix to) = (fixes[i], fixes[Math.Max(0, i - 1)], fixes[Math.Max(1, i)]);
            double speed = fix.SpeedMph >= 0 ? fix.SpeedMph * RoadSpeeds.MetresASecondPerMph
                : to.SecondsSince(from) <= MaxSpotSeconds ? to.MetresFrom(from) / to.SecondsSince(from) : 0;
            if (speed < MinSpotMph * RoadSpeeds.MetresASecondPerMph)
            {
                continue;
            }

            map.Index.Find(map.Links.FlatMap.Of(fix.Position), SnapMetres, nearby);
            if (nearby is [Nearby nearest, ..])
            {
                Vector2 way = fix.Heading >= 0
                    ? FlatMap.Towards(fix.Heading)
                    : map.Links.FlatMap.Of(to.Position) - map.Links.FlatMap.Of(from.Position);
                int link = nearest.Link + (Vector2.Dot(way, nearest.Direction) < 0 ? 1 : 0);
                yield return (map.Links.IsOpen(link) ? link : link ^ 1, fix.TimeMs, (float)(1 / speed));
            }
        }
    }
}

/// <summary>The time that some records span, and their number.</summary>
public sealed record Period(long FirstMs, long LastMs, long Records)
{
    internal Period With(Period? other) =>
        other is null ? this : new(Math.Min(FirstMs, other.FirstMs), Math.Max(LastMs, other.LastMs), Records + other.Records);
}
