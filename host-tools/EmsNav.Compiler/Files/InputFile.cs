using System.Text;

namespace EmsNav.Compiler.Files;

/// <summary>Opens the files that users bring, with one clear error when that fails.</summary>
internal static class InputFile
{
    private const int MaxTextBytes = 256 << 20;

    public static FileStream Open(string path)
    {
        try
        {
            // A spreadsheet on Windows keeps its file open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "it is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file."
                : error.Message;
            throw new InputException($"Cannot read {path}: {cause}", error);
        }
    }

    /// <summary>Opens text in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.</summary>
    public static StreamReader OpenText(string path)
    {
        FileStream stream = Open(path);
        Span<byte> head = stackalloc byte[2];
        head.Clear();
        if (stream.CanSeek)
        {
            stream.ReadAtLeast(head, 2, throwOnEndOfStream: false);
            stream.Position = 0;
        }

        Encoding encoding = head switch
        {
            [> 0, 0] => Encoding.Unicode,
            [0, > 0] => Encoding.BigEndianUnicode,
            _ => Windows1252Fallback.Utf8,
        };
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
    }

    /// <summary>The whole of a text file that is small enough to hold in memory.</summary>
    public static string ReadText(string path)
    {
        using StreamReader reader = OpenText(path);
        return reader.BaseStream is { CanSeek: true, Length: > MaxTextBytes }
            ? throw new InputException($"Cannot read {path}: it is larger than {MaxTextBytes >> 20} MB.")
            : reader.ReadToEnd();
    }
}
