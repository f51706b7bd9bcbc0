using System.CommandLine;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Metering.Steps;
using EmsNav.Unit.Checks;

namespace EmsNav.Cli.Benchmarking;

/// <summary>The file that a unit's self-test writes, read for the speeds of its board.</summary>
internal static class SelfTestFile
{
    private const double Microseconds = 1e6;
    private const double Milliseconds = 1e3;

    public static string[] Columns { get; } = SelfTest.Header.Split(',');

    /// <summary>Gives a command its action, and an option by which that runs with a real board's speeds.</summary>
    public static void Offer(Command command, Func<ParseResult, int> action)
    {
        Option<string> board =
            CommonOptions.File("--board", $"A unit's {SelfTest.FileName}. What it measured replaces the model's guesses.");
        command.Options.Add(board);
        command.SetAction(parsed => parsed.GetValue(board) is string path
            ? Read(path, warning => new Terminal(parsed).Errors.WriteLine($"warning: {warning}")).While(() => action(parsed))
            : action(parsed));
    }

    private static BoardSpeeds Read(string path, Action<string> warn)
    {
        using var table = Table.Open(path, TableStyle.Plain, "milliseconds");
        using IEnumerator<TableRow> rows = table.GetEnumerator();
        TableRow row = rows.MoveNext() ? rows.Current : throw new InputException($"{path} has a header but no rows.");
        if (row.Text("version") is string version and not SelfTest.FormatVersion)
        {
            throw new InputException(version == ""
                ? $"{path} has only the times of routes. Run the self-test again with this release's firmware."
                : $"{path} is version {Excerpt.Of(version)}, but this EmsNav reads version {SelfTest.FormatVersion}.");
        }

        List<string> unmeasured = [];
        double Figure(string column, double perSecond, double guess)
        {
            if (row.IsBlank(column))
            {
                unmeasured.Add(column);
                return guess;
            }

            return row.Number(column) is >= 1 and <= 1e9 and double figure
                ? figure / perSecond
                : throw row.Error($"{column} is {Excerpt.Of(row.Text(column))}, but must be from 1 to 1e9");
        }

        BoardSpeeds guessed = BoardSpeeds.Guessed;
        var speeds = new BoardSpeeds
        {
            StepsPerSecond = Figure("steps_per_second", 1, guessed.StepsPerSecond),
            SectorSeconds = Figure("sector_us", Microseconds, guessed.SectorSeconds),
            SeekSeconds = Figure("seek_us", Microseconds, guessed.SeekSeconds),
            SeekSecondsPerMegabyte = Figure("seek_us_per_mb", Microseconds, guessed.SeekSecondsPerMegabyte),
            FrameSeconds = Figure("frame_us", Microseconds, guessed.FrameSeconds),
            CollectionSeconds = Figure("collection_ms", Milliseconds, guessed.CollectionSeconds),
        };
        if (unmeasured.Count > 0)
        {
            warn($"{path} has no figure for {string.Join(", ", unmeasured)}, so the model's guess stands there.");
        }

        return speeds;
    }
}
