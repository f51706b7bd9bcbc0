using System;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Conformance.Driving;

/// <summary>A board with its blue lights on, out of reach of any network. It keeps the text of the last frame shown.</summary>
internal sealed class StandInBoard : IClock, IGpsPort, IControls, IBuzzer, IWatchdog, INetwork, IDigests, ICanvas
{
    private const int CharacterPixels = 8;

    private static readonly MemoryGraph Checksums = new(new byte[0]);

    private string _drawing = "";

    public long UptimeMilliseconds { get; set; }
    public bool BlueLights => true;

    /// <summary>Bytes waiting at the GPS port.</summary>
    public byte[]? Received { get; set; }
    public string Shown { get; private set; } = "";
    public int Tunes { get; private set; }

    public int Read(byte[] buffer)
    {
        byte[]? received = Received;
        if (received == null)
        {
            return 0;
        }

        Received = null;
        Array.Copy(received, buffer, received.Length);
        return received.Length;
    }

    public Button TakePress() => Button.None;

    public void Play(short[] notes) => Tunes++;

    public void Feed()
    {
    }

    public void Post(string url, byte[] body, int count)
    {
    }

    public int Poll(byte[] reply, out int count)
    {
        count = 0;
        return -1;
    }

    public int Crc32(byte[] buffer, int count) => Checksums.Crc32(buffer, 0, count);

    // No request arrives anywhere, so no signature is ever looked at.
    public byte[] Hmac(byte[] key, byte[] buffer, int count) => new byte[32];

    public void FillRandom(byte[] buffer) => buffer[0] = 1;

    public void SetPalette(int[] colours)
    {
    }

    public void FillRectangle(int x, int y, int width, int height, int colour)
    {
    }

    public void DrawLine(int x0, int y0, int x1, int y1, int pen, int colour)
    {
    }

    public void DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour) =>
        _drawing += new string(text, start, count) + " ";

    public int MeasureText(Typeface typeface, char[] text, int start, int count) => count * CharacterPixels;

    public void Show()
    {
        Shown = _drawing;
        _drawing = "";
    }
}
