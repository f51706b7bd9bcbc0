using System.CommandLine;
using EmsNav.Fleet.Store;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav backup</c>: a consistent copy of the data folder, taken while the server runs.</summary>
internal sealed class BackupCommand : FleetCommand
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "A new or empty folder.",
        HelpName = "DIR",
        Required = true,
    };

    public BackupCommand()
        : base("backup", "Copy a fleet's data, even while it is served.\nExample: emsnav backup --data fleet -o fleet-2026-03-01")
    {
        Options.Add(_output);
    }

    protected override void Run(ParseResult parsed, Terminal terminal)
    {
        string output = parsed.GetRequiredValue(_output);
        Backup.Write(FleetDatabase.Open(parsed.GetRequiredValue(Data)), output);
        terminal.Write(new { Folder = output }, $"Copied the fleet's data to {output}. It holds the units' keys.");
    }
}
