using System.CommandLine;
using EmsNav.Cli;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli;

public class HelpTests
{
    public static TheoryData<string> Calls => [.. CommandsFrom(Program.Commands()).Select(Program.CallOf)];

    [Theory]
    [MemberData(nameof(Calls))]
    public void A_commands_help_has_an_example_of_it_that_parses(string call)
    {
        var help = CommandRun.Of([.. call.Split(' ')[1..], "--help"]);
        string example = help.Output.Split("Usage:")[0].Split("Example: ")[^1].Trim();

        Assert.Equal(0, help.ExitCode);
        Assert.StartsWith($"{call} ", $"{example} ");
        Assert.Empty(Program.Commands().Parse(example["emsnav ".Length..]).Errors.Select(error => error.Message));
    }

    [Fact]
    public void Wrong_usage_of_a_subcommand_points_to_its_own_help() =>
        Assert.Contains("See 'emsnav site mclp --help'.", CommandRun.Of("site", "mclp", "--nonsense").Errors);

    internal static IEnumerable<Command> CommandsFrom(Command command) =>
        command.Subcommands.SelectMany(CommandsFrom).Prepend(command);
}
