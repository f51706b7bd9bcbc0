namespace EmsNav.Core.Wire;

/// <summary>An incident as dispatch gives it to one unit.</summary>
internal sealed class Job(int id, int latitudeE6, int longitudeE6, string incident, string text)
{
    /// <summary>The assignment's number, from 1.</summary>
    public int Id { get; } = id;
    public int LatitudeE6 { get; } = latitudeE6;
    public int LongitudeE6 { get; } = longitudeE6;

    /// <summary>The incident's reference, as the control room says it.</summary>
    public string Incident { get; } = incident;

    /// <summary>The address and what has happened.</summary>
    public string Text { get; } = text;
}
