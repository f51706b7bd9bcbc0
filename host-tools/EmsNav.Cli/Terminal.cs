using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace EmsNav.Cli;

/// <summary>Where a command prints: results on standard output, progress and warnings on standard error.</summary>
internal sealed class Terminal(ParseResult parsed)
{
    public static readonly Option<bool> JsonOption = new("--json")
    {
        Description = "Print only JSON on standard output, one object a line.",
        Recursive = true,
    };

    private static readonly JsonSerializerOptions JsonStyle = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public bool Json { get; } = parsed.GetValue(JsonOption);
    public TextWriter Output { get; } = parsed.InvocationConfiguration.Output;
    public TextWriter Errors { get; } = parsed.InvocationConfiguration.Error;

    public static string ToJson(object value) => JsonSerializer.Serialize(value, JsonStyle);

    /// <summary>Prints one JSON line, with camelCase names and no null fields.</summary>
    public void WriteJson(object value) => Output.WriteLine(ToJson(value));

    /// <summary>Prints a result as JSON or as a sentence, whichever was asked for.</summary>
    public void Write(object value, string sentence) => Output.WriteLine(Json ? ToJson(value) : sentence);

    /// <summary>Prints a table whose cells are plain text; all columns but the first are right-aligned.</summary>
    public void WriteTable(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table { Border = TableBorder.Simple };
        table.AddColumns([.. headings.Select((heading, i) =>
            new TableColumn(new Text(heading)) { Alignment = i == 0 ? Justify.Left : Justify.Right })]);
        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Output), Ansi = AnsiSupport.No });
        console.Profile.Width = 160;
        console.Write(table);
    }
}
