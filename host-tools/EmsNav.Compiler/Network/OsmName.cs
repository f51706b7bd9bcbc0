namespace EmsNav.Compiler.Network;

/// <summary>How the report names an OSM object, so that a mapper can find it.</summary>
internal readonly record struct OsmName(string Type, long Id)
{
    /// <summary>Reports a tag of this object as not understood.</summary>
    public void Puzzles(NetworkReport report, string what, string key, string? value) =>
        report.NotUnderstood(what, $"{this}: {key}={value}");

    public override string ToString() => FormattableString.Invariant($"{Type} {Id}");
}
