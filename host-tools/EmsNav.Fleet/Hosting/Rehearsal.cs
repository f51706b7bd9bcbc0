using System.Security.Claims;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Fleet.Updates;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;

namespace EmsNav.Fleet.Hosting;

/// <summary>
/// Sends a made-up unit a job before the server listens, on a database in memory. A restarted server meets the whole fleet at
/// once, which would otherwise queue behind the first report and the first job while their code is compiled.
/// </summary>
internal sealed class Rehearsal(UnitGateway gateway, byte[] key)
{
    private const string CallSign = "REHEARSAL";
    private const int HoldMilliseconds = 1000;

    private readonly Sealer _sealer = new(PlatformCryptography.Instance, key);
    private readonly UnitState _state = new() { Abilities = Enum.GetValues<Ability>().Aggregate((some, more) => some | more) };

    /// <summary>The process's one rehearsal, which starts when this is first read.</summary>
    public static Task Once { get; } = Task.Run(RunAsync);

    private static async Task RunAsync()
    {
        TimeProvider time = TimeProvider.System;
        var database = FleetDatabase.InMemory(out SqliteConnection keeper);
        using SqliteConnection db = keeper;
        long nowMs = time.NowMs();
        byte[] key = db.Enroll(CallSign, null, nowMs).Key;
        long incident = db.RaiseIncident(new(1, 1), "", "", null, nowMs);
        db.AddClosure(new(1, 1), null, false, "", nowMs, nowMs + 60_000);

        using var roster = new Roster(database);
        using var writes = new WriteQueue(database);
        var briefer = new Briefer();
        var holds = new HeldReports(writes, briefer, time, new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance));
        var shelf = new GraphShelf(database);
        var gateway = new UnitGateway(roster, writes, briefer, holds, shelf, time, NullLogger<UnitGateway>.Instance);
        var unit = new Rehearsal(gateway, key);
        await holds.StartAsync(CancellationToken.None);

        // The first receipt brings the orders, the second is held until the job is sent, and the third report takes it up.
        await unit.ReportAsync(HoldMilliseconds);
        Task held = unit.ReportAsync(HoldMilliseconds);
        await AssignmentEndpoints.AssignAsync(
            incident, new NewAssignment(CallSign), new ClaimsPrincipal(), new DispatchStore(database, writes, time), roster,
            new Planners(new FleetOptions(database.Folder), database, time));
        await held;
        await unit.ReportAsync(holdMilliseconds: 0);
        await holds.StopAsync(CancellationToken.None);
    }

    private async Task ReportAsync(int holdMilliseconds)
    {
        var context = new DefaultHttpContext();
        using var request = new MemoryStream(NextReport(holdMilliseconds));
        using var response = new MemoryStream();
        (context.Request.Body, context.Response.Body) = (request, response);
        await UnitEndpoint.AnswerAsync(context, gateway);

        byte[] reply = response.ToArray();
        Receipt? receipt = Receipt.Read(reply, Receipt.FieldsAt, _sealer.Open(reply, reply.Length));
        _state.OrdersTag = receipt?.Orders?.Tag ?? _state.OrdersTag;
        if (receipt?.Job is Job job)
        {
            (_state.Current.Id, _state.Current.Status) = (job.Id, CrewStatus.Mobile);
            (_state.Current.Revision, _state.Current.ReadRevision) = (job.Revision, job.Revision);
        }
    }

    private byte[] NextReport(int holdMilliseconds)
    {
        byte[] message = new byte[Envelope.BodyAt + UnitState.MaxFieldBytes + AvlsRecord.Size + CbcHmac.MaxAddedBytes];
        long number = ++_state.NewestNumber;
        _state.HoldMilliseconds = holdMilliseconds;
        Envelope.WriteSender(message, CallSign, boot: 1);
        message[Envelope.KindAt] = (byte)MessageKind.Report;
        Bytes.PutInt64(message, Envelope.CounterAt, number);
        int recordAt = _state.WriteFields(message, Envelope.BodyAt);
        var position = new AvlsRecord { Number = number, UtcMilliseconds = TimeProvider.System.NowMs(), LatitudeE6 = 1 };
        position.Write(message, recordAt);
        return message[.._sealer.Seal(message, recordAt + AvlsRecord.Size)];
    }
}
