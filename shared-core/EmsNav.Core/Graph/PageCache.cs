using System;

namespace EmsNav.Core.Graph;

/// <summary>A fixed number of page buffers, all allocated at the start. One not used since the last round gives way.</summary>
internal sealed class PageCache
{
    private const int HintMask = 1023;

    private readonly PageReader _reader;
    private readonly byte[][] _pages;
    private readonly int[] _addresses;
    private readonly bool[] _isUsed;

    /// <summary>By a few bits of an address, the slot that such a page last went into. It saves scanning them all.</summary>
    private readonly byte[] _hints = new byte[HintMask + 1];
    private int _hand;
    private int _latest;

    // Most calls ask again for the page of the call before.
    private int _latestAddress;
    private byte[] _latestPage = [];

    public PageCache(PageReader reader, int slots, int pageBytes)
    {
        _reader = reader;
        _pages = new byte[slots][];
        _addresses = new int[slots];
        _isUsed = new bool[slots];
        for (int slot = 0; slot < slots; slot++)
        {
            _pages[slot] = new byte[pageBytes];
        }
    }

    /// <summary>The page's bytes. They stay valid while one other page is asked for, and no longer.</summary>
    public byte[] Get(int address)
    {
        if (address == _latestAddress)
        {
            return _latestPage;
        }

        int slot = _hints[(address >> Pages.SizeBits) & HintMask];
        if (_addresses[slot] != address)
        {
            slot = Load(address, slot);
        }

        _isUsed[slot] = true;
        _latest = slot;
        _latestAddress = address;
        return _latestPage = _pages[slot];
    }

    public void Clear()
    {
        Array.Clear(_addresses, 0, _addresses.Length);
        _latestAddress = 0;
    }

    private int Load(int address, int hinted)
    {
        // Only a page with the same hint can have hidden this one. If that has left the cache since, this one is read twice.
        int[] addresses = _addresses;
        int hint = (address >> Pages.SizeBits) & HintMask;
        int slot = ((addresses[hinted] >> Pages.SizeBits) & HintMask) == hint ? addresses.Length - 1 : -1;
        while (slot >= 0 && addresses[slot] != address)
        {
            slot--;
        }

        if (slot < 0)
        {
            bool[] isUsed = _isUsed;
            for (slot = _hand; isUsed[slot] || slot == _latest; slot = (slot + 1) % isUsed.Length)
            {
                isUsed[slot] = false;
            }

            // A read that throws must not leave half a page under either address.
            _hand = (slot + 1) % isUsed.Length;
            addresses[slot] = 0;
            _reader.Read(address, _pages[slot]);
            addresses[slot] = address;
        }

        _hints[hint] = (byte)slot;
        return slot;
    }
}
