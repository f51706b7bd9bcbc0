namespace EmsNav.Core.Timing;

/// <summary>
/// Learned speeds are kept by slot: the local hours of the week from Monday 00:00 for ambulances, then for cars.
/// </summary>
internal static class Week
{
    public const int Hours = 168;
    public const int Slots = 2 * Hours;

    /// <summary>1970 began on a Thursday.</summary>
    private const int FirstHour = 3 * 24;

    /// <summary>The slot of a time on the local clock, counted in seconds since 1970 began.</summary>
    public static int SlotOf(bool isCar, long localSeconds)
    {
        int seconds = (int)(localSeconds % (Hours * 3600)) + (Hours * 3600);
        return (((seconds / 3600) + FirstHour) % Hours) + (isCar ? Hours : 0);
    }
}
