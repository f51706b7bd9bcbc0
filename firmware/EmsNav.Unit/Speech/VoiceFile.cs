using System;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.Speech;

/// <summary>The card's clips: an index, and then each clip's sound in whole sectors. docs/voice.md has the layout.</summary>
internal sealed class VoiceFile(ICard card, IDigests digests)
{
    /// <summary>"EMSC", for clips.</summary>
    public const int Magic = 0x43534D45;
    public const int FormatVersion = 1;
    public const int VersionAt = 4;
    public const int OrderAt = 8;
    public const int PartCount = 7;
    public const int LanguageAt = 16;

    /// <summary>The sector at which each clip starts, in 16 bits. It ends where the next one starts.</summary>
    public const int StartsAt = 48;
    public const int CrcAt = 1020;
    public const int IndexBytes = 1024;
    public const int SectorMilliseconds = 16;

    public readonly byte[] Index = new byte[IndexBytes];

    /// <summary>In a field, since each use of a literal allocates.</summary>
    private readonly string _name = CardFiles.Voice;

    /// <summary>Reads the index afresh, so that another card's clips are never played by it. Never throws.</summary>
    public bool Open()
    {
        byte[] index = Index;
        return Read(0, index, IndexBytes) && BitConverter.ToInt32(index, 0) == Magic
            && BitConverter.ToInt32(index, VersionAt) == FormatVersion
            && BitConverter.ToInt32(index, CrcAt) == digests.Crc32(index, CrcAt);
    }

    public int StartOf(int clip) => Pages.UInt16(Index, StartsAt + (2 * clip));

    /// <summary>0 for a clip that the file lacks.</summary>
    public int SectorsOf(int clip)
    {
        int startAndEnd = clip == Clip.None ? 0 : BitConverter.ToInt32(Index, StartsAt + (2 * clip));
        return (startAndEnd >>> 16) - (startAndEnd & 0xFFFF);
    }

    /// <summary>Returns false if the card fails or the file ends too soon.</summary>
    public bool Read(int sector, byte[] buffer, int count)
    {
        try
        {
            return card.Read(_name, sector * Pages.SectorBytes, buffer, count) == count;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
