namespace EmsNav.Planning.Covering;

/// <summary>A seeded search for good plans, done in rounds. The same seed gives the same plan after each whole round.</summary>
internal interface IPlanSearch
{
    /// <summary>The best so far, which has the right number of vehicles but may miss the standards.</summary>
    int[] Best { get; }

    /// <summary>Searches a little more, or until told to stop. Returns whether it found a better plan.</summary>
    bool Round(CancellationToken stop);
}
