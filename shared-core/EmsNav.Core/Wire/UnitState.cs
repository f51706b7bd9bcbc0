using System;

namespace EmsNav.Core.Wire;

/// <summary>How a unit stands at the moment of a report. Its records follow, to the end of the body.</summary>
internal sealed class UnitState
{
    public const int Size = 33;
    public const int RecordsAt = Envelope.BodyAt + Size;
    public const int MaxRecords = (Envelope.MaxRequestBytes - RecordsAt - Envelope.SignatureBytes) / AvlsRecord.Size;

    /// <summary>The tag of the orders that it holds, so that the server need not send the same again.</summary>
    public long OrdersTag;
    public int JobId;
    public CrewStatus Status;

    /// <summary>Records not yet acknowledged, this report's included.</summary>
    public int Backlog;

    /// <summary>The graph in use, or 0.</summary>
    public int GraphId;

    /// <summary>The graph in the spare slot, and how many of its chunks have been fetched.</summary>
    public int SpareGraphId;
    public int SpareChunks;

    /// <summary>The last offer that it gave up on, because the graph would not open or would not fit.</summary>
    public int RefusedOffer;

    public void Write(byte[] message)
    {
        const int At = Envelope.BodyAt;
        Bytes.PutInt64(message, At, OrdersTag);
        Bytes.PutInt32(message, At + 8, JobId);
        Bytes.PutInt32(message, At + 12, Backlog);
        Bytes.PutInt32(message, At + 16, GraphId);
        Bytes.PutInt32(message, At + 20, SpareGraphId);
        Bytes.PutInt32(message, At + 24, SpareChunks);
        Bytes.PutInt32(message, At + 28, RefusedOffer);
        message[At + 32] = (byte)Status;
    }

    public void Read(byte[] message)
    {
        const int At = Envelope.BodyAt;
        OrdersTag = BitConverter.ToInt64(message, At);
        JobId = BitConverter.ToInt32(message, At + 8);
        Backlog = BitConverter.ToInt32(message, At + 12);
        GraphId = BitConverter.ToInt32(message, At + 16);
        SpareGraphId = BitConverter.ToInt32(message, At + 20);
        SpareChunks = BitConverter.ToInt32(message, At + 24);
        RefusedOffer = BitConverter.ToInt32(message, At + 28);
        Status = (CrewStatus)message[At + 32];
    }
}
