using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using EmsNav.Files.Input;
using EmsNav.Files.Output;

namespace EmsNav.Peripherals.Voices;

/// <summary>A program that turns text into a WAV file. It is started directly, so no shell ever reads the text.</summary>
/// <remarks>
/// In its arguments <c>{text}</c> stands for the text, <c>{wav}</c> for the file to write and <c>{language}</c> for the
/// language's tag. With no <c>{text}</c> the text is its input, and with no <c>{wav}</c> its output is the sound.
/// </remarks>
internal sealed partial class SpeechEngine
{
    public const string Espeak = "espeak-ng";
    public const string Flite = "flite";
    public const int MaxWaveBytes = 32 << 20;

    private const string TextMark = "{text}";
    private const string WaveMark = "{wav}";
    private const int PatienceSeconds = 60;

    private readonly string[] _command;
    private readonly string _tag;

    /// <param name="command">The name of a known engine, or a whole command. Quotes keep spaces in an argument.</param>
    /// <param name="tag">The language of the text.</param>
    public SpeechEngine(string command, string tag)
    {
        _tag = tag;
        _command = command switch
        {
            Espeak => [Espeak, "-b", "1", "-v", tag.ToLowerInvariant(), "-w", WaveMark],
            Flite when tag.Split('-')[0] != "en" =>
                throw new InputException($"flite speaks only English. Use {Espeak} for {tag}."),
            Flite => [Flite, "-voice", "slt", "-t", TextMark, "-o", WaveMark],
            _ => [.. Argument().Matches(command).Select(match => Quoted().Replace(match.Value, "$1$2"))],
        };
        if (_command is [] or ["", ..])
        {
            throw new InputException("--voice takes a speech engine, a command or a folder of recordings.");
        }
    }

    public string Name => _command[0];

    /// <summary>The first of the known engines that is installed, or null.</summary>
    public static string? FindInstalled() => new[] { Espeak, Flite }.FirstOrDefault(engine =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? $"{engine}.exe" : engine))));

    /// <summary>The bytes of the WAV file that it makes.</summary>
    /// <exception cref="InputException">It cannot be started, fails or takes too long.</exception>
    public byte[] Speak(string text)
    {
        string path = Path.Combine(Path.GetTempPath(), $"emsnav-{Guid.NewGuid():N}.wav");
        using var cleanup = new CleanupScope(() => { }, () => File.Delete(path));
        using Process process = Start(text, path);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(PatienceSeconds));
        Task<byte[]> output = ReadAsync(process.StandardOutput.BaseStream), errors = ReadAsync(process.StandardError.BaseStream);
        try
        {
            Send(process, Takes(TextMark) ? "" : $"{text}\n");
            Task.WaitAll([process.WaitForExitAsync(CancellationToken.None), output, errors], patience.Token);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw new InputException($"{Name} did not finish saying \"{text}\" in {PatienceSeconds} s.");
        }

        if (process.ExitCode != 0 || (Takes(WaveMark) && !File.Exists(path)))
        {
            string what = process.ExitCode == 0 ? "wrote no file" : $"failed with code {process.ExitCode}";
            string said = Excerpt.Of(Encoding.UTF8.GetString(errors.Result), 200);
            throw new InputException($"{Name} {what} for \"{text}\". {said}".Trim());
        }

        return Takes(WaveMark) ? InputFile.ReadBytes(path, MaxWaveBytes) : output.Result;
    }

    /// <summary>Reads to the end, keeping only as much as a clip could need.</summary>
    private static async Task<byte[]> ReadAsync(Stream stream)
    {
        using var kept = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        for (int count; (count = await stream.ReadAsync(piece).ConfigureAwait(false)) > 0;)
        {
            kept.Write(piece, 0, kept.Length < MaxWaveBytes ? count : 0);
        }

        return kept.ToArray();
    }

    private static void Send(Process process, string input)
    {
        try
        {
            using Stream stream = process.StandardInput.BaseStream;
            stream.Write(Encoding.UTF8.GetBytes(input));
        }
        catch (IOException)
        {
            // It has ended without reading, and its exit code says whether that matters.
        }
    }

    [GeneratedRegex("""("[^"]*"|'[^']*'|\S)+""")]
    private static partial Regex Argument();

    [GeneratedRegex("""
        "([^"]*)"|'([^']*)'
        """)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\{(text|wav|language)\}")]
    private static partial Regex Mark();

    private bool Takes(string mark) => _command.Skip(1).Any(argument => argument.Contains(mark, StringComparison.Ordinal));

    private Process Start(string text, string path)
    {
        // A space keeps a text that starts with a dash from passing for an option.
        string ValueOf(Match mark) => mark.Value == WaveMark ? path : mark.Value != TextMark ? _tag
            : text.StartsWith('-') ? $" {text}" : text;
        IEnumerable<string> arguments = _command.Skip(1).Select(argument => Mark().Replace(argument, ValueOf));
        try
        {
            return Process.Start(new ProcessStartInfo(Name, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"'{Excerpt.Of(Name, 200)}' is neither a folder of recordings nor an installed program.", error);
        }
    }
}
