using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Store;
using EmsNav.Roads.Geometry;
using EmsNav.Tests.Support;
using Microsoft.Data.Sqlite;

namespace EmsNav.Tests.Fleet.Dispatch;

public class OpenCallsTests
{
    [Theory]
    [InlineData(51_500_000)]
    [InlineData(0)]
    [InlineData(-33_900_000)]
    public void A_call_is_flagged_for_just_the_earlier_ones_within_100_m_whether_read_alone_or_with_the_rest(int latitudeE6)
    {
        using var folder = new TempFolder();
        using SqliteConnection db = FleetDatabase.OpenOrCreate(folder.Root).Connect();
        db.Run("BEGIN");
        var random = new Random(1);
        Point[] places =
            [.. Enumerable.Range(0, 60).Select(_ => new Point(latitudeE6 + random.Next(-3000, 3000), random.Next(1500)))];
        long[] ids = [.. places.Select(place => db.RaiseIncident(place, "", "", null, nowMs: 1))];
        long[][] expected = [.. places.Select(
            (place, i) => ids[..i].Where((_, earlier) => Sphere.Metres(places[earlier], place) <= 100).ToArray())];

        Assert.InRange(expected.Sum(near => near.Length), 100, 1000);
        Assert.Equal(expected, ids.Select(id => Incident.Require(db, id).PossibleDuplicateOf));
        Assert.Equal(expected, Incident.Where(db, "closed_ms IS NULL").Reverse().Select(call => call.PossibleDuplicateOf));
    }
}
