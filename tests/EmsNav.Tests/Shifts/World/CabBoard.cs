using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text;
using EmsNav.Tests.Shifts.Judging;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.World;

/// <summary>A unit's small devices for one boot, in the shift's time. Even its random bytes come from the seed.</summary>
internal partial class CabBoard(Journal journal, Random random, Action<short[]> played)
    : IClock, IGpsPort, IControls, IBuzzer, IWatchdog, IDigests
{
    private readonly long _bootMs = journal.NowMs;
    private readonly Queue<byte> _port = [];
    private readonly Queue<(Button Button, long UptimeMs)> _presses = [];

    public long UptimeMilliseconds => journal.NowMs - _bootMs;
    public long PressedAtMilliseconds { get; private set; }
    public bool BlueLights => true;

    public void Press(Button button) => _presses.Enqueue((button, UptimeMilliseconds));

    public void Receive(string sentence) => Array.ForEach(Encoding.ASCII.GetBytes(sentence), _port.Enqueue);

    public Button TakePress()
    {
        if (!_presses.TryDequeue(out (Button Button, long UptimeMs) press))
        {
            return Button.None;
        }

        PressedAtMilliseconds = press.UptimeMs;
        return press.Button;
    }

    public int Read(byte[] buffer)
    {
        int count = Math.Min(buffer.Length, _port.Count);
        for (int i = 0; i < count; i++)
        {
            buffer[i] = _port.Dequeue();
        }

        return count;
    }

    public void Play(short[] notes) => played(notes);

    public void Feed()
    {
    }

    int IDigests.Crc32(byte[] buffer, int count) => (int)Crc32.HashToUInt32(buffer.AsSpan(0, count));

    public byte[] Hmac(byte[] key, byte[] buffer, int count) => HMACSHA256.HashData(key, buffer.AsSpan(0, count));

    public void FillRandom(byte[] buffer) => random.NextBytes(buffer);
}
