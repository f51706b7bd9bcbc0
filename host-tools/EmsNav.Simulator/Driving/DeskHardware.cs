using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Driving;

/// <summary>A unit's clock, serial port, controls, buzzer and watchdog on the desktop, in simulated time.</summary>
public sealed class DeskHardware(IReceiver receiver) : IClock, IGpsPort, IControls, IPressTimes, IBuzzer, IWatchdog
{
    private const int StepMilliseconds = 100;

    /// <summary>What the board's port holds. Once it is full it keeps the oldest bytes, and loses the new.</summary>
    private const int PortBytes = 4096;

    private readonly Queue<byte> _port = [];
    private readonly System.Collections.Concurrent.ConcurrentQueue<(Button Button, long At)> _presses = [];
    private long _bootedAt;

    /// <summary>Since the simulation began, across any reboots.</summary>
    public long ElapsedMilliseconds { get; private set; }
    public long UptimeMilliseconds => ElapsedMilliseconds - _bootedAt;
    public long PressedAtMilliseconds { get; private set; }
    public bool BlueLights { get; set; }

    /// <summary>While it is off, what the receiver sends is lost.</summary>
    public bool IsReceiverOn { get; set; } = true;

    /// <summary>How often the watchdog has been fed.</summary>
    public long Feeds { get; private set; }

    /// <summary>How many bytes the receiver has sent while the port was full.</summary>
    public long LostBytes { get; private set; }

    /// <summary>Is told of each tune.</summary>
    public Action<short[]>? Played { get; set; }

    /// <summary>May be called from any thread.</summary>
    public void Press(Button button) => _presses.Enqueue((button, UptimeMilliseconds));

    /// <summary>Lets time pass. What the receiver sends meanwhile waits in the port.</summary>
    internal void Wait(int milliseconds)
    {
        for (; milliseconds > 0; milliseconds -= StepMilliseconds)
        {
            ElapsedMilliseconds += Math.Min(milliseconds, StepMilliseconds);
            ReadOnlySpan<byte> bytes = receiver.Advance(ElapsedMilliseconds);

            // A log may give any amount at once, which a real receiver would have sent while the unit was reading.
            int room = _port.Count == 0 ? bytes.Length : Math.Clamp(PortBytes - _port.Count, 0, bytes.Length);
            LostBytes += bytes.Length - room;
            foreach (byte sent in IsReceiverOn ? bytes[..room] : [])
            {
                _port.Enqueue(sent);
            }
        }
    }

    internal void CutPower()
    {
        _bootedAt = ElapsedMilliseconds;
        _port.Clear();
        _presses.Clear();
    }

    public int Read(byte[] buffer)
    {
        int count = 0;
        while (count < buffer.Length && _port.TryDequeue(out byte next))
        {
            buffer[count++] = next;
        }

        return count;
    }

    public Button TakePress()
    {
        if (!_presses.TryDequeue(out (Button Button, long At) press))
        {
            return Button.None;
        }

        PressedAtMilliseconds = press.At;
        return press.Button;
    }

    public void Play(short[] notes) => Played?.Invoke(notes);

    public void Feed() => Feeds++;
}
