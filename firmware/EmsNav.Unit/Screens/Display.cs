using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens;

/// <summary>Draws a <see cref="ScreenModel"/>.</summary>
internal sealed class Display(ICanvas canvas)
{
    /// <summary>Draws the whole screen and shows it.</summary>
    public void Draw(ScreenModel model)
    {
        canvas.FillRectangle(0, 0, 320, 240, model.IsNight ? 1 : 0);
        canvas.Show();
    }
}
