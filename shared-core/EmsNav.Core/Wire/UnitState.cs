using System;

namespace EmsNav.Core.Wire;

/// <summary>How a unit stands at the moment of a report. Its records follow, to the end of the body.</summary>
internal sealed class UnitState
{
    public const int Size = 45;
    public const int RecordsAt = Envelope.BodyAt + Size;
    public const int MaxRecords = (Envelope.MaxRequestBytes - RecordsAt - Envelope.SignatureBytes) / AvlsRecord.Size;

    /// <summary>The records that fit in a sealed report, after the most fields that there can be.</summary>
    public const int MaxSealedRecords = (Sealer.MaxRequestBodyEnd - Envelope.BodyAt - MaxFieldBytes) / AvlsRecord.Size;
    public const int MaxFieldBytes =
        2 + (FieldCount * Fields.HeaderBytes) + StateBytes + (3 * JobProgress.Size)
            + CrewState.Size + CrewState.EmergencySize + 4;
    public const int MaxHoldMilliseconds = 60_000;

    private const int StateBytes = 48;
    private const int FieldCount = 7;

    /// <summary>The trip in hand.</summary>
    public readonly JobProgress Current = new();

    /// <summary>A job on the screen that awaits the crew's answer.</summary>
    public readonly JobProgress Offered = new();

    /// <summary>A job that has just ended, or an ended one that the server has named.</summary>
    public readonly JobProgress Finished = new();

    /// <summary>How long the server may keep the receipt back while it has no news. It stores the report at once.</summary>
    public int HoldMilliseconds;

    /// <summary>Since the last good fix, or since the unit started if it has had none.</summary>
    public int FixAgeSeconds;

    public Ability Abilities;

    /// <summary>Sent only by firmware that has some ability.</summary>
    public CrewState Crew = new();

    /// <summary>The time left to the trip's destination, as the crew is shown it; negative if unknown.</summary>
    public int SecondsLeft = -1;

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

    /// <summary>Writes the length of the fields and then the fields, and returns where the records go.</summary>
    public int WriteFields(byte[] message, int start)
    {
        int at = Fields.Begin(message, start + 2, Fields.State, StateBytes);
        Bytes.PutInt64(message, at, OrdersTag);
        Bytes.PutInt64(message, at + 8, NewestNumber);
        Bytes.PutInt32(message, at + 16, Backlog);
        Bytes.PutInt32(message, at + 20, GraphId);
        Bytes.PutInt32(message, at + 24, SpareGraphId);
        Bytes.PutInt32(message, at + 28, SpareChunks);
        Bytes.PutInt32(message, at + 32, RefusedOffer);
        Bytes.PutInt32(message, at + 36, HoldMilliseconds);
        Bytes.PutInt32(message, at + 40, FixAgeSeconds);
        Bytes.PutInt32(message, at + 44, (int)Abilities);
        at = WriteProgress(message, at + StateBytes, Fields.CurrentJob, Current);
        at = WriteProgress(message, at, Fields.OfferedJob, Offered);
        at = WriteProgress(message, at, Fields.FinishedJob, Finished);
        if (Abilities != 0)
        {
            at = Fields.Begin(message, at, Fields.Crew, CrewState.Size);
            Crew.Write(message, at);
            at += CrewState.Size;
        }

        if (Crew.Emergency != 0)
        {
            at = Fields.Begin(message, at, Fields.Emergency, CrewState.EmergencySize);
            Crew.WriteEmergency(message, at);
            at += CrewState.EmergencySize;
        }

        if (SecondsLeft >= 0)
        {
            at = Fields.Begin(message, at, Fields.SecondsLeft, 4);
            Bytes.PutInt32(message, at, SecondsLeft);
            at += 4;
        }

        Bytes.PutInt16(message, start, at - start - 2);
        return at;
    }

    /// <summary>Reads the fields of a report, and returns where its records start, or 0 if they are not whole.</summary>
    public int ReadFields(byte[] message, int start, int end)
    {
        int recordsAt = start + 2 > end ? int.MaxValue : start + 2 + (message[start] | (message[start + 1] << 8));
        if (recordsAt > end)
        {
            return 0;
        }

        bool hasState = false;
        var field = new FieldCursor(message, start + 2, recordsAt);
        while (field.Next())
        {
            if (field.Is(Fields.State, StateBytes))
            {
                hasState = true;
                OrdersTag = field.Int64(0);
                NewestNumber = field.Int64(8);
                Backlog = field.Int32(16);
                GraphId = field.Int32(20);
                SpareGraphId = field.Int32(24);
                SpareChunks = field.Int32(28);
                RefusedOffer = field.Int32(32);
                HoldMilliseconds = field.Int32(36);
                FixAgeSeconds = field.Int32(40);
                Abilities = (Ability)field.Int32(44);
            }
            else if (field.Is(Fields.Crew, CrewState.Size))
            {
                Crew.Read(message, field.At);
            }
            else if (field.Is(Fields.Emergency, CrewState.EmergencySize))
            {
                Crew.ReadEmergency(message, field.At);
            }
            else if (field.Is(Fields.SecondsLeft, 4))
            {
                SecondsLeft = field.Int32(0);
            }

            JobProgress? progress = field.Is(Fields.CurrentJob, JobProgress.ShortSize) ? Current
                : field.Is(Fields.OfferedJob, JobProgress.ShortSize) ? Offered
                : field.Is(Fields.FinishedJob, JobProgress.ShortSize) ? Finished
                : null;
            progress?.Read(message, field.At, field.End - field.At);
        }

        return hasState && field.IsWhole ? recordsAt : 0;
    }

    /// <summary>Writes the state in the fixed layout of version 1.</summary>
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

    private static int WriteProgress(byte[] message, int at, int fieldId, JobProgress progress)
    {
        if (progress.Id == 0)
        {
            return at;
        }

        int size = progress.HasDestination || progress.Correction != 0 ? JobProgress.Size : JobProgress.ShortSize;
        at = Fields.Begin(message, at, fieldId, size);
        progress.Write(message, at);
        return at + size;
    }
}
