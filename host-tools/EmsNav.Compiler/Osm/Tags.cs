namespace EmsNav.Compiler.Osm;

/// <summary>An OSM object's tags, sorted by key so that their order in the file cannot matter.</summary>
internal sealed class Tags
{
    private readonly (string Key, string Value)[] pairs;

    public Tags((string Key, string Value)[] pairs)
    {
        Array.Sort(pairs, static (a, b) =>
            a.Key == b.Key ? string.CompareOrdinal(a.Value, b.Value) : string.CompareOrdinal(a.Key, b.Key));
        this.pairs = pairs;
    }

    public static Tags None { get; } = new([]);

    public ReadOnlySpan<(string Key, string Value)> All => pairs;

    /// <summary>The value of a key, or null where it is absent or empty.</summary>
    public string? this[string key]
    {
        get
        {
            foreach ((string candidate, string value) in pairs)
            {
                if (candidate.Length == key.Length && candidate == key)
                {
                    return value.Length == 0 ? null : value;
                }
            }

            return null;
        }
    }

    public bool HasKeyContaining(string part)
    {
        foreach ((string key, _) in pairs)
        {
            if (key.Contains(part, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The items of a value such as <c>bus; taxi</c>.</summary>
    public static string[] Items(string? value) =>
        value?.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public override string ToString() => string.Join(' ', pairs.Select(pair => $"{pair.Key}={pair.Value}"));
}
