namespace EmsNav.Core.Graph;

/// <summary>Tags of the runs of pages that a graph's header lists. A reader ignores tags that it does not know.</summary>
internal static class Section
{
    public const int Index = 1;
    public const int Facilities = 2;
    public const int Cells = 3;
    public const int Hierarchies = 4;

    /// <summary>For the dispatcher's search. The unit never reads it.</summary>
    public const int Addresses = 5;

    /// <summary>The default layer's crossing pages, apart from the rest of it so that they lie where seeks are short.</summary>
    public const int FirstCrossings = 6;

    /// <summary>The factors by which learned times change through the week.</summary>
    public const int Curves = 7;

    /// <summary>The profile that the graph was compiled with. The unit never reads it.</summary>
    public const int Profile = 8;

    /// <summary>Where to stop for each address. The unit never reads it.</summary>
    public const int Doors = 9;

    /// <summary>The closures that the map gives dates for.</summary>
    public const int DatedClosures = 10;

    /// <summary>The pages of the <see cref="ShortlistGrid"/>.</summary>
    public const int Shortlists = 11;

    /// <summary>Motorway junctions, for the dispatcher's search. The unit never reads it.</summary>
    public const int Exits = 12;

    /// <summary>Water and railways, for the console's map. The unit never reads it.</summary>
    public const int Scenery = 13;
}
