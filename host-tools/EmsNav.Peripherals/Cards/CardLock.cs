using EmsNav.Files.Input;

namespace EmsNav.Peripherals.Cards;

/// <summary>Keeps a card's folder to one user at a time: a unit that runs from it, or a command that prepares it.</summary>
public static class CardLock
{
    private const string FileName = "unit.lock";

    /// <summary>Two units on one card would spoil each other's files, and share a call sign.</summary>
    public static FileStream ForUnit(string folder) => Take(folder, $"Another unit is running from {folder}");

    /// <summary>
    /// Preparing a card would change a running unit's map beneath its route, and erase its job. Null for a card that no
    /// computer has run a unit from.
    /// </summary>
    public static FileStream? ForPreparing(string folder) =>
        File.Exists(Path.Combine(folder, FileName)) ? Take(folder, $"Stop the unit first. It is running from {folder}") : null;

    private static FileStream Take(string folder, string refusal)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException($"{refusal}, or the folder cannot be written to: {error.Message}", error);
        }
    }
}
