using System.IO;
using nanoFramework.System.IO.FileSystem;

namespace EmsNav.Board.Cards;

/// <summary>The Core2's card slot, on the bus that it shares with the screen.</summary>
internal sealed class SdVolume : IVolume
{
    private const string Root = "D:\\";

    private readonly SDCard _slot = new(new SDCardSpiParameters { spiBus = 1, chipSelectPin = Pins.CardSelect });

    public void Mount() => _slot.Mount();

    public void Unmount() => _slot.Unmount();

    public bool Has(string name) => File.Exists(Root + name);

    public Stream? Open(string name, bool isForWriting)
    {
        try
        {
            return new FileStream(
                Root + name, FileMode.Open, isForWriting ? FileAccess.ReadWrite : FileAccess.Read, FileShare.ReadWrite);
        }
        catch (IOException error) when (error.ErrorCode == IOException.IOExceptionErrorCode.FileNotFound)
        {
            return null;
        }
    }

    public Stream Create(string name) => new FileStream(Root + name, FileMode.CreateNew, FileAccess.ReadWrite);

    public void Delete(string name) => File.Delete(Root + name);

    public int Crc32(byte[] buffer, int offset, int count) => Digests.Crc32(buffer, offset, count);
}
