using System.CommandLine;
using System.CommandLine.Parsing;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Hosting;
using EmsNav.Roads.Graphs;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav serve</c>: the fleet server, until it is stopped.</summary>
internal sealed class ServeCommand : FleetCommand
{
    private readonly Option<string> _graph = new("--graph") { Description = "The graph to dispatch on.", HelpName = "G.blrn" };
    private readonly ListenOptions _listen = new(Listeners.DefaultPort);
    private readonly Option<int> _target = new("--target")
    {
        Description = "The response time for cover, and for an incident with no category.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => FleetOptions.DefaultTargetSeconds,
    };

    private readonly Option<string> _categories = CommonOptions.File(
        "--categories", "A table of category and target_seconds, the most urgent first. Default: 1 to 4.");

    private readonly Option<string> _hospitals = CommonOptions.File(
        "--hospitals", "A table of name, lat, lon and perhaps door, for crews to choose from. Default: the graph's.");

    private readonly Option<string> _answers = new("--answers")
    {
        Description = $"What crews can answer to a message. Default: {string.Join(',', AnswerList.Default)}.",
        HelpName = "TEXT,TEXT",
    };

    private readonly Option<string> _units = new Option<string>("--units")
    {
        Description = "What the console shows distances and speeds in.",
        DefaultValueFactory = _ => "miles",
    }.AcceptOnlyFromAmong("miles", "km");

    private readonly Option<bool> _openRouting =
        new("--open-routing") { Description = "Answer OSRM requests that carry no token." };

    public ServeCommand()
        : base("serve", "Run the fleet server.\nExample: emsnav serve --data fleet --graph newport.blrn")
    {
        Array.ForEach<Option>([_graph, .. _listen.All, _target, _openRouting], Options.Add);
        Array.ForEach<Option>([_categories, _hospitals, _answers, _units], Options.Add);
        _target.Validators.Add(result =>
        {
            if (result.Tokens is [Token token] && int.TryParse(token.Value, out int seconds) && seconds is < 60 or > 3600)
            {
                result.AddError("--target takes seconds, from 60 to 3600.");
            }
        });
    }

    protected override void Run(ParseResult parsed, Terminal terminal)
    {
        var tables = new TableStyle { Warn = warning => terminal.Errors.WriteLine($"warning: {warning}") };
        GraphFile? graph = parsed.GetValue(_graph) is string path ? GraphFile.Open(path) : null;
        var options = new FleetOptions(parsed.GetRequiredValue(Data))
        {
            Graph = graph,
            Urls = parsed.GetValue(_listen.Urls),
            CertificatePath = parsed.GetValue(_listen.Certificate),
            CertificateKeyPath = parsed.GetValue(_listen.CertificateKey),
            CertificatePassword = ListenOptions.CertificatePassword,
            TargetSeconds = parsed.GetValue(_target),
            Categories = parsed.GetValue(_categories) is string file ? Categories.Read(file, tables) : Categories.Default,
            Hospitals = parsed.GetValue(_hospitals) is string list ? OwnHospitals.Read(list, tables, graph) : null,
            Answers = parsed.GetValue(_answers) is string answers ? AnswerList.Checked(answers.Split(',')) : AnswerList.Default,
            UsesMiles = parsed.GetValue(_units) == "miles",
            IsRoutingOpen = parsed.GetValue(_openRouting),
            Log = terminal.Errors,
        };
        ServeAsync(terminal, options).GetAwaiter().GetResult();
    }

    private static async Task ServeAsync(Terminal terminal, FleetOptions options)
    {
        await using FleetServer server = await FleetServer.StartAsync(options);
        if (terminal.Json)
        {
            terminal.WriteJson(new { server.Urls });
        }
        else
        {
            terminal.Output.WriteLine($"Listening on {string.Join(" and ", server.Urls)}. Ctrl+C stops it.");
        }

        await server.WaitForShutdownAsync();
    }
}
