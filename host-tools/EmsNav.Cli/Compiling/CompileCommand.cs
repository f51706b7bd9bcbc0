using System.CommandLine;
using System.Diagnostics;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Files.Tables;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Timetables;
using EmsNav.Planning.Delays;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Cli.Compiling;

/// <summary><c>emsnav compile</c>: from a map to a graph.</summary>
internal sealed class CompileCommand : Command
{
    private readonly Argument<string> _map = new("map") { Description = "An OpenStreetMap extract: .pbf, .osm, .gz or .bz2." };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The graph to write.",
        HelpName = "G.blrn",
        Required = true,
    };
    private readonly Option<string> _driveOn = new("--drive-on")
    {
        Description = "The driving side. Default: inferred from the roundabouts.",
    };
    private readonly Option<string> _profile = CommonOptions.File(
        "--profile", "A service's speeds, delays, exemptions and vehicle size.");
    private readonly Option<string> _obstacles = CommonOptions.File(
        "--obstacles", "A service's obstacle survey: CSV or GeoJSON points.");
    private readonly Option<string> _delays = CommonOptions.File(
        "--delays", "Signal timings, flows and chance delays. Their expected delays replace the flat one of those signals.");
    private readonly Option<string> _speeds = CommonOptions.File("--speeds", "Speeds made by 'emsnav learn'.");
    private readonly Option<int?> _bands = new("--bands")
    {
        Description = "At most so many bands of similar hours for each learned layer. Default: 8, or 4 for a large city.",
        HelpName = "N",
    };

    private readonly Option<string[]> _layers = new("--layers")
    {
        Description = $"The layers to compile, of {string.Join(", ", LayerCatalogue.All)}. "
            + $"Default: {string.Join(",", LayerCatalogue.Defaults)}, "
            + $"and with --speeds also {string.Join(",", LayerCatalogue.LearnedDefaults)}.",
        HelpName = "A,B",
        CustomParser = result =>
        {
            string[] names =
                [.. result.Tokens.SelectMany(token => token.Value.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))];
            if (names.Except(LayerCatalogue.All).FirstOrDefault() is string unknown)
            {
                result.AddError($"There is no layer '{unknown}'. The layers are {string.Join(", ", LayerCatalogue.All)}.");
            }

            return names;
        },
    };

    private readonly TableOptions _tables;

    public CompileCommand()
        : base("compile", "Compile a map into a graph.\nExample: emsnav compile newport.osm.pbf -o newport.blrn")
    {
        _driveOn.AcceptOnlyFromAmong("left", "right");
        Arguments.Add(_map);
        Array.ForEach<Option>([_output, _layers, _driveOn, _profile, _obstacles, _delays, _speeds, _bands], Options.Add);
        Validators.Add(result =>
        {
            if (result.GetResult(_bands) is { Tokens: [{ } count] } && int.TryParse(count.Value, out int bands)
                && bands is < 1 or > Bands.MaxCount)
            {
                result.AddError($"--bands takes a number from 1 to {Bands.MaxCount}.");
            }
        });
        _tables = new TableOptions(this, hasTimes: false);
        SetAction(Run);
    }

    /// <summary>Prints each stage with the seconds so far.</summary>
    public static Action<string> ProgressOn(Terminal terminal)
    {
        var watch = Stopwatch.StartNew();
        TextWriter errors = TextWriter.Synchronized(terminal.Errors);
        return stage => errors.WriteLine($"{watch.Elapsed.TotalSeconds,6:0.0} s  {stage}");
    }

    private void Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        string map = parsed.GetRequiredValue(_map), output = parsed.GetRequiredValue(_output);
        Overwriting.Refuse(
            output, ((Option<string>[])[_profile, _obstacles, _delays, _speeds]).Select(parsed.GetValue).Append(map));
        string? speeds = parsed.GetValue(_speeds);
        IReadOnlyList<string> layers = parsed.GetValue(_layers) is [_, ..] listed ? listed
            : speeds is null ? LayerCatalogue.Defaults : [.. LayerCatalogue.Defaults, .. LayerCatalogue.LearnedDefaults];
        CheckSpeeds(terminal, speeds, layers);
        Action<string> progress = ProgressOn(terminal);
        Profile profile = parsed.GetValue(_profile) is string profilePath ? Profile.Load(profilePath) : Profile.Default;
        TableStyle style = _tables.StyleOf(parsed);
        DelayFile? delays = parsed.GetValue(_delays) is string delaysPath ? DelayFile.Read(delaysPath, style) : null;
        var report = new NetworkReport();
        progress($"Reading {map}");
        RoadNetwork network = NetworkBuilder.Build(map, new NetworkOptions
        {
            Profile = profile,
            DrivesOnLeft = parsed.GetValue(_driveOn) is string side ? side == "left" : null,
            SurveyStyle = style,
            SurveyPath = parsed.GetValue(_obstacles),
        }, report);
        if (delays is not null)
        {
            style.CheckAgainst(
                network.Junctions.Select(junction => junction.Position), delays.Path,
                delays.Points.Select(point => ($"line {point.Line}", point.Position)));
            network = ExpectedDelays.AddTo(network, delays, profile, report);
        }

        GraphImage graph = GraphCompiler.Compile(network, new CompileOptions
        {
            Profile = profile,
            Layers = layers,
            Learned = speeds is null ? null : Learn(speeds, network, layers, profile, parsed.GetValue(_bands), report, progress),
            Progress = progress,
        });
        progress($"Writing {output}");
        AtomicFile.Write(output, graph.WriteTo);
        Summarise(terminal, output, graph, network, report);
    }

    /// <summary>Finds the plain faults before the map is read, which takes a while.</summary>
    private static void CheckSpeeds(Terminal terminal, string? speeds, IReadOnlyList<string> layers)
    {
        string? learned = layers.Intersect(LayerCatalogue.Learned).FirstOrDefault();
        if (speeds is null && learned is not null)
        {
            throw new InputException($"The layer '{learned}' needs --speeds. Make a speed file with 'emsnav learn'.");
        }

        if (speeds is null)
        {
            return;
        }

        InputFile.Open(speeds).Dispose();
        if (learned is null)
        {
            terminal.Errors.WriteLine("warning: none of these layers uses the speeds. Add v to --layers.");
        }
    }

    private static LearnedTimes Learn(
        string path, RoadNetwork network, IReadOnlyList<string> layers, Profile profile, int? maxBands, NetworkReport report,
        Action<string> progress)
    {
        progress($"Laying {path} on the map");
        LinkTable links = LinkTimes.TableOf(network, profile);
        var speeds = SpeedFile.Read(path, links);
        if (speeds.Strays.Length > 0)
        {
            report.Warn($"{speeds.Strays.Length:N0} of the links in {path} are not on this map; "
                + $"{speeds.Records.Links.Count():N0} links have speeds.");
        }

        var builder = new TimetableBuilder(links, speeds, profile) { MaxBands = maxBands ?? Bands.DefaultCount(links) };
        LearnedTimes learned = builder.Build(layers);
        Array.ForEach(learned.Timetables,
            table => progress($"Layer {table.Name}: {table.BandTenths.Length} bands, {table.Curves.Length:N0} weekly curves"));
        return learned;
    }

    private static void Summarise(Terminal terminal, string output, GraphImage graph, RoadNetwork network, NetworkReport report)
    {
        foreach (string warning in report.Warnings)
        {
            terminal.Errors.WriteLine($"warning: {warning}");
        }

        string side = network.DrivesOnLeft ? "left" : "right";
        IEnumerable<ReportLine> Lines(Fate outcome) => report.Lines.Where(line => line.Outcome == outcome);
        if (terminal.Json)
        {
            object Listed(Fate outcome) => Lines(outcome).Select(line => new { line.What, line.Count });
            terminal.WriteJson(new
            {
                Links = graph.LinkCount,
                Bytes = graph.Length,
                Layers = graph.LayerNames,
                DriveOn = side,
                Kept = Listed(Fate.Kept),
                Dropped = Listed(Fate.Dropped),
                NotUnderstood = Listed(Fate.NotUnderstood),
            });
            return;
        }

        foreach ((Fate outcome, string heading) in
            (ReadOnlySpan<(Fate, string)>)[(Fate.Kept, "Kept"), (Fate.Dropped, "Dropped"),
                (Fate.NotUnderstood, "Not understood")])
        {
            terminal.Output.WriteLine(Lines(outcome).Any() ? $"{heading}:" : $"{heading}: nothing");
            foreach (ReportLine line in Lines(outcome))
            {
                terminal.Output.WriteLine($"{line.Count,11:N0}  {line.What}");
            }
        }

        terminal.Output.WriteLine($"Wrote {output}: {graph.LinkCount:N0} links, {graph.Length / 1e6:0.0##} MB, "
            + $"layers {string.Join(", ", graph.LayerNames)}, driving on the {side}.");
    }
}
