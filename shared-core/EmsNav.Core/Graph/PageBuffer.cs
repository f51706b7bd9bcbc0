namespace EmsNav.Core.Graph;

/// <summary>Room for one page that is too large for the cache. Those who share it ask for their page each time.</summary>
internal sealed class PageBuffer(PageReader reader, int bytes)
{
    private readonly byte[] _page = new byte[bytes];

    /// <summary>Of the page that it holds, or 0.</summary>
    public int Address;

    public byte[] Get(int address)
    {
        if (address != Address)
        {
            // A read that throws must not leave half a page under either address.
            Address = 0;
            reader.Read(address, _page);
            Address = address;
        }

        return _page;
    }
}
