using System.Text.Json;
using EmsNav.Tests.Fleet;

namespace EmsNav.Tests.Shifts.World;

/// <summary>What the API tells a dispatcher. A field that a release lacks is null or empty.</summary>
internal sealed record ControlView(
    ListedUnit[] Units, ListedCall[] Incidents, ListedEmergency[] Emergencies, ListedMessage[] Messages)
{
    public IEnumerable<ListedJob> Jobs => Incidents.SelectMany(call => call.Assignments);

    /// <summary>The units and the open incidents.</summary>
    public static ControlView Board(ShiftServer server) =>
        server.Get("board").Deserialize<ControlView>(JsonSerializerOptions.Web);

    /// <summary>The same with the closed incidents too.</summary>
    public static ControlView All(ShiftServer server)
    {
        ControlView board = Board(server);
        ListedCall[] closed = server.Get("incidents?closed=true&limit=1000").Deserialize<ListedCall[]>(JsonSerializerOptions.Web);
        return board with { Incidents = [.. board.Incidents, .. closed] };
    }

    /// <summary>A time of the API in the shift's milliseconds.</summary>
    public static long MsOf(DateTimeOffset time) => time.ToUnixTimeMilliseconds() - TestFleet.StartMs;

    public ListedCall CallOf(ListedJob job) => Incidents.Single(call => call.Id == job.IncidentId);
}

internal sealed record ListedUnit(
    string Callsign, string Status, long? IncidentId, bool IsInContact, string[] Warnings, string Availability,
    string[] Abilities, ListedDestination Destination)
{
    public bool Has(string warning) => Warnings?.Contains(warning) ?? false;
}

internal sealed record ListedCall(
    long Id, string Reference, string Address, string Text, string Status, ListedJob[] Assignments, string Category)
{
    public bool HasCrew => Assignments.Any(job => job.IsOpen);
    public string[] Words => Wording.WordsIn($"{Address} {Text}");
}

internal sealed record ListedJob(
    int Id, long IncidentId, string Callsign, string Status, DateTimeOffset? AcceptedAt, DateTimeOffset? AtSceneAt, string Notes,
    string[] Warnings, ListedDestination Hospital)
{
    public bool IsOpen => Status is not ("clear" or "declined" or "cancelled");
    public bool IsBeforeScene => Status is "sent" or "delivered" or "accepted" or "mobile";

    public bool Has(string warning) => Warnings?.Contains(warning) ?? false;
}

internal sealed record ListedDestination(string Name, DateTimeOffset? ArrivedAt);

internal sealed record ListedEmergency(long Id, string Callsign, DateTimeOffset RaisedAt);

internal sealed record ListedMessage(long Id, string Callsign, string Text, string Status, string Answer)
{
    public bool IsWaiting => Status is "sent" or "delivered";
}

internal sealed record ListedHospital(long Id, string Name, bool IsReceiving)
{
    public static ListedHospital[] All(ShiftServer server) =>
        server.Get("hospitals").Deserialize<ListedHospital[]>(JsonSerializerOptions.Web);
}
