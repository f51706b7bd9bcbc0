namespace EmsNav.Core.Graph;

/// <summary>
/// The layout of a crossing page: for one layer and a few neighbouring cells, the best way across each cell from each
/// entry to each exit. Only routing round closures reads these; they let it cover ground without reading the cells.
/// </summary>
internal static class CrossingPage
{
    /// <summary>After a count of cells, the 16-bit position of each one's record.</summary>
    public const int CellCountAt = 1;
    public const int CellsAt = 2;

    // A cell's record: its address, two counts, its two region records as in its own page, then its gates.
    public const int CellAddress = 0;
    public const int ExitCount = 4;
    public const int EntryCount = 5;
    public const int Regions = 6;
    public const int Gates = Regions + (2 * CellPage.RegionBytes);

    /// <summary>
    /// A gate, exits before entries, as the cell beyond it knows it: the address of that cell's crossing page,
    /// the gate's number among its entries or exits, and the cell's number in the page.
    /// </summary>
    public const int GateBytes = 6;

    /// <summary>
    /// After the gates come the weights, a row for each entry; then the 16-bit position of each row's paths.
    /// There is a <see cref="PathRecord"/> for every weight, an empty one where there is no way across.
    /// </summary>
    public const int WeightBytes = 3;
    public const int NoWayAcross = 0xFFFFFF;
}
