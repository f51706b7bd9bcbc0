using System.ComponentModel;
using System.Text.Json.Serialization;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hospitals;

namespace EmsNav.Fleet.Events;

/// <summary>The data of one server-sent event: what happened, and the things that it happened to as they now stand.</summary>
internal sealed record FleetEvent(
    [property: Description("The event's name in the stream. More may be added.")] string Type,
    [property: Description("What happened, such as raised or atScene. More may be added.")] string Change,
    [property: Description("When the server stored it.")] DateTime At)
{
    private const JsonIgnoreCondition IfNull = JsonIgnoreCondition.WhenWritingNull;

    [JsonIgnore(Condition = IfNull), Description("Send it back as Last-Event-ID to go on from here. It has no other meaning.")]
    public string? Id { get; init; }

    [JsonIgnore(Condition = IfNull), Description("Who made a change that is logged.")]
    public string? Actor { get; init; }

    [JsonIgnore(Condition = IfNull), Description("The line of the log, or why the stream was reset or ended.")]
    public string? Text { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public Incident? Incident { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public Assignment? Assignment { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public UnitView? Unit { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public RoadClosure? Closure { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public Emergency? Emergency { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public CrewMessage? Message { get; init; }

    [JsonIgnore(Condition = IfNull)]
    public Hospital? Hospital { get; init; }
}
