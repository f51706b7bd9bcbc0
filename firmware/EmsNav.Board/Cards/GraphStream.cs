using System;
using System.IO;
using EmsNav.Core.Graph;

namespace EmsNav.Board.Cards;

/// <summary>
/// A graph on the card, held open. It opens again if the card was remounted; each page's checksum tells if it is another.
/// </summary>
internal sealed class GraphStream(Card card, IVolume volume, string name, Stream file) : IGraphSource
{
    private Stream? _file = file;
    private long _position;

    public long Length { get; set; }

    public void Read(long offset, byte[] buffer, int count)
    {
        try
        {
            Stream stream = _file ?? Reopen();

            // A seek from the start rewinds and walks the whole chain of clusters; one from here walks only forwards.
            if (offset != _position)
            {
                stream.Seek(offset - _position, SeekOrigin.Current);
            }

            _position = offset + count;
            if (stream.Read(buffer, 0, count) != count)
            {
                throw new IOException();
            }
        }
        catch (Exception)
        {
            card.Unmount();
            throw;
        }
    }

    public int Crc32(byte[] buffer, int offset, int count) => volume.Crc32(buffer, offset, count);

    /// <summary>Never throws.</summary>
    public void Close()
    {
        try
        {
            _file?.Close();
        }
        catch (Exception)
        {
            // Nothing was written, and the handle is freed either way.
        }

        _file = null;
        _position = 0;
    }

    /// <summary>A file of another length is refused, because a seek past its end would lengthen it.</summary>
    private Stream Reopen()
    {
        _file = card.OpenToRead(name);
        return _file != null && _file.Length == Length ? _file : throw new IOException();
    }
}
