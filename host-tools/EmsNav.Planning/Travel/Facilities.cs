using EmsNav.Core.Graph;

namespace EmsNav.Planning.Travel;

/// <summary>A graph's own list of hospitals and ambulance stations.</summary>
internal static class Facilities
{
    /// <summary>Every facility of a kind.</summary>
    public static Facility[] FacilitiesOf(this RoadGraph graph, FacilityKind kind)
    {
        graph.FindSection(Section.Facilities, out int first, out int end);
        var all = new Facility[(end - first) * Core.Graph.Pages.SectorBytes / Facility.FixedBytes];
        return all[..Facility.FindNearest(graph, kind, 0, 0, all)];
    }
}
