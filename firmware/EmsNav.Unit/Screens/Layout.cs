namespace EmsNav.Unit.Screens;

/// <summary>
/// Where things are, in pixels. From the top: the banner, the body (a panel beside a pane), the status bar, the buttons.
/// </summary>
internal static class Layout
{
    public const int Width = 320;
    public const int Height = 240;
    public const int Margin = 6;

    public const int BodyTop = 36;
    public const int BodyBottom = 192;
    public const int BodyHeight = BodyBottom - BodyTop;
    public const int PanelWidth = 136;
    public const int PaneWidth = Width - PanelWidth;

    /// <summary>The foot of the body, which the fault signs cover.</summary>
    public const int FaultsTop = 172;
    public const int ButtonsTop = 218;
}
