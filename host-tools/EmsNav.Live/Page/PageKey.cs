using System.Security.Cryptography;
using System.Text;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Fleet.Store;

namespace EmsNav.Live.Page;

/// <summary>The secret that opens the page. It is kept on the card, so that a phone needs it only once.</summary>
internal sealed class PageKey
{
    public const string FileName = "page.key";

    /// <summary>No two of these look alike, and sixteen of them are 79 bits.</summary>
    private const string Letters = "23456789abcdefghjkmnpqrstuvwxyz";
    private const int Length = 16;

    private PageKey(string text) => Text = text;

    public string Text { get; }

    /// <summary>The card's key, which is made if it has none.</summary>
    public static PageKey Of(string cardFolder)
    {
        string path = Path.Combine(cardFolder, FileName);
        if (!File.Exists(path))
        {
            string made = string.Join(
                '-', RandomNumberGenerator.GetString(Letters, Length).Chunk(4).Select(part => new string(part)));
            AtomicFile.Write(path, file =>
            {
                SecretFile.Restrict(file);
                file.Write(Encoding.ASCII.GetBytes(made + "\n"));
            });
        }

        string text = InputFile.ReadText(path, Limits.SettingsBytes).Trim();
        return Bare(text).Length >= Length && text.All(letter => letter == '-' || char.IsAsciiLetterOrDigit(letter))
            ? new PageKey(text)
            : throw new InputException($"{path} must hold at least {Length} letters or digits. Delete it to get a new key.");
    }

    /// <summary>Case and hyphens do not count, since it may be typed on a phone.</summary>
    public bool Matches(string given) => CryptographicOperations.FixedTimeEquals(Bare(given), Bare(Text));

    private static byte[] Bare(string text) =>
        [.. text.Where(char.IsAsciiLetterOrDigit).Select(letter => (byte)char.ToLowerInvariant(letter))];
}
