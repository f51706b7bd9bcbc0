using System.Text;
using EmsNav.Cli.Routing;
using EmsNav.Tests.Support;
using EmsNav.Unit.Checks;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Checks;

public class SelfTestTests
{
    private static AsciiMap Town() => new AsciiMap("""
        a---b---c
        |   |   |
        d---e---f
        """).Way("abcfeda").Way("be");

    [Theory]
    [InlineData(700, true)]
    [InlineData(1200, false)]
    public void The_self_test_times_real_routes_and_shows_and_saves_the_result(int searchMilliseconds, bool passes)
    {
        var replay = new Replay(Town(), "self_test = yes");
        replay.Unit.SearchMilliseconds = searchMilliseconds;
        Assert.Equal(ScreenKind.SelfTest, replay.Silence(40).Screen.Kind);
        ScreenRow median = replay.Screen.Rows.Single(row => row.Text == "Median route");
        Assert.Equal(($"{searchMilliseconds} ms", passes ? RowSign.Passed : RowSign.Failed), (median.Value, median.Sign));

        using var folder = new TempFolder();
        string table = Encoding.ASCII.GetString(replay.Card.Get(SelfTest.FileName));
        Assert.Equal(SelfTest.RouteCount, table.Split($",yes,{searchMilliseconds}\r\n").Length - 1);
        Assert.True(PairsFile.Read(folder.Write("pairs.csv", table)).Distinct().Count() > 5);
        Assert.Equal(ScreenKind.Idle, replay.Press("Back").Screen.Kind);
    }

    [Fact]
    public void A_job_in_hand_comes_before_the_self_test()
    {
        Replay replay = new Replay(Town(), "self_test = yes").Go('f').Stand('a');
        replay.Unit.Reboot();
        Assert.Equal(ScreenKind.Guidance, replay.Stand('a').Screen.Kind);
        Assert.Equal(2, replay.Unit.Searches);
    }
}
