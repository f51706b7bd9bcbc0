using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Wire;

/// <summary>All that the server wants of a unit: its graph, its job and the closures. Each set replaces the last whole.</summary>
internal sealed class Orders
{
    public const int MaxClosures = 64;
    public const int ClosureBytes = 27;
    public const int MaxTextBytes = 255;
    public const int TagBytes = 8;
    public const int MaxBytes = TextsAt + (2 * (1 + MaxTextBytes)) + 1 + (MaxClosures * ClosureBytes);

    private const int TextsAt = TagBytes + 24;

    /// <summary>No orders.</summary>
    public Orders()
    {
        Closures = new TimedClosure[0];
    }

    /// <summary>Reads orders from the start of a buffer whose signature or checksum has been checked.</summary>
    public Orders(byte[] bytes)
    {
        var fields = new FieldReader(bytes, TagBytes);
        Tag = BitConverter.ToInt64(bytes, 0);
        Offer = fields.Int32();
        GraphId = fields.Int32();
        GraphSectors = fields.Int32();

        var job = new Job(fields.Int32(), fields.Int32(), fields.Int32(), fields.Text(), fields.Text());
        Job = job.Id == 0 ? null : job;

        var closures = new TimedClosure[fields.Byte()];
        int at = TextsAt + 1 + bytes[TextsAt];
        at += 1 + bytes[at] + 1;
        for (int i = 0; i < closures.Length; i++, at += ClosureBytes)
        {
            var closure = new Closure(
                BitConverter.ToInt32(bytes, at), BitConverter.ToInt32(bytes, at + 4), BitConverter.ToInt16(bytes, at + 8),
                bytes[at + 10] != 0);
            closures[i] = new TimedClosure(closure, BitConverter.ToInt64(bytes, at + 11), BitConverter.ToInt64(bytes, at + 19));
        }

        Closures = closures;
    }

    /// <summary>A digest of the rest.</summary>
    public long Tag { get; }

    /// <summary>Counts the server's offers of graphs, from 1; 0 if it offers none.</summary>
    public int Offer { get; }
    public int GraphId { get; }

    /// <summary>0 if the server does not hold the graph, and only sends the unit back to it in its spare slot.</summary>
    public int GraphSectors { get; }
    public Job? Job { get; }
    public TimedClosure[] Closures { get; }

    /// <summary>Whether the bytes between two places hold all that their lengths and count say, within the limits.</summary>
    public static bool AreWhole(byte[] bytes, int start, int end)
    {
        int at = start + TextsAt;
        for (int texts = 0; texts < 2 && at < end; texts++)
        {
            at += 1 + bytes[at];
        }

        return at < end && bytes[at] <= MaxClosures && at + 1 + (bytes[at] * ClosureBytes) <= end && end - start <= MaxBytes;
    }
}
