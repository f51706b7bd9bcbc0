namespace EmsNav.Unit.Jobs;

/// <summary>What control has changed in a job since the crew last acknowledged it. The numbers are stored.</summary>
internal enum JobChange
{
    None = 0,
    Notes = 1,

    /// <summary>The place, and perhaps the notes too.</summary>
    Moved = 2,

    /// <summary>The category, and nothing else.</summary>
    Category = 3,
}
