namespace EmsNav.Core.Routing;

/// <summary>
/// A search's label is a weight minus <see cref="Bias"/>, so always negative. Zero then means both "unreached" and
/// "worse than anything", and one native Array.Clear resets a search.
/// </summary>
internal static class Labels
{
    public const int Bias = 1 << 29;
    public const int Unreached = 0;
}
