using System.Text.RegularExpressions;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.World;

/// <summary>How far a crew has got, as its buttons show. An offer, a question or a list hides it.</summary>
internal enum Stage { Hidden, Free, Accepted, EnRoute, AtScene, ToHospital }

/// <summary>One frame as a crew reads it: the words above the buttons, and the three labels, which are empty if absent.</summary>
internal sealed partial record Screen(string Text, string Left, string Middle, string Right)
{
    public static readonly Screen Dark = new("", "", "", "");

    /// <summary>The words of a list's marked row, or empty.</summary>
    public string Marked { get; init; } = "";

    /// <summary>The reference of the job on offer, or null.</summary>
    public string Offer => OfferTitle().Match(Text) is { Success: true } title ? title.Groups[1].Value : null;

    public bool SaysCancelled => Says("Control has cancelled the job");

    public Stage Stage => (Middle, Right) switch
    {
        (_, "Station") => Stage.Free,
        (_, "Mobile") => Stage.Accepted,
        (_, "At scene") => Stage.EnRoute,
        (_, "To hospital" or "Undo") => Stage.AtScene,
        (_, "Hospital") or ("Hospital", "") => Stage.ToHospital,
        _ => Stage.Hidden,
    };

    public bool Says(string words) => Text.Contains(words, StringComparison.Ordinal);

    public bool Has(string label) => ButtonOf(label) != Button.None;

    public Button ButtonOf(string label) =>
        label == Left ? Button.Left : label == Middle ? Button.Middle : label == Right ? Button.Right : Button.None;

    public string LabelOf(Button button) => button == Button.Left ? Left : button == Button.Middle ? Middle : Right;

    public override string ToString() =>
        $"[{Left}|{Middle}|{Right}] {(Text.Length > 90 ? $"{Text[..50]} … {Text[^40..]}" : Text)}";

    [GeneratedRegex("(?:New|Earlier) job (J[0-9]+)")]
    private static partial Regex OfferTitle();
}
