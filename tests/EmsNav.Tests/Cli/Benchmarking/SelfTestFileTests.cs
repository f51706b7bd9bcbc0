using System.Text.Json;
using EmsNav.Metering.Steps;
using EmsNav.Tests.Support;
using EmsNav.Unit.Checks;

namespace EmsNav.Tests.Cli.Benchmarking;

public sealed class SelfTestFileTests : IDisposable
{
    /// <summary>A made-up board that takes exactly half of each guessed time.</summary>
    private const string TwiceAsFast = "2,1000000,450,500,110,15500,200,yes,yes";

    private static readonly AsciiMap Town = new AsciiMap("""
        a---b---c---g
        |   |   |   |
        d---e---f---h
        """, metresPerCell: 100).Way("abcghfeda").Way("be").Way("cf");

    private readonly TempFolder _folder = new();

    public SelfTestFileTests() => File.WriteAllBytes(_folder.PathOf("g.blrn"), new TestGraph(Town).Bytes);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_board_that_is_twice_as_fast_halves_the_times_of_bench()
    {
        string file = Write(SelfTest.Header, TwiceAsFast);
        double Seconds(params string[] more) =>
            Json(["bench", "--pairs", file, .. more]).GetProperty("median").GetProperty("modelSeconds").GetDouble();

        Assert.Equal(Seconds("--board", file) * 2, Seconds(), 1e-5);
    }

    [Fact]
    public void A_board_that_is_twice_as_fast_halves_the_times_of_trial()
    {
        double Seconds(params string[] more) =>
            Json(["trial", "--steps", "--drives", "1", .. more]).GetProperty("bootModelSeconds").GetDouble();

        double fast = Seconds("--board", Write(SelfTest.Header, TwiceAsFast));
        Assert.InRange(fast, 0.01, 1);
        Assert.Equal(fast * 2, Seconds(), 0.002);
    }

    [Fact]
    public void The_speeds_hold_where_the_steps_are_counted_and_only_for_the_while()
    {
        static double Rate() => MeteredContext.Firmware.Run(0, static _ => BoardSpeeds.Current.StepsPerSecond);

        Assert.Equal(123, new BoardSpeeds { StepsPerSecond = 123 }.While(Rate));
        Assert.Equal(StepWeights.StepsPerSecond, Rate());
    }

    [Theory]
    [InlineData("from_lat,from_lon,to_lat,to_lon,found,milliseconds", "", "has only the times of routes")]
    [InlineData(SelfTest.Header, "3", "is version 3, but this EmsNav reads version 2")]
    [InlineData(SelfTest.Header, "2,0", "steps_per_second is 0")]
    public void A_file_that_cannot_serve_is_refused(string header, string figures, string cause)
    {
        string file = Write(header, figures);
        CommandRun run = CommandRun.Of("bench", _folder.PathOf("g.blrn"), "--pairs", file, "--board", file);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, run.Errors);
    }

    private static string Place(char node) =>
        FormattableString.Invariant($"{Town[node].LatitudeE6 / 1e6},{Town[node].LongitudeE6 / 1e6}");

    private string Write(string header, string figures) =>
        _folder.Write(SelfTest.FileName, $"{header}\r\n{Place('a')},{Place('h')},yes,300,{figures}\r\n");

    private JsonElement Json(string[] arguments)
    {
        CommandRun run = CommandRun.Of([arguments[0], _folder.PathOf("g.blrn"), .. arguments[1..], "--json"]);
        Assert.Equal("", run.Errors);
        return run.JsonLines[0];
    }
}
