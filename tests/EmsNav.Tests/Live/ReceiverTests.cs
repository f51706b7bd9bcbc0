using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EmsNav.Files.Input;
using EmsNav.Peripherals.Receivers;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Live;

public class ReceiverTests
{
    private readonly ConcurrentQueue<string> _log = [];
    private readonly List<byte> _read = [];

    [Theory]
    [InlineData("")]
    [InlineData("tcp://127.0.0.1")]
    [InlineData("gpsd://")]
    [InlineData("localhost:2947")]
    [InlineData("127.0.0.1:5017")]
    [InlineData("udp://127.0.0.1:10110")]
    [InlineData("tcp://127.0.0.1:99999")]
    public void What_is_no_receiver_is_refused_with_the_forms_that_are(string text) =>
        Assert.Contains("gpsd://HOST:PORT", Assert.Throws<InputException>(() => ReceiverSource.Parse(text, 9600)).Message);

    [Fact]
    public async Task A_TCP_stream_is_taken_up_again_after_it_is_cut()
    {
        using var router = new TcpListener(IPAddress.Loopback, 0);
        router.Start();
        await using var port = new ReceiverPort(ReceiverSource.Parse($"tcp://{router.LocalEndpoint}", 0), _log.Enqueue);
        string first = "$GP" + new string('1', 200_000), second = "$GP2";
        Task sending = Task.Run(async () =>
        {
            foreach (string text in (string[])[first, second])
            {
                using Socket client = await router.AcceptSocketAsync();
                await client.SendAsync(Encoding.ASCII.GetBytes(text));
            }
        });

        await ReadUntilAsync(port, () => _read.Count == first.Length + second.Length);
        await sending;
        Assert.Equal(first + second, Encoding.ASCII.GetString([.. _read]));
        Assert.Contains(_log, line => line.Contains("closed the connection", StringComparison.Ordinal));
    }

    [SkippableFact]
    public async Task A_port_that_sends_only_noise_is_reported_with_the_setting_of_its_speed()
    {
        PseudoTerminal.RequireLinux();
        using var folder = new TempFolder();
        using var receiver = new PseudoTerminal(folder.PathOf("gps0"));
        await using var port = new ReceiverPort(ReceiverSource.Parse(receiver.Device, 9600), _log.Enqueue);
        Task SendUntilAsync(string text, string news) => ReadUntilAsync(port, () =>
        {
            receiver.Send(text);
            return _log.Any(line => line.Contains(news, StringComparison.Ordinal));
        });

        await SendUntilAsync("$G" + new string('~', 60), "If its speed is not 9600 baud, set gps_baud");
        Assert.Single(_log);
        await SendUntilAsync(Sentences.NoFix(DateTimeOffset.UtcNow), "is sending");
    }

    [SkippableTheory]
    [InlineData("mt3339.log", 44.0688, -121.3142)]
    [InlineData("ublox-8.log", 44.0689, -121.3142)]
    public async Task A_real_receivers_log_gives_its_fixes_through_gpsd(string name, double latitude, double longitude)
    {
        string[] lines = File.ReadAllLines(SharedData.Require($"nmea/{name}"), Encoding.Latin1);
        using var folder = new TempFolder();
        using var receiver = new PseudoTerminal(folder.PathOf("gps0"));
        int number = Gpsd.FreePort();
        using var gpsd = new Gpsd(receiver.Device, number);
        await using var port = new ReceiverPort(ReceiverSource.Parse($"gpsd://127.0.0.1:{number}", 0), _log.Enqueue);
        await ReadUntilAsync(port, () => Encoding.ASCII.GetString([.. _read]).Contains("\"WATCH\"", StringComparison.Ordinal));

        string log = string.Concat(lines.Where(line => line.StartsWith('$')).Take(50).Select(line => line + "\r\n"));
        LoggedFix[] sent = [.. NmeaLog.Accepted(Encoding.Latin1.GetBytes(log), 0).Where(fix => fix.Time is not null)];
        receiver.Send(log);
        await ReadUntilAsync(port, () => NmeaLog.Accepted([.. _read], 0).Contains(sent[^1]));

        Assert.Equal(sent, NmeaLog.Accepted([.. _read], 0).Where(fix => fix.Time is not null));
        Assert.Equal(latitude, sent[0].Lat, 0.001);
        Assert.Equal(longitude, sent[0].Lon, 0.001);
    }

    private Task ReadUntilAsync(ReceiverPort port, Func<bool> holds) => UnitProcess.UntilAsync(
        () =>
        {
            byte[] buffer = new byte[512];
            while (port.Read(buffer) is > 0 and int count)
            {
                _read.AddRange(buffer[..count]);
            }

            return holds();
        },
        () => $"{string.Join('\n', _log)}\n{Encoding.ASCII.GetString([.. _read.Take(4000)])}");
}
