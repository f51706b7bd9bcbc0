namespace EmsNav.Unit.Screens;

/// <summary>How far below the top of its line each typeface's letters stand. Run the font maker after changing these.</summary>
internal static class Baseline
{
    public const int Tiny = 9;
    public const int Small = 16;
    public const int Medium = 24;
    public const int Large = 38;
}
