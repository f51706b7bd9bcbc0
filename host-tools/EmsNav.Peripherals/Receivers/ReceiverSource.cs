using System.Text.RegularExpressions;
using EmsNav.Files.Input;

namespace EmsNav.Peripherals.Receivers;

/// <summary>Takes some of a receiver's bytes, which are valid only until it completes.</summary>
internal delegate Task ReceiverSink(ReadOnlyMemory<byte> bytes);

/// <summary>Where a real receiver's sentences come from. It need not be there yet.</summary>
public abstract partial class ReceiverSource(string name)
{
    /// <summary>A receiver sends something each second, so a line that is silent for this long is opened afresh.</summary>
    private protected static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(8);

    private const int GpsdPort = 2947;

    public string Name => name;

    /// <summary>What to do if it sends something other than NMEA.</summary>
    internal virtual string AdviceOnNoise => "Set it to send NMEA 0183, or give gpsd:// if it is gpsd.";

    /// <summary>Reads the name of a serial port, <c>gpsd://HOST[:PORT]</c> or <c>tcp://HOST:PORT</c>.</summary>
    public static ReceiverSource Parse(string text, int baud)
    {
        if (Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
            && url is { PathAndQuery: "/", IdnHost.Length: > 0, UserInfo: "" })
        {
            switch (url)
            {
                case { Scheme: "gpsd", Port: not 0 }:
                    return new NetworkSource(text, url.IdnHost, url.Port < 0 ? GpsdPort : url.Port, isGpsd: true);
                case { Scheme: "tcp", Port: > 0 }:
                    return new NetworkSource(text, url.IdnHost, url.Port, isGpsd: false);
            }
        }

        bool isPortName = OperatingSystem.IsWindows() ? ComPort().IsMatch(text) : !ComPort().IsMatch(text) && text.Trim() != "";
        bool isAddress = text.Contains("://", StringComparison.Ordinal) || HostAndPort().IsMatch(text);
        if (!isPortName || isAddress || Directory.Exists(text))
        {
            string example = OperatingSystem.IsWindows() ? "COM3" : "/dev/ttyUSB0";
            throw new InputException($"'{Excerpt.Of(text)}' is not a receiver. "
                + $"Give a serial port such as {example}, gpsd://HOST:PORT or tcp://HOST:PORT.");
        }

        // A device has no length.
        return new FileInfo(text) is { Exists: true, LinkTarget: null, Length: > 0 }
            ? throw new InputException($"{text} is a file, not a serial port. To replay a log, use 'emsnav drive --nmea'.")
            : new SerialSource(text, baud);
    }

    /// <summary>Opens the line and passes on what it sends. It ends only by throwing, with the cause.</summary>
    internal abstract Task ListenAsync(ReceiverSink sink, CancellationToken stop);

    [GeneratedRegex(@"^COM\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex ComPort();

    [GeneratedRegex(@"^[\w.-]+:\d+$")]
    private static partial Regex HostAndPort();
}
