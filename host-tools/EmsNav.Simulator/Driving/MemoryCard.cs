using EmsNav.Core.Graph;
using EmsNav.Peripherals.Cards;
using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Driving;

/// <summary>A card in memory, which can be pulled out, filled up or made to fail a read.</summary>
public sealed class MemoryCard : ICard
{
    /// <summary>What a deleted file leaves is kept only if it is smaller than a graph.</summary>
    private const int MaxRemainsBytes = 16_384;

    private readonly Dictionary<string, Content> _files = [];
    private readonly List<byte[]> _remains = [];

    /// <summary>Is asked before each read or opening of a file, with its name.</summary>
    public Func<string, ReadFault>? Fault { get; set; }

    /// <summary>
    /// All that someone who took the card could read: each file, and what small deleted ones left in their sectors.
    /// </summary>
    public IEnumerable<byte[]> Sectors => _files.Keys.Select(name => Get(name)!).Concat(_remains);

    /// <summary>While set, every use of the card throws, reads of an open graph included.</summary>
    public bool IsPulled { get; set; }

    /// <summary>So many more uses throw, as when a card that heard the screen's commands will not mount at first.</summary>
    public int MountsToFail { get; set; }

    /// <summary>While set, a write that would lengthen a file throws.</summary>
    public bool IsFull { get; set; }

    /// <summary>
    /// Puts a whole file on the card. The bytes are shared until first written, so many cards can hold one large graph.
    /// </summary>
    internal void Put(string name, byte[] content) => _files[name] = new Content(content, content.Length, IsShared: true);

    /// <summary>A copy of a whole file, or null if there is none.</summary>
    internal byte[]? Get(string name) => _files.TryGetValue(name, out Content file) ? file.Bytes[..file.Length] : null;

    public int Read(string name, long offset, byte[] buffer, int count)
    {
        if (!TryFind(name, out Content file) || offset >= file.Length)
        {
            return 0;
        }

        count = Math.Min(count, file.Length - (int)offset);
        Array.Copy(file.Bytes, offset, buffer, 0, count);
        return count;
    }

    public void Write(string name, long offset, byte[] buffer, int count)
    {
        Content file = Files().GetValueOrDefault(name, new Content([], 0, IsShared: false));
        int length = Math.Max(file.Length, checked((int)offset + count));
        if (IsFull && length > file.Length)
        {
            throw new IOException("The card is full.");
        }

        byte[] bytes = file.Bytes;
        if (file.IsShared || length > bytes.Length)
        {
            bytes = new byte[Math.Max(length, file.IsShared ? 0 : bytes.Length * 2)];
            Array.Copy(file.Bytes, bytes, file.Length);
        }

        Array.Copy(buffer, 0, bytes, offset, count);
        _files[name] = new Content(bytes, length, IsShared: false);
    }

    public void Delete(string name)
    {
        if (Files().Remove(name, out Content file) && file.Length <= MaxRemainsBytes)
        {
            _remains.Add(file.Bytes[..file.Length]);
        }
    }

    public IGraphSource? OpenGraph(string name) =>
        TryFind(name, out Content file) ? new CardGraphSource(this, name, file.Length) : null;

    private bool TryFind(string name, out Content file)
    {
        ReadFault fault = Fault?.Invoke(name) ?? ReadFault.None;
        if (fault == ReadFault.Empties && Files().ContainsKey(name))
        {
            _files[name] = new Content([], 0, IsShared: false);
        }

        return fault == ReadFault.Throws
            ? throw new IOException("The card failed to read.")
            : Files().TryGetValue(name, out file) && fault != ReadFault.SaysAbsent;
    }

    private Dictionary<string, Content> Files()
    {
        if (MountsToFail > 0)
        {
            MountsToFail--;
            throw new IOException("The card did not mount.");
        }

        return IsPulled ? throw new IOException("There is no card.") : _files;
    }

    private readonly record struct Content(byte[] Bytes, int Length, bool IsShared);
}
