using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;

namespace EmsNav.Unit.Uplink;

/// <summary>Reports to an EmsNav server in encrypted batches, and takes its time, orders and jobs from the receipts.</summary>
internal sealed class FleetReporter(
    SealedChannel channel, Outbox outbox, StandingOrders standing, JobBook jobs, GraphSlots slots, UplinkClock clock)
    : IReporter
{
    private const int Size = AvlsRecord.Size;
    private const int GatherAt = Sealer.MaxRequestBodyEnd - (UnitState.MaxSealedRecords * Size);

    private const Ability Abilities = Ability.Availability | Ability.Emergency | Ability.Messages | Ability.Hospitals
        | Ability.Categories | Ability.Corrections;

    /// <summary>The caller sets the hold, the age of the fix and the time left before each report.</summary>
    public readonly UnitState State = new() { Abilities = Abilities, Crew = jobs.Terminal.State };

    // The newest position and the newest status change, until a report that held them is acknowledged.
    private readonly byte[] _newest = new byte[2 * Size];
    private readonly bool[] _isWaiting = new bool[2];
    private readonly bool[] _wasSent = new bool[2];
    private int _sentCount;
    private int _sentEmergency;
    private long _sentLastNumber;

    public void PutFirst(AvlsRecord record)
    {
        int which = record.IsStatusChange ? 1 : 0;
        record.Write(_newest, which * Size);
        _isWaiting[which] = true;
        _wasSent[which] = false;
    }

    public bool Send()
    {
        // The state comes first in the message but counts the records, so they are gathered beyond the most room it can take.
        byte[] request = channel.Request;
        int end = GatherAt;
        for (int which = 0; which < 2; which++)
        {
            _wasSent[which] = _isWaiting[which];
            if (_isWaiting[which])
            {
                Array.Copy(_newest, which * Size, request, end, Size);
                end += Size;
            }
        }

        // A short request gets through a weak link that a long one does not, so a backlog waits behind an emergency.
        int peeked = outbox.Peek(request, end, jobs.Terminal.Emergency == EmergencyStage.Raised ? 1 : channel.MaxRecords - 2);
        end += peeked * Size;

        // With no backlog, the one record queued is the one put first.
        if (end == GatherAt + (2 * Size) && BitConverter.ToInt64(request, end - Size) == BitConverter.ToInt64(request, GatherAt))
        {
            end -= Size;
        }

        _sentCount = (end - GatherAt) / Size;
        _sentLastNumber = _sentCount == 0 ? 0 : BitConverter.ToInt64(request, end - Size);
        int recordsAt = WriteState(request, outbox.Count - peeked);
        Array.Copy(request, GatherAt, request, recordsAt, end - GatherAt);
        channel.Send(MessageKind.Report, recordsAt + end - GatherAt);
        return true;
    }

    public Outcome Receive(int status, byte[] reply, int count, long now)
    {
        int end = status == 200 ? channel.Open(reply) : 0;
        if (end != 0 && reply[Envelope.KindAt] == (int)MessageKind.Stale)
        {
            return Outcome.Repeat;
        }

        bool isReceipt = end >= Receipt.FieldsAt && reply[Envelope.KindAt] == (int)MessageKind.Receipt;
        if (!isReceipt || !NamesWhatWasSent(reply))
        {
            return Outcome.Failed;
        }

        outbox.RemovePeeked();
        _isWaiting[0] &= !_wasSent[0];
        _isWaiting[1] &= !_wasSent[1];
        clock.SetFromServer(now, BitConverter.ToInt64(reply, Receipt.TimeAt));
        jobs.Terminal.NoteHeard(_sentEmergency);
        bool hasNews = end > Receipt.FieldsAt && TakeNews(reply, end);
        if (jobs.UntoldId == State.Finished.Id)
        {
            jobs.UntoldId = 0;
        }

        return hasNews ? Outcome.News : Outcome.Done;
    }

    private bool TakeNews(byte[] receipt, int end)
    {
        Receipt? news = Receipt.Read(receipt, Receipt.FieldsAt, end);
        Array.Clear(receipt, 0, end);
        if (news?.Orders != null)
        {
            standing.Replace(news.Orders);
        }

        return news != null && (jobs.Take(news) || news.Orders != null);
    }

    private bool NamesWhatWasSent(byte[] receipt) =>
        receipt[Receipt.CountAt] == _sentCount && BitConverter.ToInt64(receipt, Receipt.LastNumberAt) == _sentLastNumber;

    /// <summary>Returns where the records go.</summary>
    private int WriteState(byte[] request, int backlog)
    {
        UnitState state = State;
        _sentEmergency = state.Crew.Emergency;
        state.OrdersTag = standing.Orders.Tag;
        state.Backlog = backlog;
        state.GraphId = slots.ActiveId;
        state.SpareGraphId = slots.SpareId;
        state.SpareChunks = slots.SpareChunks;
        state.RefusedOffer = slots.RefusedOffer;
        state.NewestNumber = BitConverter.ToInt64(_newest, 0);
        state.Current.CopyFrom(jobs.Current.Progress);
        state.Offered.CopyFrom(jobs.Offered.Progress);
        jobs.Finished.CopyTo(jobs.UntoldId, state.Finished);
        return state.WriteFields(request, Envelope.BodyAt);
    }
}
