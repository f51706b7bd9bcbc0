using System.Diagnostics;
using System.Runtime.InteropServices;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Files;

/// <summary>How real processes end on a signal, a full disk, a closed output and too little memory.</summary>
public sealed class StopTests : IDisposable
{
    private const string Emsnav = "exec \"$DOTNET\" \"$EMSNAV\"";

    /// <summary>A disk that takes no file over 200 KB or so. The runtime's own code would be mapped from a larger one.</summary>
    private const string SmallDisk = "export DOTNET_EnableWriteXorExecute=0; ulimit -f 400; " + Emsnav;

    private static readonly byte[] Graph = new TestGraph(new AsciiMap("a-b-c").Way("abc")).Bytes;

    private readonly TempFolder _folder = new();

    public StopTests() => File.WriteAllBytes(_folder.PathOf("town.blrn"), Graph);

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(15)]
    public void A_signal_in_the_middle_of_a_backup_removes_all_of_it(int signal)
    {
        Skip.If(End(Start($"kill -{signal} $$")).ExitCode == 0, "The tests were started with this signal ignored.");
        Assert.Equal(0, CommandRun.Of("publish", _folder.PathOf("town.blrn"), "--data", _folder.PathOf("fleet")).ExitCode);

        // The copy of a pipe that stays open is never done.
        using Process backup = Start(
            $"mkfifo fleet/graphs/slow; exec 3<>fleet/graphs/slow; {Emsnav} backup --data fleet -o copy");
        Assert.True(SpinWait.SpinUntil(
            () => Directory.Exists(_folder.PathOf("copy/graphs"))
                && Directory.GetFiles(_folder.PathOf("copy/graphs"), "slow*") is [_],
            TimeSpan.FromMinutes(1)));
        Assert.Equal(0, kill(backup.Id, signal));

        Assert.Equal((128 + signal, "emsnav: Stopped. No file was left half written.\n"), End(backup));
        Assert.False(Directory.Exists(_folder.PathOf("copy")));
    }

    [SkippableFact]
    public void A_server_shuts_down_in_its_own_way()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var server = new ServerProcess(_folder.PathOf("fleet"));
        Assert.Equal(0, kill(server.Process.Id, 15));

        Assert.True(server.Process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal(0, server.Process.ExitCode);
    }

    [SkippableFact]
    public void A_full_card_stays_as_it_was()
    {
        Directory.CreateDirectory(_folder.PathOf("card"));
        string old = _folder.Write("card/graph-a.blrn", "old");

        (int exitCode, string errors) = End(Start($"{SmallDisk} card town.blrn card"));

        Assert.Equal(1, exitCode);
        Assert.Matches("^emsnav: Cannot write .*avls.dat: the file is larger than the disk allows.\n$", errors);
        Assert.Equal([old], Directory.GetFiles(_folder.PathOf("card")));
        Assert.Equal("old", File.ReadAllText(old));
    }

    [SkippableFact]
    public void A_full_standard_output_is_one_message_and_a_closed_one_is_none()
    {
        Skip.IfNot(File.Exists("/dev/full"));

        Assert.Equal((1, "emsnav: No space left on device\n"), End(Start($"{Emsnav} inspect town.blrn >/dev/full")));
        Assert.Equal((0, ""), End(Start($"{Emsnav} inspect town.blrn | true")));
    }

    [SkippableFact]
    public void A_pipe_given_as_the_output_is_written_to_and_not_replaced()
    {
        _folder.Write("town.osm", new AsciiMap("a-b-c").Way("abc").ToOsmXml());

        Assert.Equal(0, End(
            Start($"mkfifo out; cat out >got & ({Emsnav} compile town.osm -o out) && wait && test -p out")).ExitCode);
        Assert.Equal(Graph, File.ReadAllBytes(_folder.PathOf("got")));
    }

    [SkippableFact]
    public void Running_out_of_memory_is_one_message()
    {
        (int exitCode, string errors) = End(Start("export DOTNET_GCHeapHardLimit=0x4000000; "
            + $"(echo '<osm>'; yes '<node id=\"1\" lat=\"1\" lon=\"1\"/>') 2>/dev/null | {Emsnav} compile /dev/stdin -o out"));

        Assert.Equal(1, exitCode);
        Assert.EndsWith(
            "/dev/stdin\nemsnav: There is not enough memory for this input. Give it a smaller one, or more memory.\n", errors);
    }

    [DllImport("libc")]
    private static extern int kill(int process, int signal);

    private static (int ExitCode, string Errors) End(Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("It did not end.");
            }

            return (process.ExitCode, errors.Result);
        }
    }

    private Process Start(string script)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        return Process.Start(new ProcessStartInfo("sh", ["-c", script])
        {
            WorkingDirectory = _folder.Root,
            RedirectStandardError = true,
            RedirectStandardOutput = true,
            Environment =
            {
                ["DOTNET"] = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                ["EMSNAV"] = Path.Combine(AppContext.BaseDirectory, "emsnav.dll"),
            },
        });
    }
}
