using System.Text;
using EmsNav.Compiler.Files;
using EmsNav.Fleet.Store;
using EmsNav.Unit.Settings;

namespace EmsNav.Cli.Fleet;

/// <summary>The text of a unit's settings file, judged by the unit's own parser.</summary>
internal sealed class SettingsFile(string text)
{
    private static readonly string[] EnrolmentNames = ["version", "callsign", "vehicle", "server", "key", "protocol"];

    private readonly byte[] _bytes = Encoding.UTF8.GetBytes(text);

    public UnitSettings Settings => UnitSettings.Parse(_bytes, _bytes.Length);

    /// <summary>The lines that enrolment has no say in, such as the Wi-Fi's.</summary>
    public IEnumerable<string> OwnLines => text.ReplaceLineEndings("\n").TrimEnd().Split('\n').Where(line => !IsEnrolments(line));

    public static SettingsFile Read(string path) => new(InputFile.ReadText(path));

    public void Write(string path) => AtomicFile.Write(path, file =>
    {
        SecretFile.Restrict(file);
        file.Write(_bytes);
    });

    private static bool IsEnrolments(string line)
    {
        string name = string.Concat(line.Split('=')[0].Split(' ', '\t', '_', '-'));
        return EnrolmentNames.Contains(name, StringComparer.OrdinalIgnoreCase);
    }
}
