namespace EmsNav.Unit.Screens;

/// <summary>One line of a list: a destination or a result.</summary>
internal sealed class ScreenRow
{
    public RowSign Sign { get; set; }
    public string? Text { get; set; }

    /// <summary>Shown at the right. When null, <see cref="Seconds"/> is shown instead.</summary>
    public string? Value { get; set; }

    /// <summary>A travel time, or <see cref="ScreenModel.Unknown"/>.</summary>
    public int Seconds { get; set; } = ScreenModel.Unknown;

    /// <summary>For <see cref="RowSign.Swatch"/>.</summary>
    public int Colour { get; set; }
}

/// <summary>The sign at the start of a row.</summary>
internal enum RowSign
{
    None,
    EmergencyHospital,
    Hospital,
    Station,
    Passed,
    Failed,

    /// <summary>No sign, but a patch of the row's colour in the place of its value.</summary>
    Swatch,
}
