namespace EmsNav.Unit.Hardware;

/// <summary>The three buttons under the screen.</summary>
public enum Button
{
    None,
    Left,
    Middle,
    Right,
}

/// <summary>What the crew can press and switch. Neither member blocks or throws.</summary>
public interface IControls
{
    /// <summary>Whether the blue lights are on. The unit ignores a change that lasts under half a second.</summary>
    bool BlueLights { get; }

    /// <summary>Takes the oldest press not yet taken, once for each press; <see cref="Button.None"/> if there is none.</summary>
    Button TakePress();
}
