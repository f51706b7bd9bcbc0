using System.Text.Json;
using EmsNav.Cli;

namespace EmsNav.Tests.Support;

/// <summary>One call of <c>emsnav</c>, made in this process.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Errors)
{
    public JsonElement[] JsonLines =>
        [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public static CommandRun Of(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, errors = new() { NewLine = "\n" };
        int exitCode = Program.Run(arguments, output, errors);
        return new CommandRun(exitCode, output.ToString(), errors.ToString());
    }
}
