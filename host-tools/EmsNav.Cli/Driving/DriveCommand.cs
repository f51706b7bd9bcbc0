using System.CommandLine;
using System.Text;
using EmsNav.Cli.Fleet;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.BlackBox;
using EmsNav.Simulator.Driving;
using EmsNav.Unit.Settings;

namespace EmsNav.Cli.Driving;

/// <summary><c>emsnav drive</c>: the unit's own code on a simulated or recorded drive.</summary>
internal sealed class DriveCommand : Command
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<Point?> _to = CommonOptions.Place("--to", "Where the vehicle is going.");
    private readonly Option<int?> _toHeading = CommonOptions.ToHeading();
    private readonly Option<Point?> _from = CommonOptions.Place("--from", "Simulate a vehicle that starts here.");
    private readonly Option<string> _nmea = CommonOptions.File("--nmea", "Replay this GPS log instead.");
    private readonly Option<string> _blackBox = CommonOptions.File(
        "--black-box", "Replay a unit's blackbox.dat instead. It holds its own targets and settings.");

    private readonly Option<string> _saveBlackBox = CommonOptions.File("--save-black-box", "Keep this drive's black box here.");
    private readonly Option<string> _unit = CommonOptions.File(
        "--unit", "The unit's settings. If they name a server, the AVLS records really go there.");

    private readonly Option<string> _screens =
        new("--screens") { Description = "Write the screens here, as PNGs.", HelpName = "DIR" };
    private readonly Option<int> _seed = SeedOption();
    private readonly Option<double> _noise = NoiseOption(new DriveOptions().Noise.Metres);
    private readonly Option<bool> _noLights = new("--no-lights") { Description = "Drive with the blue lights off." };
    private readonly Option<DateTimeOffset?> _at = CommonOptions.Time(
        "--at", "When the simulated drive starts. Default: a fixed noon, or now if it reports to a server.");

    private readonly Option<DateTimeOffset?> _notBefore = NmeaCommand.NotBeforeOption();

    public DriveCommand()
        : base("drive", "Run the unit's code on a simulated drive, a GPS log or a black box, as fast as it can.\n"
            + "Example: emsnav drive newport.blrn --from 51.58068,-2.99012 --to 51.5880,-2.9500")
    {
        Arguments.Add(_graph);
        Array.ForEach<Option>(
            [_to, _toHeading, _from, _nmea, _unit, _screens, _seed, _noise, _noLights, _at, _notBefore], Options.Add);
        Array.ForEach<Option>([DriveSound.SoundOption, DriveSound.VoiceOption, DriveSound.LanguageOption], Options.Add);
        Array.ForEach<Option>([_blackBox, _saveBlackBox], Options.Add);
        Validators.Add(result =>
        {
            if (result.GetResult(_blackBox) != null)
            {
                if (Options.FirstOrDefault(option => option != _blackBox && result.GetResult(option) is { Implicit: false })
                    is Option other)
                {
                    result.AddError($"A black box is replayed as it was recorded, so {other.Name} cannot go with it.");
                }
            }
            else if (result.GetResult(_to) == null)
            {
                result.AddError("Option '--to' is required.");
            }
            else if ((result.GetResult(_from) == null) == (result.GetResult(_nmea) == null))
            {
                result.AddError("Give either --from or --nmea.");
            }
        });
        SetAction(Run);
    }

    public static Option<int> SeedOption() =>
        new("--seed") { Description = "The same seed gives the same driving and noise.", DefaultValueFactory = _ => 1 };

    public static Option<double> NoiseOption(double metres) => new("--noise")
    {
        Description = "The GPS error's standard deviation, north and east each.",
        HelpName = "METRES",
        DefaultValueFactory = _ => metres,
        CustomParser = result =>
        {
            if (!double.TryParse(result.Tokens[0].Value, System.Globalization.CultureInfo.InvariantCulture, out double value)
                || value is not (>= 0 and <= 50))
            {
                result.AddError($"--noise takes 0 to 50 metres, not '{result.Tokens[0].Value}'.");
            }

            return value;
        },
    };

    /// <summary>A drive whose black box is wanted has the largest, unless its settings give a size.</summary>
    private static byte[]? SettingsOf(SettingsFile? given, bool keepsBlackBox) =>
        !keepsBlackBox || given?.Settings.BlackBoxMegabytes > 0 ? given?.Bytes
        : [.. given?.Bytes ?? Encoding.UTF8.GetBytes(SimulatedUnit.DefaultSettings),
            .. Encoding.UTF8.GetBytes($"\nblack_box_mb = {UnitSettings.MaxBlackBoxMegabytes}")];

    private int Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        if (parsed.GetValue(_blackBox) is string box)
        {
            ReplayReport.Write(terminal, GraphFile.Open(parsed.GetRequiredValue(_graph)), BlackBoxFile.Open(box));
            return 0;
        }

        SettingsFile? settings = parsed.GetValue(_unit) is string path ? SettingsFile.ReadSound(path) : null;
        bool hasServer = settings?.Settings.ServerUrl != null;
        string? savedBox = parsed.GetValue(_saveBlackBox);
        foreach (string? output in (string?[])[parsed.GetValue(DriveSound.SoundOption), savedBox])
        {
            Overwriting.Refuse(output, parsed.GetValue(_graph), parsed.GetValue(_nmea), parsed.GetValue(_unit));
        }

        var sound = new DriveSound(parsed, terminal);
        Drive drive = Prepare(parsed, SettingsOf(settings, keepsBlackBox: savedBox != null), hasServer, sound);
        sound.Listen(drive.Unit);
        ScreenRecorder? screens = parsed.GetValue(_screens) is string folder ? new ScreenRecorder(drive.Unit, folder) : null;
        foreach (DriveEvent[] events in drive.Ticks())
        {
            screens?.Take(events);
            sound.PrintNew(drive.Unit);
            foreach (DriveEvent happening in events)
            {
                DriveText.Write(terminal, happening);
            }
        }

        if (savedBox != null)
        {
            AtomicFile.Write(savedBox, file => BlackBoxFile.Copy(drive.Unit.Card, file));
        }

        sound.Finish(drive.Unit);
        if (!drive.HasArrived)
        {
            terminal.Errors.WriteLine("emsnav: the drive ended before the vehicle reached the target.");
        }

        if (hasServer && drive.Finish() is > 0 and int left)
        {
            throw new InputException(
                $"{left} records were not accepted by {drive.Unit.Unit.Settings.ServerUrl}. "
                + "Is it running, and does it know this unit's key?");
        }

        return drive.HasArrived || parsed.GetValue(_nmea) != null ? 0 : 1;
    }

    private Drive Prepare(ParseResult parsed, byte[]? settings, bool hasServer, DriveSound sound)
    {
        var file = GraphFile.Open(parsed.GetRequiredValue(_graph));
        byte[] graph = file.Bytes.ToArray();
        MemoryCard card = SimulatedUnit.CardWith(graph, settings);
        sound.PutOn(card);
        Point to = parsed.GetValue(_to).GetValueOrDefault();
        int heading = parsed.GetValue(_toHeading) ?? Router.NoHeading;
        var way = new WayIn(new RoutePlanner(file).DoorOf(to, heading), heading);
        bool blueLights = !parsed.GetValue(_noLights);
        if (parsed.GetValue(_nmea) is string path)
        {
            int earliestDay = NmeaCommand.EarliestDay(parsed.GetValue(_notBefore));
            var log = new LogReceiver(NmeaLog.Read(path), earliestDay);
            return log.HasFix
                ? Drive.Of(new SimulatedUnit(graph, card, log, null, blueLights, earliestDay), log, to, way)
                : throw new InputException(NmeaCommand.NoFixIn(path));
        }

        var noise = new GpsNoise(parsed.GetValue(_noise));
        var options = new DriveOptions { Seed = parsed.GetValue(_seed), Noise = noise, BlueLights = blueLights };
        DateTimeOffset start = parsed.GetValue(_at) ?? (hasServer ? DateTimeOffset.UtcNow : options.Start);
        if (start.Year is < 1981 or > 2078)
        {
            throw new InputException("--at takes a time from 1981 to 2078, since NMEA gives the year in two digits.");
        }

        options = options with { Start = DateTimeOffset.FromUnixTimeSeconds(start.ToUnixTimeSeconds()) };
        return Drive.Of(new SimulatedCrew(graph, card, parsed.GetValue(_from).GetValueOrDefault(), options), to, way);
    }
}
