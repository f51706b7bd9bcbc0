using EmsNav.Compiler.Osm;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Network;

/// <summary>What the tags of a turn restriction demand, and of whom.</summary>
/// <param name="Kind">Such as <c>no_right_turn</c>.</param>
/// <param name="Binds">Who must obey, before the exemption for turns across oncoming traffic.</param>
internal readonly record struct RestrictionRule(string Kind, Access Binds)
{
    private static readonly string[] Keys =
        ["restriction:motorcar", "restriction:motor_vehicle", "restriction:vehicle", "restriction"];

    public bool Only => Kind.StartsWith("only_", StringComparison.Ordinal);

    /// <summary>The turn named, such as <c>right_turn</c>; null for a kind that is not known.</summary>
    public string? Turn => Kind.Split('_', 2) is ["no" or "only", var turn]
        && turn is "left_turn" or "right_turn" or "straight_on" or "u_turn" or "entry" or "exit" ? turn : null;

    /// <summary>The rule, or null for one that is meant for other vehicles.</summary>
    public static RestrictionRule? Of(Tags tags, Profile profile)
    {
        string[] excepted = Tags.Items(tags["except"]);
        bool forCars = Keys.Contains(tags["type"]) && !excepted.Any(user => user is "motorcar" or "motor_vehicle");
        string? kind = Keys.Select(key => tags[key]).FirstOrDefault(value => value is not null);
        Conditional[] clauses =
            [.. Keys.SelectMany(key => Conditional.Parse(tags[key + ":conditional"]))
                .Where(clause => clause.CanApplyTo(profile.Vehicle))];
        bool timed = (tags["hour_on"] ?? tags["day_on"] ?? tags["time"]) is not null
            || clauses.Any(clause => clause.IsTimed && (kind is null || clause.Value is "none"));
        kind ??= clauses.Select(clause => clause.Value).FirstOrDefault(value => value is not "none");

        // A red-light rule bans no turn: the vehicle has only to wait.
        if (!forCars || kind is "none" or "give_way" or "stop" || kind?.EndsWith("_on_red", StringComparison.Ordinal) == true)
        {
            return null;
        }

        if (kind is null)
        {
            return tags["restriction:emergency"] is { } own ? new RestrictionRule(own, Access.BlueLights)
                : tags.HasKeyContaining("restriction:") ? null
                : new RestrictionRule("", Access.All);
        }

        bool lifted = (timed && profile.Exemptions.TimedBans)
            || (profile.Exemptions.EmergencyAccess
                && (excepted.Contains("emergency") || tags["restriction:emergency"] is "none"));
        return new RestrictionRule(kind, lifted ? Access.Normal : Access.All);
    }
}
