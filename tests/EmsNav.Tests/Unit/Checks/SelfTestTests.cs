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
        Assert.Equal(TestRoutes.RouteCount, table.Split($",yes,{searchMilliseconds},2,").Length - 1);
        Assert.True(PairsFile.Read(folder.Write("pairs.csv", table)).Distinct().Count() > 5);
        Assert.Equal(ScreenKind.Idle, replay.Press("Back").Screen.Kind);
    }

    [Fact]
    public void The_answers_about_colours_and_sound_are_shown_and_saved_in_a_file_that_bench_takes()
    {
        Replay replay = new Replay(Town(), "self_test = yes").Silence(40);
        Assert.EndsWith(",,\r\n", Encoding.ASCII.GetString(replay.Card.Get(SelfTest.FileName)));
        ScreenModel screen = replay.Press("Next").Screen;
        Assert.Equal(
            [("Red", Colour.Alarm), ("Yellow", Colour.Caution), ("Green", Colour.Good), ("Blue", Colour.Route)],
            screen.Rows.Take(4).Select(row => (row.Text, row.Colour)));
        Assert.Empty(replay.Tunes);

        Assert.StartsWith("Did you hear", replay.Press("Yes").Screen.Title);
        Assert.Single(replay.Tunes);
        Assert.Equal([RowSign.Passed, RowSign.Failed], replay.Press("No").Screen.Rows.Take(2).Select(row => row.Sign));

        using var folder = new TempFolder();
        string table = Encoding.ASCII.GetString(replay.Card.Get(SelfTest.FileName)), path = folder.Write("selftest.csv", table);
        Assert.EndsWith(",yes,no\r\n", table);
        File.WriteAllBytes(folder.PathOf("g.blrn"), replay.Graph);

        // No time passes within a simulated tick, so nothing but the routes was measured.
        CommandRun run = CommandRun.Of("bench", folder.PathOf("g.blrn"), "--pairs", path, "--board", path, "--baselines", "0");
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("no figure for steps_per_second, sector_us", Assert.Single(run.Errors.Trim().Split('\n')));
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
