using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using EmsNav.Files.Input;
using EmsNav.Files.Output;

namespace EmsNav.Compiler.Profiles;

/// <summary>
/// Lays a profile file over the defaults. The keys and their ranges are the properties of <see cref="Profile"/>.
/// </summary>
public static class ProfileFile
{
    private const int Version = 1;

    internal static Profile Read(string path)
    {
        using JsonDocument document = JsonFile.Read(path);
        return Read(path, document);
    }

    /// <summary>Reads what <see cref="WriteWhole"/> wrote.</summary>
    internal static Profile Read(string name, Stream json)
    {
        using var document = JsonDocument.Parse(json);
        return Read(name, document);
    }

    /// <summary>Writes the keys that differ from the defaults.</summary>
    public static void Write(string path, Profile profile) =>
        AtomicFile.Write(path, file => Write(file, profile, Profile.Default));

    /// <summary>Writes every key.</summary>
    internal static void WriteWhole(Stream stream, Profile profile) => Write(stream, profile, null);

    private static Profile Read(string path, JsonDocument document)
    {
        if (document.RootElement.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{path}: a profile is a JSON object, such as {{ \"version\": {Version} }}.");
        }

        // The version goes first: a newer file's new keys are not the fault to report.
        foreach (JsonProperty key in document.RootElement.EnumerateObject().Where(IsVersion))
        {
            if (key.Value.ValueKind != JsonValueKind.Number || key.Value.GetDouble() != Version)
            {
                throw new InputException(
                    $"{path}: version is {Excerpt.Of(key.Value.GetRawText())}, "
                    + $"but this EmsNav reads version {Version}, written as a number.");
            }
        }

        var profile = new Profile();
        Apply(document.RootElement.EnumerateObject().Where(key => !IsVersion(key)), profile, $"{path}: ");
        return profile.Times.Fault() is string fault ? throw new InputException($"{path}: times.{fault}") : profile;
    }

    private static void Write(Stream stream, Profile profile, Profile? defaults)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        WriteChanges(json, profile, defaults);
    }

    private static void WriteChanges(Utf8JsonWriter json, object section, object? defaults)
    {
        foreach (PropertyInfo setting in section.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance))
        {
            (object value, object? usual) = (setting.GetValue(section)!, defaults is null ? null : setting.GetValue(defaults));
            if (!value.Equals(usual) && !(value is Array { Length: 0 } && usual is not null))
            {
                json.WritePropertyName(KeyOf(setting));
                WriteValue(json, value, usual);
            }
        }

        json.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter json, object value, object? usual)
    {
        if (value is double or bool or string)
        {
            JsonSerializer.Serialize(json, value);
        }
        else if (value is Array items)
        {
            json.WriteStartArray();
            foreach (object item in items)
            {
                WriteValue(json, item, null);
            }

            json.WriteEndArray();
        }
        else
        {
            json.WriteStartObject();
            WriteChanges(json, value, usual);
        }
    }

    private static bool IsVersion(JsonProperty key) => key.Name.Equals("version", StringComparison.OrdinalIgnoreCase);

    private static void Apply(IEnumerable<JsonProperty> keys, object section, string prefix)
    {
        PropertyInfo[] settings = section.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance);
        HashSet<PropertyInfo> seen = [];
        foreach (JsonProperty key in keys)
        {
            string where = prefix + Excerpt.Of(key.Name);
            PropertyInfo setting = Array.Find(settings, known => known.Name.Equals(key.Name, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    $"{where} is not a known key. Here they are: {string.Join(", ", settings.Select(KeyOf))}.");
            if (!seen.Add(setting))
            {
                throw new InputException($"{where} is given twice.");
            }

            RangeAttribute? range = (section as ByRoadType)?.Range ?? setting.GetCustomAttribute<RangeAttribute>();
            setting.SetValue(section, ValueOf(key.Value, setting.PropertyType, range, setting.GetValue(section), where));
        }
    }

    /// <summary>A section is laid over its usual value; anything else replaces it. A list's range is that of its items.</summary>
    private static object ValueOf(JsonElement json, Type type, RangeAttribute? range, object? usual, string where)
    {
        void Require(bool met, string expected)
        {
            if (!met)
            {
                throw new InputException($"{where} must be {expected}, not {Excerpt.Of(json.GetRawText())}.");
            }
        }

        if (type.GetElementType() is Type itemType)
        {
            Require(json.ValueKind == JsonValueKind.Array, "a list in square brackets");
            if (json.GetArrayLength() == 0 && usual is Array { Length: 0 })
            {
                // Profiles are compared as records, which compare their lists by reference.
                return usual;
            }

            var items = Array.CreateInstance(itemType, json.GetArrayLength());
            foreach ((int i, JsonElement item) in json.EnumerateArray().Index())
            {
                items.SetValue(ValueOf(item, itemType, range, null, $"{where}[{i}]"), i);
            }

            return items;
        }

        if (range is { Minimum: double least, Maximum: double most })
        {
            double number = json.ValueKind == JsonValueKind.Number ? json.GetDouble() : double.NaN;
            Require(number >= least && number <= most, FormattableString.Invariant($"a number from {least} to {most}"));
            return number;
        }

        if (type == typeof(bool))
        {
            Require(json.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false");
            return json.GetBoolean();
        }

        if (type == typeof(string))
        {
            Require(json.ValueKind == JsonValueKind.String, "text in double quotes");
            return json.GetString()!;
        }

        Require(json.ValueKind == JsonValueKind.Object, "an object with keys of its own");
        object section = usual ?? Activator.CreateInstance(type)!;
        Apply(json.EnumerateObject(), section, where + ".");
        return section;
    }

    private static string KeyOf(PropertyInfo setting) => char.ToLowerInvariant(setting.Name[0]) + setting.Name[1..];
}
