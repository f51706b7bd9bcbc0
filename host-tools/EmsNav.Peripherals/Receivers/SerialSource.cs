using System.Diagnostics;
using System.IO.Ports;

namespace EmsNav.Peripherals.Receivers;

/// <summary>A receiver on a serial port, which may be USB or Bluetooth.</summary>
internal sealed class SerialSource(string port, int baud) : ReceiverSource(port)
{
    /// <summary>A read that waits would wake a thousand times a second on Linux, so the port is asked this often.</summary>
    private const int PollMilliseconds = 25;

    internal override string AdviceOnNoise =>
        $"If its speed is not {baud} baud, set gps_baud in the card's unit.txt. Otherwise read it through gpsd.";

    internal override async Task ListenAsync(ReceiverSink sink, CancellationToken stop)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(Name))
        {
            throw new IOException("There is no such port.");
        }

        using var serial = new SerialPort(Name, baud) { ReadTimeout = 1000 };
        serial.Open();

        // What came before the port was opened may be of any age.
        serial.DiscardInBuffer();
        byte[] buffer = new byte[4096];
        for (var silence = Stopwatch.StartNew(); silence.Elapsed < MaxSilence; await Task.Delay(PollMilliseconds, stop))
        {
            int waiting = serial.BytesToRead;
            if (waiting < 0)
            {
                throw new IOException("It was unplugged.");
            }

            if (waiting > 0)
            {
                await sink(buffer.AsMemory(0, serial.Read(buffer, 0, buffer.Length)));
                silence.Restart();
            }
        }

        throw new IOException("It sends nothing.");
    }
}
