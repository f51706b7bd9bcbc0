using System;

namespace EmsNav.Core.Wire;

/// <summary>How a unit stands at the moment of a report. Its records follow, to the end of the body.</summary>
internal sealed class UnitState
{
    public const int Size = 45;
    public const int RecordsAt = Envelope.BodyAt + Size;
    public const int MaxRecords = (Envelope.MaxRequestBytes - RecordsAt - Envelope.SignatureBytes) / AvlsRecord.Size;

    /// <summary>The tag of the orders that it holds, so that the server need not send the same again.</summary>
    public long OrdersTag;

    /// <summary>The number of its newest position since it started, or 0.</summary>
    public long NewestNumber;
    public int JobId;
    public CrewStatus Status;

    /// <summary>A job in its orders that the crew is clear of. This frees the unit even if the record of it was lost.</summary>
    public int ClearedJobId;

    /// <summary>Records still to send after this report.</summary>
    public int Backlog;

    /// <summary>The graph in use, or 0.</summary>
    public int GraphId;

    /// <summary>The graph in the spare slot, and how many of its chunks have been fetched.</summary>
    public int SpareGraphId;
    public int SpareChunks;

    /// <summary>The last offer that it gave up on, because the graph would not open or would not fit.</summary>
    public int RefusedOffer;

    public void Write(byte[] message, int at)
    {
        Bytes.PutInt64(message, at, OrdersTag);
        Bytes.PutInt32(message, at + 8, JobId);
        Bytes.PutInt32(message, at + 12, Backlog);
        Bytes.PutInt32(message, at + 16, GraphId);
        Bytes.PutInt32(message, at + 20, SpareGraphId);
        Bytes.PutInt32(message, at + 24, SpareChunks);
        Bytes.PutInt32(message, at + 28, RefusedOffer);
        Bytes.PutInt64(message, at + 32, NewestNumber);
        Bytes.PutInt32(message, at + 40, ClearedJobId);
        message[at + 44] = (byte)Status;
    }

    public void Read(byte[] message, int at)
    {
        OrdersTag = BitConverter.ToInt64(message, at);
        JobId = BitConverter.ToInt32(message, at + 8);
        Backlog = BitConverter.ToInt32(message, at + 12);
        GraphId = BitConverter.ToInt32(message, at + 16);
        SpareGraphId = BitConverter.ToInt32(message, at + 20);
        SpareChunks = BitConverter.ToInt32(message, at + 24);
        RefusedOffer = BitConverter.ToInt32(message, at + 28);
        NewestNumber = BitConverter.ToInt64(message, at + 32);
        ClearedJobId = BitConverter.ToInt32(message, at + 40);
        Status = (CrewStatus)message[at + 44];
    }
}
