using System.CommandLine;
using System.Globalization;
using System.Text;
using EmsNav.Cli.Choices;

namespace EmsNav.Cli;

/// <summary>The <c>emsnav</c> command. Exit codes: 0 done, 1 no answer or bad input, 2 wrong usage.</summary>
internal static class Program
{
    /// <summary>Every command, ready to parse one call.</summary>
    public static RootCommand Commands()
    {
        var root = new RootCommand(
            "Blue-light navigation for ambulances: compile maps, route, and run the unit's code.\nExample: emsnav demo");
        root.Options.Add(Terminal.JsonOption);
        root.Subcommands.Add(new Demo.DemoCommand());
        root.Subcommands.Add(new Compiling.CompileCommand());
        root.Subcommands.Add(new Routing.RouteCommand());
        root.Subcommands.Add(new OptionsCommand());
        root.Subcommands.Add(new Driving.DriveCommand());
        root.Subcommands.Add(new Driving.UnitCommand());
        root.Subcommands.Add(new Driving.NmeaCommand());
        root.Subcommands.Add(new Driving.TrialCommand());
        root.Subcommands.Add(new Benchmarking.BenchCommand());
        root.Subcommands.Add(new Learning.MatchCommand());
        root.Subcommands.Add(new Learning.LearnCommand());
        root.Subcommands.Add(new Learning.EvaluateCommand());
        root.Subcommands.Add(new Learning.CalibrateCommand());
        root.Subcommands.Add(new Siting.SiteCommand());
        root.Subcommands.Add(new Fleet.ServeCommand());
        root.Subcommands.Add(new Fleet.EnrollCommand());
        root.Subcommands.Add(new Fleet.DispatcherCommand());
        root.Subcommands.Add(new Fleet.TokenCommand());
        root.Subcommands.Add(new Fleet.CardCommand());
        root.Subcommands.Add(new Wording.WordsCommand());
        root.Subcommands.Add(new Fleet.InspectCommand());
        root.Subcommands.Add(new Fleet.PublishCommand());
        root.Subcommands.Add(new Fleet.ExportCommand());
        root.Subcommands.Add(new Fleet.BackupCommand());
        root.Subcommands.Add(new Fleet.EraseCommand());
        return root;
    }

    public static int Run(string[] arguments, TextWriter output, TextWriter errors)
    {
        ParseResult parsed = Commands().Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            errors.WriteLine($"emsnav: {parsed.Errors[0].Message}");
            errors.WriteLine($"See '{CallOf(parsed.CommandResult.Command)} --help'.");
            return 2;
        }

        try
        {
            return parsed.Invoke(
                new InvocationConfiguration { Output = output, Error = errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (Failure.Foreseen(error) is string message)
        {
            errors.WriteLine($"emsnav: {message}");
            return 1;
        }
    }

    /// <summary>The words that call a command, such as <c>emsnav site mclp</c>.</summary>
    public static string CallOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{CallOf(parent)} {command.Name}" : "emsnav";

    private static int Main(string[] arguments)
    {
        // The environment can turn InvariantGlobalization off, as many container images do.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Failure.HandleTheUnforeseen();
        StopSignals.Handle();
        return Run(arguments, Console.Out, Console.Error);
    }
}
