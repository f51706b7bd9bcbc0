using System.CommandLine;
using EmsNav.Compiler.Graphs;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Export;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Fleet.Updates;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav publish</c>: offers a graph to units, takes an offer back, or shows how far each unit has got.</summary>
internal sealed class PublishCommand : FleetCommand
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<bool> _rollback = new("--rollback")
    {
        Description = "Take back the latest offer: units return to the graph before.",
    };

    private readonly Option<bool> _status = new("--status") { Description = "Show each unit's graph and download." };
    private readonly Option<string[]> _units = new("--units")
    {
        Description = "Only these call signs. Default: every unit, those enrolled later included.",
        HelpName = "A,B",
        CustomParser = result =>
        {
            // An empty list must not pass for no list, or a script's unset variable would publish to the whole fleet.
            string[] callSigns = [.. result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))];
            if (callSigns.Contains(""))
            {
                result.AddError("--units takes call signs, such as A101,A102.");
            }

            return callSigns;
        },
    };

    public PublishCommand()
        : base("publish", "Offer a graph to the units.\nExample: emsnav publish newport.blrn --data fleet --units A101,A102")
    {
        _graph.Arity = ArgumentArity.ZeroOrOne;
        Arguments.Add(_graph);
        Array.ForEach<Option>([_units, _rollback, _status], Options.Add);
        Validators.Add(result =>
        {
            bool[] given = [result.GetValue(_graph) is not null, result.GetValue(_rollback), result.GetValue(_status)];
            if (given.Count(true) != 1)
            {
                result.AddError("Give one of a graph, --rollback and --status.");
            }
        });
    }

    protected override void Run(ParseResult parsed, Terminal terminal)
    {
        string folder = parsed.GetRequiredValue(Data);
        string[] callSigns = parsed.GetValue(_units) ?? [];
        if (parsed.GetValue(_graph) is string path)
        {
            var graph = GraphFile.Open(path);
            var database = FleetDatabase.OpenOrCreate(folder);
            int graphId = new GraphShelf(database).Add(graph);
            database.Write(db =>
                Publications.Add(db, graphId, (int)(graph.Length / Pages.SectorBytes), Path.GetFileName(path), callSigns, NowMs));
            string version = GraphShelf.VersionOf(graphId);
            string recipients = callSigns.Length == 0 ? "every unit" : string.Join(", ", callSigns);
            terminal.Write(
                new { Version = version, Bytes = graph.Length, Units = callSigns.Length == 0 ? null : callSigns },
                $"Published {path} as version {version} to {recipients}. Each fetches it between jobs.");
        }
        else if (parsed.GetValue(_rollback))
        {
            string[] versions = [.. FleetDatabase.Open(folder).Write(db => new Publications(db).RollBack(callSigns))
                .Select(GraphShelf.VersionOf)];
            terminal.Write(
                new { Withdrawn = versions }, $"Took back {string.Join(", ", versions)}. Units return to the graph before it.");
        }
        else
        {
            ShowStatus(terminal, FleetDatabase.Open(folder), callSigns);
        }
    }

    private static void ShowStatus(Terminal terminal, FleetDatabase database, string[] callSigns)
    {
        using var roster = new Roster(database);
        var rows = (callSigns.Length == 0 ? roster.All : callSigns.Select(roster.Require)).Select(unit =>
        {
            UnitState state = unit.Contact?.State ?? new UnitState();
            GraphOffer offer = unit.Offers.For(state);
            return new
            {
                Callsign = unit.CallSign,
                Graph = state.GraphId == 0 ? null : GraphShelf.VersionOf(state.GraphId),
                Offered = offer.Id == 0 ? null : GraphShelf.VersionOf(offer.GraphId),
                Update = unit.Key is null ? "revoked" : offer.ProgressOf(state),
                state.Backlog,
                LastContact = unit.Contact is null ? null : TrackPoint.TimeText(unit.Contact.TimeMs / 1000 * 1000),
            };
        }).ToList();
        if (terminal.Json)
        {
            rows.ForEach(terminal.WriteJson);
            return;
        }

        terminal.WriteTable(
            ["Unit", "Graph", "Offered", "Update", "Backlog", "Last contact"],
            rows.Select(row => (string[])
                [row.Callsign, row.Graph ?? "-", row.Offered ?? "-", row.Update, $"{row.Backlog}", row.LastContact ?? "never"]));
    }
}
