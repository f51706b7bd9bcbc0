using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.BlackBox;

/// <summary>The black box's file: numbered blocks, of which each new one takes the place of the oldest. Never throws.</summary>
/// <remarks>A block is written once, so a power cut can spoil only the one that was being written.</remarks>
internal sealed class BlockRing(ICard card, IDigests digests, int blockCount)
{
    public const int Version = 1;
    public const int BlockBytes = 4096;
    public const int BlocksInMegabyte = 256;

    // A block's header. Its entries follow, and straight after them the CRC of all before it.
    public const int VersionAt = 0;
    public const int EndAt = 2;
    public const int NumberAt = 4;
    public const int BlockCountAt = 8;
    public const int EntriesAt = 12;
    public const int MaxEnd = BlockBytes - CrcBytes;
    public const int NoNumber = -1;

    private const int CrcBytes = 4;

    private readonly string _name = CardFiles.BlackBox;
    private int _nextNumber = NoNumber;

    /// <summary>The number of the block at the start of so many bytes, or <see cref="NoNumber"/> if it is not whole.</summary>
    public static int NumberOf(byte[] block, int count, IDigests digests)
    {
        int end = BitConverter.ToUInt16(block, EndAt);
        return end >= EntriesAt && end + CrcBytes <= count && digests.Crc32(block, end) == BitConverter.ToInt32(block, end)
            ? BitConverter.ToInt32(block, NumberAt)
            : NoNumber;
    }

    /// <summary>Finds the newest block now, so that the first <see cref="Add"/> need not.</summary>
    public void Open()
    {
        try
        {
            _nextNumber = FindNextNumber();
        }
        catch (Exception)
        {
            // It is looked for again at the first write.
        }
    }

    /// <summary>Completes a block whose entries end at a place, and writes it. False if the card failed.</summary>
    public bool Add(byte[] block, int end)
    {
        try
        {
            int number = _nextNumber == NoNumber ? FindNextNumber() : _nextNumber;
            Bytes.PutInt32(block, VersionAt, Version | (end << 16));
            Bytes.PutInt32(block, NumberAt, number);
            Bytes.PutInt32(block, BlockCountAt, blockCount);
            Bytes.PutInt32(block, end, digests.Crc32(block, end));
            card.Write(_name, (long)(number % blockCount) * BlockBytes, block, BlockBytes);
            _nextNumber = number + 1;
            return true;
        }
        catch (Exception)
        {
            // The next card to work may be another.
            _nextNumber = NoNumber;
            return false;
        }
    }

    /// <summary>The numbers rise by one from the file's start to the newest block, so that is found by halving.</summary>
    private int FindNextNumber()
    {
        byte[] block = new byte[BlockBytes];
        int first = NumberAtPlace(0, block);
        if (first == NoNumber)
        {
            // The file is new, or the power was cut just as the ring went round.
            return NumberAtPlace(blockCount - 1, block) + 1;
        }

        if (BitConverter.ToInt16(block, VersionAt) != Version || BitConverter.ToInt32(block, BlockCountAt) != blockCount)
        {
            card.Delete(_name);
            return 0;
        }

        int newest = 0;
        for (int beyond = blockCount; newest + 1 < beyond;)
        {
            int middle = (newest + beyond) >> 1;
            if (NumberAtPlace(middle, block) == first + middle)
            {
                newest = middle;
            }
            else
            {
                beyond = middle;
            }
        }

        return first + newest + 1;
    }

    private int NumberAtPlace(int place, byte[] block) =>
        NumberOf(block, card.Read(_name, (long)place * BlockBytes, block, BlockBytes), digests);
}
