using System.ComponentModel;
using EmsNav.Files.Geometry;

namespace EmsNav.Fleet.Search;

/// <summary>A result of a search.</summary>
/// <param name="Title">The name, or the number and street.</param>
/// <param name="Detail">The rest of the address.</param>
/// <param name="Kind">Such as <c>address</c>, <c>street</c>, <c>junction</c>, <c>position</c> or <c>pub</c>.</param>
/// <param name="Lat">Degrees.</param>
/// <param name="Lon">Degrees.</param>
/// <param name="IsExact">
/// False if a misspelling was assumed, or if some of what was typed is not borne out, such as a house number that the map lacks.
/// </param>
public sealed record AddressMatch(string Title, string Detail, string Kind, double Lat, double Lon, bool IsExact)
{
    internal AddressMatch(string title, string detail, string kind, Point place, bool isExact)
        : this(title, detail, kind, place.LatitudeE6 / 1e6, place.LongitudeE6 / 1e6, isExact)
    {
    }

    [Description("What was typed that the map lacks and a crew still needs, such as a flat or a house number.")]
    public string Prefix { get; init; } = "";

    internal static string Join(string separator, params string[] parts) =>
        string.Join(separator, parts.Where(part => part != "").Distinct());
}
