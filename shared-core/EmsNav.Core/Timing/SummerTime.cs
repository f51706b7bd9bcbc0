namespace EmsNav.Core.Timing;

/// <summary>When the clocks go forward an hour.</summary>
internal enum SummerTime
{
    None,

    /// <summary>From the last Sunday of March to the last of October, at 01:00 UTC.</summary>
    Europe,

    /// <summary>From the second Sunday of March to the first of November, at 02:00 local time.</summary>
    NorthAmerica,
}
