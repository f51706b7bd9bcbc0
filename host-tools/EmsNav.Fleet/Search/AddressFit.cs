using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;

namespace EmsNav.Fleet.Search;

/// <summary>How well an entry answers a query. Its sets are of the query's words.</summary>
/// <param name="Entry">The entry.</param>
/// <param name="Cost">0 if every word is a whole word of its title.</param>
/// <param name="IsExact">Whether nothing that was typed speaks against it.</param>
/// <param name="TitleWords">The words that are in its name, number or street.</param>
/// <param name="StrayWords">The words that the map does not account for.</param>
/// <param name="IsWhole">Whether all of its name, or all of its number and street, was typed.</param>
/// <param name="PostcodeCentre">The middle of a postcode that was typed and that it lies near.</param>
internal readonly record struct AddressFit(
    Address Entry, double Cost, bool IsExact, int TitleWords, int StrayWords, bool IsWhole, Point? PostcodeCentre);
