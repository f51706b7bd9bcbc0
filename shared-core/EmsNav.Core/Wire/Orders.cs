using EmsNav.Core.Graph;

namespace EmsNav.Core.Wire;

/// <summary>All that the server wants of a unit: its graph, its job and the closures. Each set replaces the last whole.</summary>
internal sealed class Orders
{
    public const int MaxClosures = 64;
    public const int ClosureBytes = 27;
    public const int MaxTextBytes = 255;
    public const int TagBytes = 8;
    public const int MaxBytes = TagBytes + 24 + (2 * (1 + MaxTextBytes)) + 1 + (MaxClosures * ClosureBytes);

    /// <summary>No orders.</summary>
    public Orders()
    {
        Closures = new TimedClosure[0];
    }

    /// <summary>Reads orders from the start of a buffer whose signature or checksum has been checked.</summary>
    public Orders(byte[] bytes)
    {
        var fields = new FieldReader(bytes, 0);
        Tag = Int64(fields);
        Offer = fields.Int32();
        GraphId = fields.Int32();
        GraphSectors = fields.Int32();

        var job = new Job(fields.Int32(), fields.Int32(), fields.Int32(), fields.Text(), fields.Text());
        Job = job.Id == 0 ? null : job;

        Closures = new TimedClosure[fields.Byte()];
        for (int i = 0; i < Closures.Length; i++)
        {
            int latitudeE6 = fields.Int32();
            int longitudeE6 = fields.Int32();
            int headingDegrees = (short)(fields.Byte() | (fields.Byte() << 8));
            bool isObstruction = fields.Byte() != 0;
            Closures[i] = new TimedClosure(
                new Routing.Closure(latitudeE6, longitudeE6, headingDegrees, isObstruction), Int64(fields), Int64(fields));
        }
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

    private static long Int64(FieldReader fields)
    {
        int low = fields.Int32();

        // The low half's sign is undone by adding, because a mask of 32 ones is unsigned on the unit.
        return ((long)(fields.Int32() + (low < 0 ? 1 : 0)) << 32) + low;
    }
}
