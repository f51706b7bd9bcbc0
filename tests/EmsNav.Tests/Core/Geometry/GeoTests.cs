using EmsNav.Core.Geometry;

namespace EmsNav.Tests.Core.Geometry;

public class GeoTests
{
    [Fact]
    public void Integer_geometry_agrees_with_floating_point()
    {
        var random = new Random(1);
        for (int i = 0; i < 5000; i++)
        {
            int angle = random.Next(-400_000_000, 400_000_000);
            Assert.InRange(Geo.CosineQ15(angle) - (Math.Cos(double.DegreesToRadians(angle / 1e6)) * 32768), -2, 2);

            int range = 1 << random.Next(1, 21);
            int east = random.Next(-range, range), north = random.Next(1, range) * (i % 2 == 0 ? 1 : -1);
            double length = double.Hypot(east, north);
            Assert.InRange(Geo.Hypotenuse(east, north) - length, -1, 1 + (length / 100_000));
            int bearing = (int)Math.Round(double.RadiansToDegrees(Math.Atan2(east, north)) + 360) % 360;
            Assert.InRange(Geo.TurnDegrees(bearing, Geo.Bearing(east, north)), -1, 1);
        }
    }

    [Fact]
    public void A_hundredth_of_a_degree_east_at_sixty_north_is_556_metres() =>
        Assert.InRange(Geo.DistanceDecimetres(60_000_000, 0, 60_000_000, 10_000), 5559, 5561);
}
