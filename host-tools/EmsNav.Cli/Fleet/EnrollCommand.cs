using System.CommandLine;
using System.Text.RegularExpressions;
using EmsNav.Files.Input;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using NodaTime;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav enroll</c>: gives a unit its key and settings, or takes the key back.</summary>
internal sealed partial class EnrollCommand : FleetCommand
{
    private static readonly string[] NewFileLines =
    [
        "# Keep this file secret if it has a key. Remove the # from the lines that you need.",
        "# wifi_name = ",
        "# wifi_password = ",
        "# units = km",
    ];

    private readonly Argument<string> _callSign = new("callsign")
    {
        Description = "Up to 16 letters, digits, - _ or ., such as A101.",
    };

    private readonly Option<string> _server = new("--server")
    {
        Description = "The server, as the vehicle reaches it.",
        HelpName = "URL",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The settings file to write.",
        HelpName = "FILE",
    };

    private readonly Option<string> _vehicle = new("--vehicle") { Description = "Ambulance or fast response car. Default: AEU." };
    private readonly Option<DateTimeZone?> _zone =
        CommonOptions.Zone("Where the unit works, such as Europe/London. Its screen then shows the time of day and of arrival.");

    private readonly Option<bool> _revoke = new("--revoke") { Description = "End the unit's key, and give it no other." };
    private readonly Option<bool> _traccar = new("--traccar")
    {
        Description = "The server is Traccar's OsmAnd port. Needs no --data.",
    };

    public EnrollCommand()
        : base("enroll", "Give a unit a new key and write its settings.\n"
            + "Example: emsnav enroll A101 --data fleet --server http://fleet.example.org:5080 -o a101.txt")
    {
        Data.Required = false;
        _vehicle.AcceptOnlyFromAmong("AEU", "FRU");
        Arguments.Add(_callSign);
        Array.ForEach<Option>([_server, _output, _vehicle, _zone, _revoke, _traccar], Options.Add);
        Validators.Add(result =>
        {
            bool Has(Option option) => result.GetResult(option) is { Implicit: false };
            Option[] needed = Has(_revoke) ? [Data] : Has(_traccar) ? [_server, _output] : [Data, _server, _output];
            if (needed.FirstOrDefault(option => !Has(option)) is Option missing)
            {
                result.AddError($"Option '{missing.Name}' is required.");
            }
            else if (Has(_revoke) && Options.Any(option => option != Data && option != _revoke && Has(option)))
            {
                result.AddError("--revoke takes only the call sign and --data.");
            }
        });
    }

    protected override void Run(ParseResult parsed, Terminal terminal)
    {
        string callSign = parsed.GetRequiredValue(_callSign);
        if (parsed.GetValue(_revoke))
        {
            var database = FleetDatabase.Open(parsed.GetRequiredValue(Data));
            database.Write(db => db.Revoke(callSign));
            if (database.Write(db => db.IncidentOf(callSign)) is string incident)
            {
                terminal.Errors.WriteLine(
                    $"warning: {callSign} is on incident {incident}, and can hear no more of it. The console flags the job.");
            }

            terminal.Write(new { Callsign = callSign, Revoked = true }, $"Revoked the key of {callSign}. Its records are kept.");
            return;
        }

        if (!CallSignPattern().IsMatch(callSign))
        {
            throw new InputException($"'{callSign}' cannot be a call sign. Use up to 16 letters, digits, - _ or . from ASCII.");
        }

        bool isTraccar = parsed.GetValue(_traccar);
        string output = parsed.GetRequiredValue(_output), server = ServerUrl(parsed.GetRequiredValue(_server), isTraccar);
        UnitClock? clock = parsed.GetValue(_zone) is { } zone ? UnitClock.Of(zone, Instant.FromUnixTimeMilliseconds(NowMs))
            : null;
        IEnumerable<string> ownLines = OwnLinesOf(output, callSign);
        if (clock is not null)
        {
            ownLines = [.. clock.Lines, .. ownLines.Where(line => !SettingsFile.Sets(line, "utcoffset", "summertime"))];
        }

        void WriteSettings(string vehicle, string lastLine) => new SettingsFile(string.Join('\n',
            ["version = 1", $"callsign = {callSign}", $"vehicle = {vehicle}", $"server = {server}", lastLine, .. ownLines, ""]))
                .Write(output);

        bool hadKey = false;
        if (isTraccar)
        {
            WriteSettings(parsed.GetValue(_vehicle) ?? "AEU", "protocol = osmand");
        }
        else
        {
            // In one transaction, so that a file that cannot be written leaves the old key working.
            hadKey = FleetDatabase.OpenOrCreate(parsed.GetRequiredValue(Data)).Write(db =>
            {
                (byte[] key, string vehicle, bool replaces) = db.Enroll(callSign, parsed.GetValue(_vehicle), NowMs);
                WriteSettings(vehicle, $"key = {Convert.ToHexStringLower(key)}");
                return replaces;
            });
        }

        if (hadKey)
        {
            terminal.Errors.WriteLine($"warning: {callSign} had a key, which no longer works. Put the new settings on its card.");
        }

        if (WarningOf(new Uri(server), isTraccar) is string warning)
        {
            terminal.Errors.WriteLine($"warning: {warning}");
        }

        if (clock?.WrongFrom is LocalDate day)
        {
            terminal.Errors.WriteLine(
                $"warning: the unit knows only the EU's and the US's summer time. Change utc_offset on {day:uuuu-MM-dd}.");
        }

        bool hasClock = ownLines.Any(line => SettingsFile.Sets(line, "utcoffset"));
        terminal.Write(
            new { Callsign = callSign, File = output },
            $"Wrote the settings of {callSign} to {output}." + (hasClock ? "" : " For a clock on its screen, give --time-zone."));
    }

    private static string? WarningOf(Uri server, bool isTraccar)
    {
        if (server.Scheme == Uri.UriSchemeHttps)
        {
            return "with https, a board's screen stops for each TLS handshake, and can freeze if the signal fails during one. "
                + (isTraccar
                    ? "Use http:// inside a VPN, since nothing else encrypts what is sent to Traccar."
                    : "Use http://, which is private too: the unit encrypts every message with its own key.");
        }

        return server.Host.EndsWith(".local", StringComparison.Ordinal)
            ? $"a board asks only its network's name server, which may not know {server.Host}."
            : null;
    }

    /// <summary>A unit looks up only ASCII names, so any other is written in its xn-- form.</summary>
    private static string InAscii(Uri url) =>
        (url.HostNameType == UriHostNameType.Dns ? new UriBuilder(url) { Host = url.IdnHost }.Uri : url).AbsoluteUri;

    private static string ServerUrl(string text, bool isTraccar) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url is { Scheme: "http" or "https", Fragment: "", UserInfo: "" }
        && (isTraccar || url.Query == "")
            ? isTraccar ? InAscii(url) : InAscii(url).TrimEnd('/')
            : throw new InputException($"'{text}' is not a server's URL, such as http://fleet.example.org:5080.");

    /// <summary>A unit's new key goes into its old file without losing what was added there.</summary>
    private static IEnumerable<string> OwnLinesOf(string path, string callSign) =>
        File.Exists(path) && SettingsFile.Read(path) is var old
            && old.Settings.CallSign.Equals(callSign, StringComparison.OrdinalIgnoreCase)
            ? old.OwnLines
            : NewFileLines;

    [GeneratedRegex(@"\A[A-Za-z0-9._-]{1,16}\z")]
    private static partial Regex CallSignPattern();
}
