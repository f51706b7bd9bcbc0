using EmsNav.Core.Graph;
using EmsNav.Roads.Graphs;
using EmsNav.Simulator.BlackBox;
using static System.FormattableString;

namespace EmsNav.Cli.Driving;

/// <summary><c>emsnav drive --black-box</c>: prints what a unit did, and says whether the replay did just the same.</summary>
internal static class ReplayReport
{
    public static void Write(Terminal terminal, GraphFile graph, BlackBoxFile file)
    {
        var playback = new Playback(
            graph.Bytes.ToArray(), file,
            happening => terminal.Write(happening, $"{When(happening.Time, happening.Elapsed)}  {DriveText.Describe(happening)}"),
            note => terminal.Write(note, $"{When(note.Time, note.Elapsed)}  {Describe(note)}"));
        playback.Run();

        int graphId = new PageReader(graph).GraphId;
        if (playback.GraphIds.Any(used => used != graphId))
        {
            terminal.Errors.WriteLine($"warning: this graph is {GraphFile.VersionOf(graphId)}, and the unit used "
                + $"{string.Join(" and ", playback.GraphIds.Select(GraphFile.VersionOf))}.");
        }

        terminal.Errors.WriteLine(playback.FirstDifference is PlaybackNote first
            ? $"warning: the replay differs from the unit, first at {When(first.Time, first.Elapsed).Trim()}. "
                + $"It missed {playback.Missed:N0} of {playback.Decisions:N0} decisions, and made {playback.Added:N0} others."
            : $"The replay made the same {playback.Decisions:N0} decisions as the unit.");
    }

    /// <summary>A crew remembers the time of day. Before the first fix there is only the time since boot.</summary>
    private static string When(DateTime time, double elapsed) =>
        time == default ? Invariant($"{elapsed,7:F0} s after boot") : Invariant($"{time:u}");

    private static string Describe(PlaybackNote note) => note.Event switch
    {
        "press" => $"Pressed: {note.Action}",
        "boot" => "The unit starts",
        _ => "The replay takes up here, with the unit already running",
    };
}
