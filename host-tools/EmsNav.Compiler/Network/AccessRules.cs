using EmsNav.Compiler.Osm;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Network;

/// <summary>What the access tags leave to an ordinary car, most open first.</summary>
internal enum Permission
{
    Yes,
    Destination,

    /// <summary>Closed at some times and open at others.</summary>
    Timed,
    Private,
    No,
}

/// <summary>OSM's access hierarchy, and the blue-light exemptions from it.</summary>
internal sealed class AccessRules(Profile profile, NetworkReport report)
{
    private static readonly string[] CarKeys = ["motorcar", "motor_vehicle", "vehicle", "access"];

    /// <summary>What the most specific tag allows a car, or <paramref name="implied"/> where none speaks.</summary>
    /// <param name="tags">Of the way or node.</param>
    /// <param name="direction">":forward", ":backward", or empty for a node.</param>
    /// <param name="implied">What this kind of way or barrier allows. If nothing, a bare access tag is about other users.</param>
    /// <param name="source">Names the object in the report; null to keep quiet.</param>
    public Permission ForCars(Tags tags, string direction, Permission implied, OsmName? source)
    {
        bool conditional = tags.HasSubkeys && tags.HasKeyContaining(":conditional");
        List<Conditional>? clauses = null;
        Permission permission = implied;
        foreach (string key in CarKeys.AsSpan(0, implied == Permission.No ? 3 : 4))
        {
            if (conditional)
            {
                (clauses ??= [])
                    .AddRange(Conditional.Parse(tags[key + direction + ":conditional"] ?? tags[key + ":conditional"]));
            }

            if (Directed(tags, key, direction) is not { } value)
            {
                continue;
            }

            if (Parse(value) is { } stated)
            {
                permission = stated;
                break;
            }

            source?.Puzzles(report, "access values, ignored", key, value);
        }

        return clauses is null ? permission : WithConditions(permission, clauses);
    }

    /// <summary>Who may pass, given what a car may do and whether an exemption of the caller's own applies.</summary>
    public Access Allowed(Tags tags, string direction, Permission cars, bool exempt)
    {
        Exemptions exemptions = profile.Exemptions;
        bool? emergency = ForEmergency(tags, direction);
        Access normal = cars <= Permission.Destination ? Access.Normal : Access.None;
        bool blueLights = emergency != false && (normal != Access.None || exempt
            || (emergency == true && exemptions.EmergencyAccess)
            || (cars == Permission.Timed && exemptions.TimedBans)
            || (cars == Permission.Private && exemptions.PrivateRoads)
            || (exemptions.BusRoads && ForBuses(tags, direction) == true));
        return normal | (blueLights ? Access.BlueLights : Access.None);
    }

    /// <summary>Whether the tags admit or bar emergency vehicles by name; null where they do neither.</summary>
    public static bool? ForEmergency(Tags tags, string direction) =>
        Admits(Directed(tags, "ambulance", direction) ?? Directed(tags, "emergency", direction))
        ?? (Names(tags, "emergency") ? true : null);

    /// <summary>Whether the tags admit or bar buses by name; null where they do neither.</summary>
    public static bool? ForBuses(Tags tags, string direction) =>
        Admits(Directed(tags, "bus", direction) ?? Directed(tags, "psv", direction))
        ?? (Names(tags, "bus") || Names(tags, "psv") ? true : null);

    private static bool? Admits(string? value) => value switch
    {
        "yes" or "designated" or "official" or "permissive" or "destination" or "only" or "private" or "permit" => true,
        "no" => false,
        _ => null,
    };

    // Mappers also write the user as the value: access=emergency, motor_vehicle=bus.
    private static bool Names(Tags tags, string user)
    {
        foreach (string key in CarKeys)
        {
            if (tags[key] is { } value && value.Contains(user, StringComparison.Ordinal) && Tags.Items(value).Contains(user))
            {
                return true;
            }
        }

        return false;
    }

    private static string? Directed(Tags tags, string key, string direction)
    {
        foreach ((string candidate, string value) in tags.HasSubkeys ? tags.All : [])
        {
            if (candidate.Length == key.Length + direction.Length && candidate.StartsWith(key, StringComparison.Ordinal)
                && candidate.EndsWith(direction, StringComparison.Ordinal))
            {
                return value;
            }
        }

        return tags[key];
    }

    private Permission WithConditions(Permission usual, List<Conditional> clauses)
    {
        Permission result = usual;
        foreach (Conditional clause in clauses)
        {
            if (Parse(clause.Value) is not { } stated || !clause.CanApplyTo(profile.Vehicle))
            {
                continue;
            }

            // A graph has no clock, so of two timed states the stricter holds for normal traffic.
            bool sometimesOpen = stated <= Permission.Destination || usual <= Permission.Destination
                || (usual == Permission.No && clause.Value == "delivery");
            Permission stricter = stated > result ? stated : result;
            result = !clause.IsTimed ? stated : sometimesOpen && stricter > Permission.Timed ? Permission.Timed : stricter;
        }

        return result;
    }

    private static Permission? Parse(string value) => Tags.Items(value).Min(item => item.ToLowerInvariant() switch
    {
        "yes" or "permissive" or "designated" or "official" or "public" or "unknown" or "discouraged" => Permission.Yes,
        "destination" or "customers" or "customer" or "visitors" or "local" => Permission.Destination,
        "private" or "permit" or "delivery" or "residents" or "agricultural" or "forestry" or "staff" or "employees"
            or "restricted" or "limited" or "license" or "licence" or "disabled" or "service" => Permission.Private,
        "no" or "military" or "emergency" or "bus" or "psv" or "taxi" or "foot" or "bicycle" => Permission.No,
        _ => (Permission?)null,
    });
}
