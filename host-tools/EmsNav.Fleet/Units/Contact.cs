using EmsNav.Core.Wire;
using EmsNav.Fleet.Messages;

namespace EmsNav.Fleet.Units;

/// <summary>What a unit last said, and when. Neither object in it is changed afterwards.</summary>
/// <param name="TimeMs">By the server's clock. The position has a time of its own, which may be much older.</param>
/// <param name="State">Its crew's status, its job, its graph and its backlog.</param>
/// <param name="Position">Its newest position, if it has ever sent one.</param>
internal sealed record Contact(long TimeMs, UnitState State, AvlsRecord? Position)
{
    /// <summary>A fix that is younger than this is just the last of a steady stream.</summary>
    private const int FreshFixSeconds = 5;

    /// <summary>Whether it spoke version 2 of the messages. If not, it runs firmware 0.1.0.</summary>
    public bool IsSealed { get; init; }

    /// <summary>By the server's clock, the last sign of a fix, if there is reason to think that none has followed.</summary>
    public long? NoFixSinceMs { get; init; }

    /// <summary>Set once this server has committed the report.</summary>
    public bool IsStored { get; set; }

    /// <summary>The dispatched jobs that the unit has in hand or on offer.</summary>
    public IEnumerable<JobProgress> Jobs => new[] { State.Current, State.Offered }.Where(job => job.Id > 0);

    /// <summary>All that it says of its jobs and its crew, which in most reports is just what the last one said.</summary>
    public byte[] Standing => field ??= WriteStanding();

    public bool Can(Ability ability) => (State.Abilities & ability) != 0;

    public static Contact After(Contact? last, UnitReport report, bool isSealed, long nowMs)
    {
        AvlsRecord? position = NewestPosition(report, last?.Position);
        int fixAge = report.State.FixAgeSeconds;
        long? noFixSinceMs;
        if (isSealed)
        {
            noFixSinceMs = fixAge < FreshFixSeconds ? null : nowMs - (fixAge * 1000L);
        }
        else
        {
            // Version 1 does not say. A parked unit sends no positions, but a moving one that stops sending has lost its fix.
            bool isNew = position?.Number != last?.Position?.Number;
            bool isMoving = position is { SpeedCentimetresPerSecond: > 0 };
            noFixSinceMs = !isMoving ? null : isNew ? nowMs : last?.NoFixSinceMs ?? nowMs;
        }

        return new Contact(nowMs, report.State, position) { IsSealed = isSealed, NoFixSinceMs = noFixSinceMs };
    }

    /// <summary>
    /// Whether it says just the same of its jobs and crew as a report that is stored already, as most reports do.
    /// </summary>
    public bool RepeatsProgressOf(Contact? last) =>
        last is { IsStored: true } && Standing.AsSpan().SequenceEqual(last.Standing);

    /// <summary>
    /// The unit's word on which is newest beats the times, or one fix dated in the future would pin it on the map.
    /// </summary>
    private static AvlsRecord? NewestPosition(UnitReport report, AvlsRecord? known)
    {
        AvlsRecord[] sound = [.. report.Records.Where(record => !record.IsStatusChange && ReportTables.FaultOf(record) is null)];
        if (report.State.NewestNumber == 0)
        {
            return sound.Append(known).MaxBy(record => record?.UtcMilliseconds);
        }

        return sound.FirstOrDefault(record => record.Number == report.State.NewestNumber) ?? known;
    }

    private byte[] WriteStanding()
    {
        const int CrewAt = 3 * JobProgress.Size, EmergencyAt = CrewAt + CrewState.Size;
        const int AbilitiesAt = EmergencyAt + CrewState.EmergencySize;
        byte[] bytes = new byte[AbilitiesAt + sizeof(int)];
        State.Current.Write(bytes, 0);
        State.Offered.Write(bytes, JobProgress.Size);
        State.Finished.Write(bytes, 2 * JobProgress.Size);
        State.Crew.Write(bytes, CrewAt);
        State.Crew.WriteEmergency(bytes, EmergencyAt);
        Bytes.PutInt32(bytes, AbilitiesAt, (int)State.Abilities);
        return bytes;
    }
}
