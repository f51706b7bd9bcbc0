using System.CommandLine;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using EmsNav.Cli.Fleet;
using EmsNav.Live;

namespace EmsNav.Cli.Driving;

/// <summary><c>emsnav unit</c>: the unit in real time on this computer, until it is stopped.</summary>
internal sealed class UnitCommand : Command
{
    private const string EveryAddress = "[::]";

    private readonly Argument<string> _card = new("card") { Description = "A folder that 'emsnav card' prepared." };
    private readonly Option<string> _gps = new("--gps")
    {
        Description = "The receiver: a serial port, gpsd://HOST:PORT or tcp://HOST:PORT. A port's speed is the card's gps_baud.",
        HelpName = "SOURCE",
        Required = true,
    };

    private readonly ListenOptions _listen = new(LiveOptions.DefaultPort);
    private readonly Option<bool> _requireKey =
        new("--require-key") { Description = "Ask for the page's key on this machine too. Other machines always need it." };

    public UnitCommand()
        : base("unit", "Run the unit in a vehicle, with a real receiver and a web page for its screen, buttons and sound.\n"
            + "Example: emsnav unit card --gps gpsd://localhost:2947")
    {
        Arguments.Add(_card);
        Array.ForEach<Option>([_gps, .. _listen.All, _requireKey], Options.Add);
        SetAction(parsed => RunAsync(parsed).GetAwaiter().GetResult());
    }

    /// <summary>A URL for every address is of no use to a browser, so each of the machine's own is given in its place.</summary>
    private static IEnumerable<string> Openable(string url) =>
        !url.Contains(EveryAddress, StringComparison.Ordinal) ? [url] : NetworkInterface.GetAllNetworkInterfaces()
            .SelectMany(network => network.GetIPProperties().UnicastAddresses)
            .Where(own => own.Address.AddressFamily == AddressFamily.InterNetwork)
            .Select(own => url.Replace(EveryAddress, own.Address.ToString(), StringComparison.Ordinal));

    private async Task RunAsync(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        await using LiveUnit unit = await LiveUnit.StartAsync(
            new LiveOptions(parsed.GetRequiredValue(_card), parsed.GetRequiredValue(_gps))
            {
                Urls = parsed.GetValue(_listen.Urls),
                CertificatePath = parsed.GetValue(_listen.Certificate),
                CertificateKeyPath = parsed.GetValue(_listen.CertificateKey),
                CertificatePassword = ListenOptions.CertificatePassword,
                RequiresKey = parsed.GetValue(_requireKey),
                Log = terminal.Errors,
            });
        IEnumerable<string> links = unit.Urls
            .SelectMany(url => Openable(url.Replace("//0.0.0.0", $"//{EveryAddress}", StringComparison.Ordinal)))
            .Select(url => unit.Key is null ? $"  {url}/" : $"  {url}/#key={unit.Key}");
        terminal.Write(
            new { unit.Urls, unit.Key }, $"The unit is running. Ctrl+C stops it. Open its page at:\n{string.Join('\n', links)}");
        await unit.WaitForShutdownAsync();
    }
}
