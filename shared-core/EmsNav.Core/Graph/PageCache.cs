using System;

namespace EmsNav.Core.Graph;

/// <summary>A fixed number of page buffers, all allocated at the start. The least recently used gives way.</summary>
internal sealed class PageCache
{
    private readonly PageReader _reader;
    private readonly byte[][] _pages;
    private readonly int[] _addresses;
    private readonly long[] _lastUsed;
    private long _clock;
    private int _latest;

    public PageCache(PageReader reader, int slots, int pageBytes)
    {
        _reader = reader;
        _pages = new byte[slots][];
        _addresses = new int[slots];
        _lastUsed = new long[slots];
        for (int slot = 0; slot < slots; slot++)
        {
            _pages[slot] = new byte[pageBytes];
        }
    }

    /// <summary>The page's bytes. They stay valid only until other pages have been asked for.</summary>
    public byte[] Get(int address)
    {
        int[] addresses = _addresses;
        int slot = _latest;
        if (addresses[slot] == address)
        {
            return _pages[slot];
        }

        slot = addresses.Length - 1;
        while (slot >= 0 && addresses[slot] != address)
        {
            slot--;
        }

        if (slot < 0)
        {
            slot = Oldest();

            // A read that throws must not leave half a page under either address.
            addresses[slot] = 0;
            _reader.Read(address, _pages[slot]);
            addresses[slot] = address;
        }

        _lastUsed[slot] = ++_clock;
        _latest = slot;
        return _pages[slot];
    }

    public void Clear()
    {
        Array.Clear(_addresses, 0, _addresses.Length);
        Array.Clear(_lastUsed, 0, _lastUsed.Length);
    }

    private int Oldest()
    {
        long[] lastUsed = _lastUsed;
        int oldest = lastUsed.Length - 1;
        long time = lastUsed[oldest];
        for (int slot = oldest - 1; slot >= 0 && time != 0; slot--)
        {
            if (lastUsed[slot] < time)
            {
                oldest = slot;
                time = lastUsed[slot];
            }
        }

        return oldest;
    }
}
