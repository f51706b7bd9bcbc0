namespace EmsNav.Unit.Settings;

/// <summary>Which colours the screen uses.</summary>
internal enum ColourScheme
{
    /// <summary>Night colours while the sun is down at the vehicle's position.</summary>
    Auto,
    Day,
    Night,
}
