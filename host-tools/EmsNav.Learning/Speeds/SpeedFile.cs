using System.IO.Compression;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Timing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Learning.LinkModel;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.LinkModel;
using NodaTime;

namespace EmsNav.Learning.Speeds;

/// <summary>A link's sums with its line in the direction of travel, which is all that names it.</summary>
public sealed record StoredLink(Point[] Shape, SlotSums[] Sums);

/// <summary>What a fleet has learned, laid on one map. docs/learning.md specifies the file.</summary>
/// <param name="Zone">The zone in which its hours are local.</param>
/// <param name="Eta">The correction fitted by cross-validation.</param>
/// <param name="Periods">What each run of learning read.</param>
/// <param name="Records">The sums, by link of this map.</param>
/// <param name="Strays">Links that this map lacks, kept in case a later one has them again.</param>
public sealed record SpeedFile(
    DateTimeZone Zone, EtaCorrection Eta, Period[] Periods, SpeedRecords Records, StoredLink[] Strays)
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Magic => "EMSV"u8;

    public static SpeedFile Read(string path, LinkTable links)
    {
        using InputStream file = InputFile.Peek(path);
        Span<byte> head = stackalloc byte[8];
        if (file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length || !head.StartsWith(Magic))
        {
            throw new InputException(
                $"{path} is not a speed file. Make one with 'emsnav learn'; what 'emsnav calibrate' writes is for --profile.");
        }

        if (System.Buffers.Binary.BinaryPrimitives.ReadInt32LittleEndian(head[4..]) is not Version and int version)
        {
            throw new InputException(
                $"{path} is damaged or from a newer EmsNav: its format is version {version}, and this one reads {Version}.");
        }

        try
        {
            using var unpacked = new InputStream(new GZipStream(file, CompressionMode.Decompress));
            unpacked.Guard = bytes =>
            {
                if (Limits.ExpansionFault(file.Position, bytes) is string cause)
                {
                    throw new InputException($"Cannot read {path}: {cause}.");
                }
            };
            using var reader = new BinaryReader(new BufferedStream(unpacked, 1 << 16));
            SpeedFile speeds = Read(reader, links);
            return speeds.Strays.Length == 0 || speeds.Records.Links.Any()
                ? speeds
                : throw new InputException($"None of the roads in {path} is on this map. Was it learned for another place?");
        }
        catch (Exception error) when (error is InvalidDataException or IOException or FormatException)
        {
            throw new InputException($"{path} is damaged or cut short.", error);
        }
    }

    public void Write(string path, LinkTable links) => AtomicFile.Write(path, file =>
    {
        using (var head = new BinaryWriter(file, System.Text.Encoding.UTF8, leaveOpen: true))
        {
            head.Write(Magic);
            head.Write(Version);
        }

        using var writer = new BinaryWriter(
            new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), 1 << 16));
        writer.Write(Zone.Id);
        Array.ForEach([Eta.Factor, Eta.OffsetSeconds, Eta.EarlySpreads, Eta.LateSpreads], writer.Write);
        writer.Write(Periods.Length);
        Array.ForEach(Periods, period => Array.ForEach([period.FirstMs, period.LastMs, period.Records], writer.Write));
        foreach ((Point[] shape, SlotSums[] all) in Records.Links.Select(
            link => new StoredLink(links.Shape(link), Records.Of(link))).Concat(Strays))
        {
            writer.Write((ushort)shape.Length);
            Array.ForEach(shape, point => Array.ForEach([point.LatitudeE6, point.LongitudeE6], writer.Write));
            writer.Write((ushort)all.Length);
            foreach (SlotSums sums in all)
            {
                writer.Write((ushort)sums.Slot);
                Array.ForEach([sums.Passes, sums.Paces, sums.Squares, sums.Spots, sums.SpotPaces], writer.Write);
            }
        }

        writer.Write((ushort)0);
    });

    private static SpeedFile Read(BinaryReader reader, LinkTable links)
    {
        DateTimeZone? zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(ShortText(reader));
        var eta = new EtaCorrection
        {
            Factor = reader.ReadDouble(),
            OffsetSeconds = reader.ReadDouble(),
            EarlySpreads = reader.ReadDouble(),
            LateSpreads = reader.ReadDouble(),
        };
        Require(eta.Factor > 0 && Array.TrueForAll([eta.Factor, eta.OffsetSeconds, eta.EarlySpreads, eta.LateSpreads], IsModest));
        Period[] periods = Many(reader.ReadInt32(), () => new Period(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64()));
        var records = new SpeedRecords(links.Count);
        var finder = new LinkFinder(links);
        List<StoredLink> strays = [];
        while (reader.ReadUInt16() is > 0 and ushort points)
        {
            Point[] shape = Many(points, () => new Point(reader.ReadInt32(), reader.ReadInt32()));
            SlotSums[] all = Many(reader.ReadUInt16(), () => new SlotSums(
                reader.ReadUInt16(), reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle(),
                reader.ReadSingle()));
            Require(points > 1 && all.All(IsSound));
            Require(shape.All(point =>
                point is { LatitudeE6: >= -90_000_000 and <= 90_000_000, LongitudeE6: >= -180_000_000 and <= 180_000_000 }));
            Require(shape.Zip(shape.Skip(1), Sphere.Metres).Sum() < 2 * Road.MaxLengthMetres);
            List<(int Link, float Share)> heirs = finder.Find(shape);
            heirs.ForEach(heir => Array.ForEach(all, sums => records.Add(heir.Link, sums.Times(heir.Share))));
            if (heirs.Count == 0)
            {
                strays.Add(new StoredLink(shape, all));
            }
        }

        // Reading past the end is what checks the checksum.
        Require(reader.BaseStream.ReadByte() < 0 && zone is not null);
        return new SpeedFile(zone, eta, periods, records, [.. strays]);
    }

    private static bool IsModest(double value) => Math.Abs(value) < 1e6;

    private static bool IsSound(SlotSums sums) => sums.Slot < Week.Slots
        && Array.TrueForAll([sums.Passes, sums.Paces, sums.Squares, sums.Spots, sums.SpotPaces], sum => sum is >= 0 and < 1e15f);

    /// <summary>A string as <see cref="BinaryWriter"/> writes one of under 128 bytes.</summary>
    private static string ShortText(BinaryReader reader) =>
        System.Text.Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadByte()));

    /// <summary>Grows as it reads, so that a damaged count runs into the end of the file and not out of memory.</summary>
    private static T[] Many<T>(int count, Func<T> read)
    {
        List<T> items = [];
        while (items.Count < count)
        {
            items.Add(read());
        }

        return [.. items];
    }

    private static void Require([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }
}
