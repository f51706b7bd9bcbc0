using EmsNav.Compiler.Profiles;
using EmsNav.Planning.Delays;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Planning.Delays;

public class SignalWaitTests
{
    // Each is the formula's three terms, worked out apart from the code.
    [Theory]
    [InlineData(60, 30, 720, 12.5 + 8 - 2.726)]
    [InlineData(90, 36, 360, 20.25 + 2.5 - 0.845)]
    [InlineData(60, 30, 855, 14.286 + 38 - 5.268)]
    public void It_is_websters_delay(double cycle, double green, double flow, double seconds) =>
        Assert.Equal(seconds, Wait(cycle, green, flow).ExpectedSeconds, 0.002);

    [Fact]
    public void An_empty_road_waits_only_for_the_red()
    {
        Assert.Equal(60 * 0.25 / 2, Wait(60, 30, 0).ExpectedSeconds, 1e-9);
        Assert.Equal(0, Wait(60, 60, 0).ExpectedSeconds);
    }

    [Fact]
    public void An_overloaded_signal_adds_a_growing_queue() =>
        Assert.Equal(47.018 + ((1.2 - 0.95) * 900 / 2), Wait(60, 30, 1080).ExpectedSeconds, 0.002);

    [Fact]
    public void The_delay_rises_without_a_jump_from_no_flow_to_twice_the_capacity()
    {
        double[] delays = [.. Enumerable.Range(0, 18_000).Select(tenths => Wait(60, 30, tenths / 10.0).ExpectedSeconds)];

        Assert.All(delays.Zip(delays.Skip(1), (less, more) => more - less), step => Assert.InRange(step, 0, 0.1));
    }

    [Fact]
    public void Drawn_waits_average_to_the_delay() => Seeded.Check(20, random =>
    {
        double cycle = random.Next(30, 180);
        SignalWait wait = Wait(cycle, cycle * (0.1 + (0.8 * random.NextDouble())), random.Next(1200));
        double[] drawn = [.. Enumerable.Range(0, 40_000).Select(_ => wait.Draw(random))];

        Assert.Equal(wait.ExpectedSeconds, drawn.Average(), 0.05 * wait.ExpectedSeconds);
        Assert.True(drawn.Min() >= 0);
    });

    private static SignalWait Wait(double cycle, double green, double flow) => new(cycle, green, flow, 1800, new SignalModel());
}
