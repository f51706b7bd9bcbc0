using System.IO.Compression;
using System.IO.Pipelines;
using System.Buffers;
using System.Xml;
using EmsNav.Compiler.Files;
using ICSharpCode.SharpZipLib;
using ProtoBuf;

namespace EmsNav.Compiler.Osm;

/// <summary>Opens a map by what it holds, whatever its name: PBF or XML, plain or inside gzip or bzip2.</summary>
internal static class OsmFile
{
    /// <summary>Reads every object, in the file's order. The stream need not seek, and is left open.</summary>
    public static OsmMap Read(Stream stream, string name)
    {
        var map = new OsmMap();
        try
        {
            Read(stream, map, wrappers: 0);
            return map;
        }
        catch (EndOfStreamException error)
        {
            throw new InputException($"Cannot read the map {name}: it is truncated. Download or copy it again.", error);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException($"Cannot read the map {name}: {error.Message.TrimEnd('.')}.", error);
        }
        catch (XmlException error)
        {
            throw new InputException($"Cannot read the map {name}: its XML is truncated or damaged. {error.Message}", error);
        }
        catch (Exception error) when (error is ProtoException or SharpZipBaseException or InvalidOperationException
            or IndexOutOfRangeException or ArgumentException or OverflowException)
        {
            // The decoders meet damage as an index or a field that makes no sense.
            throw new InputException($"Cannot read the map {name}: it is truncated or damaged.", error);
        }
    }

    private static void Read(Stream source, OsmMap map, int wrappers)
    {
        var pipe = PipeReader.Create(source, new StreamPipeReaderOptions(bufferSize: 1 << 16, leaveOpen: true));
        ReadOnlySequence<byte> start = pipe.ReadAtLeastAsync(64).AsTask().GetAwaiter().GetResult().Buffer;
        byte[] head = start.Slice(0, Math.Min(start.Length, 64)).ToArray();
        pipe.AdvanceTo(start.Start);
        using var stream = new BufferedStream(pipe.AsStream(), 1 << 16);
        if (head is [0x1F, 0x8B, ..] && wrappers < 2)
        {
            using var unpacked = new GZipStream(stream, CompressionMode.Decompress);
            Read(unpacked, map, wrappers + 1);
        }
        else if (head.AsSpan().StartsWith("BZh"u8) && wrappers < 2)
        {
            using var unpacked = new BZip2Streams(stream);
            Read(unpacked, map, wrappers + 1);
        }
        else if (head is [0, 0, ..] && head.AsSpan().IndexOf("OSMHeader"u8) >= 0)
        {
            PbfReader.Read(stream, map);
        }
        else if (head.SkipWhile(IsSpaceOrByteOrderMark).FirstOrDefault() == (byte)'<')
        {
            OsmXmlReader.Read(stream, map);
        }
        else
        {
            throw new InvalidDataException(
                head.Length == 0 ? "it is empty" : "it is not an OpenStreetMap file (.osm.pbf, .osm, .osm.gz or .osm.bz2)");
        }
    }

    private static bool IsSpaceOrByteOrderMark(byte value) => value is <= 32 or 0xEF or 0xBB or 0xBF or 0xFE or 0xFF;
}
