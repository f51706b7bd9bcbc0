using EmsNav.Files.Input;
using EmsNav.Peripherals.Uplink;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Simulator.BlackBox;

/// <summary>One entry of a black box. Its fields are little-endian, and all but a lone byte are whole 32-bit words.</summary>
internal readonly record struct TapeEntry(Entry Kind, ArraySegment<byte> Bytes)
{
    public int this[int word] => Bytes.Count == 1 && word == 0 ? Bytes[0] : BitConverter.ToInt32(Bytes.AsSpan(4 * word));

    /// <summary>The number in two words.</summary>
    public long LongAt(int word) => BitConverter.ToInt64(Bytes.AsSpan(4 * word));

    public bool Has(int word, int flag) => (this[word] & flag) != 0;
}

/// <summary>The whole blocks of a black box, from the oldest to the newest.</summary>
public sealed class BlackBoxFile
{
    private readonly byte[] _bytes;
    private readonly (int Number, int At)[] _blocks;

    /// <summary>The name is for messages.</summary>
    public BlackBoxFile(string name, byte[] bytes)
    {
        Name = name;
        _bytes = bytes;
        var digests = new DesktopDigests();
        _blocks =
        [
            .. bytes.Chunk(BlockRing.BlockBytes).Index().Where(block => block.Item.Length > BlockRing.EntriesAt)
                .Select(block => (
                    Number: BlockRing.NumberOf(block.Item, block.Item.Length, digests), At: block.Index * BlockRing.BlockBytes))
                .Where(block => block.Number != BlockRing.NoNumber).OrderBy(block => block.Number),
        ];
        if (_blocks.Length == 0)
        {
            throw new InputException($"{name} is not a black box, or the unit has yet to write to it.");
        }

        int version = _blocks.Max(block => BitConverter.ToUInt16(bytes, block.At + BlockRing.VersionAt));
        if (version != BlockRing.Version)
        {
            throw new InputException($"{name} is a black box of version {version}, and this EmsNav reads {BlockRing.Version}.");
        }
    }

    public string Name { get; }

    /// <summary>Reads a black box, or the one on a card.</summary>
    public static BlackBoxFile Open(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, CardFiles.BlackBox) : path;
        return new BlackBoxFile(path, InputFile.ReadBytes(path, Limits.NmeaBytes));
    }

    /// <summary>Copies out the black box on a card.</summary>
    public static void Copy(ICard card, Stream file)
    {
        byte[] block = new byte[BlockRing.BlockBytes];
        for (long at = 0; card.Read(CardFiles.BlackBox, at, block, block.Length) is > 0 and int count; at += count)
        {
            file.Write(block, 0, count);
        }
    }

    /// <summary>Every entry in order, with a gap wherever a block is missing.</summary>
    internal IEnumerable<TapeEntry> Entries()
    {
        int expected = _blocks[0].Number;
        foreach ((int number, int start) in _blocks)
        {
            if (number != expected)
            {
                yield return new TapeEntry(Entry.Gap, ArraySegment<byte>.Empty);
            }

            expected = number + 1;
            var block = new ArraySegment<byte>(_bytes, start, BitConverter.ToUInt16(_bytes, start + BlockRing.EndAt));
            for (int at = BlockRing.EntriesAt; at < block.Count;)
            {
                var entry = new TapeEntry(
                    (Entry)block[at], block.Slice(at + Tape.HeadBytes, BitConverter.ToUInt16(block.AsSpan(at + 1))));
                at += Tape.HeadBytes + entry.Bytes.Count;
                yield return entry;
            }
        }
    }
}
