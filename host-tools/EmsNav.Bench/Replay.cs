using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Bench;

internal delegate void LineWriter(string line);

internal enum ReplayMode
{
    /// <summary>Prints every route and all its instructions.</summary>
    Describe,

    /// <summary>Does what the benchmark measures, and prints nothing.</summary>
    FirstInstruction,

    /// <summary>
    /// Opens the graph and plays the card's part alone: what to take away from a run of <see cref="FirstInstruction"/>.
    /// </summary>
    CardOnly,
}

/// <summary>
/// Runs real queries from a script of 32-bit numbers: the mode, the layer, the number of queries, and the five arguments of
/// <see cref="Query.Ask"/> for each. On nanoCLR the recording of a <see cref="RecordedCard"/> follows the script.
/// </summary>
internal static class Replay
{
    public const string Finished = "finished";

    private const int HeaderBytes = 12;
    private const int QueryBytes = 20;

    /// <summary>The entry point on nanoCLR.</summary>
    public static void OnConsole(byte[] script) => Play(script, Console.WriteLine);

    /// <summary>Runs the script against the recording that follows it.</summary>
    public static void Play(byte[] script, LineWriter print) =>
        Run(script, new RecordedCard(script, HeaderBytes + (BitConverter.ToInt32(script, 8) * QueryBytes)), print);

    public static void Run(byte[] script, IGraphSource card, LineWriter print)
    {
        var mode = (ReplayMode)BitConverter.ToInt32(script, 0);
        var query = new Query(card, BitConverter.ToInt32(script, 4));
        byte[] spare = new byte[Pages.MaxSectors * Pages.SectorBytes];
        int end = HeaderBytes + (BitConverter.ToInt32(script, 8) * QueryBytes);
        if (mode == ReplayMode.CardOnly)
        {
            ((RecordedCard)card).Drain(spare);
            end = 0;
        }

        for (int at = HeaderBytes; at < end; at += QueryBytes)
        {
            query.Ask(
                BitConverter.ToInt32(script, at), BitConverter.ToInt32(script, at + 4), BitConverter.ToInt32(script, at + 8),
                BitConverter.ToInt32(script, at + 12), BitConverter.ToInt32(script, at + 16));
            if (mode == ReplayMode.Describe)
            {
                print(query.Describe());
                while (query.Status == RouteStatus.Ok && query.NextInstruction())
                {
                    print(query.DescribeInstruction());
                }
            }
        }

        print(Finished);
    }
}
