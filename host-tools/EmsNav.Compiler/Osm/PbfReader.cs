using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using EmsNav.Compiler.Addresses;
using EmsNav.Compiler.Scenery;
using EmsNav.Files.Input;
using OsmSharp.IO.PBF;
using ProtoBuf;

namespace EmsNav.Compiler.Osm;

/// <summary>
/// Reads OSM PBF with OsmSharp's message types. The framing is read here, so that a file cut short is refused and
/// no object is made for each node.
/// </summary>
internal sealed class PbfReader
{
    // The format's own limits.
    private const int MaxHeaderBytes = 64 << 10;
    private const int MaxBlockBytes = 32 << 20;

    private readonly PrimitiveBlock _block;
    private readonly string[] _strings;
    private readonly bool[] _telling;
    private readonly bool[] _naming;
    private readonly bool[] _scenic;
    private readonly OsmMap _map;

    private PbfReader(PrimitiveBlock block, OsmMap map)
    {
        this._block = block;
        this._map = map;
        _strings = [.. block.stringtable.s.Select(bytes => Encoding.UTF8.GetString(bytes))];
        _telling = Array.ConvertAll(_strings, OsmMap.IsTelling);
        _naming = Array.ConvertAll(_strings, AddressFinder.IsNaming);
        _scenic = Array.ConvertAll(_strings, SceneryFinder.IsScenic);
    }

    /// <summary>Before each block is unpacked, <paramref name="guard"/> is told what all so far will come to.</summary>
    public static void Read(Stream stream, OsmMap map, Action<long> guard)
    {
        long unpackedBytes = 0;
        byte[] length = new byte[4];
        while (stream.Read(length, 0, 1) == 1)
        {
            stream.ReadExactly(length, 1, 3);
            var header = Decode<BlobHeader>(Take(stream, BinaryPrimitives.ReadInt32BigEndian(length), MaxHeaderBytes));
            var blob = Decode<Blob>(Take(stream, header.datasize, MaxBlockBytes));
            guard(unpackedBytes += Math.Clamp(blob.raw_size, blob.raw?.Length ?? 0, MaxBlockBytes));
            if (header.type == "OSMHeader")
            {
                CheckFeatures(Decode<HeaderBlock>(Unpack(blob)));
            }
            else if (header.type == "OSMData")
            {
                new PbfReader(Decode<PrimitiveBlock>(Unpack(blob)), map).ReadBlock();
            }
            else
            {
                throw new InvalidDataException("it has a block of an unknown type");
            }
        }
    }

    private static T Decode<T>(byte[] bytes) => Serializer.Deserialize<T>(bytes.AsSpan());

    private static byte[] Take(Stream stream, int count, int limit)
    {
        if (count < 0 || count > limit)
        {
            throw new InvalidDataException("a block claims a size that the format does not allow");
        }

        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] Unpack(Blob blob)
    {
        if (blob.zlib_data is not { Length: > 0 })
        {
            return blob.raw ?? throw new InvalidDataException("a block is packed with something other than zlib");
        }

        Limits.CheckExpansion(blob.zlib_data.Length, blob.raw_size, Limits.PbfBlockGraceBytes);
        using var unpacked = new ZLibStream(new MemoryStream(blob.zlib_data), CompressionMode.Decompress);
        byte[] bytes = Take(unpacked, blob.raw_size, MaxBlockBytes);

        // Reading past the end is what makes zlib verify its checksum.
        return unpacked.ReadByte() < 0 ? bytes : throw new InvalidDataException("a block is longer than it claims");
    }

    private static void CheckFeatures(HeaderBlock header)
    {
        if (header.required_features.Find(feature => feature is not ("OsmSchema-V0.6" or "DenseNodes")) is { } unknown)
        {
            throw new InvalidDataException($"it needs the PBF feature {unknown}; use a plain extract");
        }
    }

    private void ReadBlock()
    {
        foreach (PrimitiveGroup group in _block.primitivegroup)
        {
            if (group.dense is not null)
            {
                ReadDense(group.dense);
            }

            foreach (Node node in group.nodes)
            {
                AddNode(node.id, node.info?.version ?? 0, node.lat, node.lon, TellingTags(node.keys, node.vals));
            }

            foreach (Way way in group.ways)
            {
                _map.Ways.Add(
                    new OsmWay(way.id, Math.Max(way.info?.version ?? 0, 0), Sums(way.refs), TellingTags(way.keys, way.vals)));
            }

            foreach (Relation relation in group.relations)
            {
                OsmMember[] members =
                    [.. Sums(relation.memids)
                        .Select((id, i) => new OsmMember((OsmType)relation.types[i], id, _strings[relation.roles_sid[i]]))];
                int version = Math.Max(relation.info?.version ?? 0, 0);
                _map.Relations.Add(new OsmRelation(relation.id, version, members, AllTags(relation.keys, relation.vals)));
            }
        }
    }

    private void ReadDense(DenseNodes dense)
    {
        // With an end mark missing, every later tag would land on the wrong node.
        if (dense.keys_vals.Count > 0 && dense.keys_vals.Count(index => index == 0) < dense.id.Count)
        {
            throw new InvalidDataException("the tags of a block do not line up with its nodes");
        }

        List<uint> keys = [], values = [];
        long id = 0, latitude = 0, longitude = 0;
        for (int i = 0, next = 0; i < dense.id.Count; i++, next++)
        {
            keys.Clear();
            values.Clear();
            while (next < dense.keys_vals.Count && dense.keys_vals[next] != 0)
            {
                keys.Add((uint)dense.keys_vals[next++]);
                values.Add((uint)dense.keys_vals[next++]);
            }

            int version = i < dense.denseinfo?.version.Count ? dense.denseinfo.version[i] : 0;
            AddNode(id += dense.id[i], version, latitude += dense.lat[i], longitude += dense.lon[i], TellingTags(keys, values));
        }
    }

    private void AddNode(long id, int version, long latitude, long longitude, Tags tags)
    {
        long latitudeE7 = (_block.lat_offset + (_block.granularity * latitude)) / 100;
        long longitudeE7 = (_block.lon_offset + (_block.granularity * longitude)) / 100;
        _map.Nodes.Add(new OsmNode(id, Math.Max(version, 0), OsmMap.PointOf(latitudeE7, longitudeE7), tags));
    }

    private Tags TellingTags(List<uint> keys, List<uint> values)
    {
        bool isWanted = false;
        for (int i = 0; i < keys.Count; i++)
        {
            uint key = keys[i];
            if (_telling[key])
            {
                return AllTags(keys, values);
            }

            isWanted |= _naming[key] || (_scenic[key] && SceneryFinder.IsWater(_strings[key], _strings[values[i]]));
        }

        return isWanted ? UsedTags(keys, values) : Tags.None;
    }

    private Tags UsedTags(List<uint> keys, List<uint> values) =>
        new([.. keys.Select((key, i) => (Key: _strings[key], _strings[values[i]])).Where(tag => OsmMap.IsUsed(tag.Key))]);

    private Tags AllTags(List<uint> keys, List<uint> values)
    {
        var pairs = new (string, string)[keys.Count];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = (_strings[keys[i]], _strings[values[i]]);
        }

        return new Tags(pairs);
    }

    private static long[] Sums(List<long> deltas)
    {
        long[] sums = [.. deltas];
        for (int i = 1; i < sums.Length; i++)
        {
            sums[i] += sums[i - 1];
        }

        return sums;
    }
}
