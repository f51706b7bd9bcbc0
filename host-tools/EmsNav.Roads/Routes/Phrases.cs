using System.Globalization;
using EmsNav.Core.Guidance;

namespace EmsNav.Roads.Routes;

/// <summary>Instructions in English, and in OSRM's terms.</summary>
public static class Phrases
{
    internal static readonly string[] Directions =
        ["straight", "slight right", "right", "sharp right", "uturn", "sharp left", "left", "slight left"];

    private static readonly string[] Compass =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

    public static string TypeOf(Instruction instruction) => instruction.Type switch
    {
        ManoeuvreType.NewName => "new name",
        ManoeuvreType.EndOfRoad => "end of road",
        ManoeuvreType.OnRamp => "on ramp",
        ManoeuvreType.OffRamp => "off ramp",
        ManoeuvreType.ExitRoundabout => "exit roundabout",
        ManoeuvreType type => type.ToString().ToLowerInvariant(),
    };

    /// <summary>Null on departing unless the vehicle must turn round first, and on arriving unless the side is known.</summary>
    public static string? ModifierOf(Instruction instruction) =>
        instruction.Type is ManoeuvreType.Depart or ManoeuvreType.Arrive && instruction.Direction == TurnDirection.Straight
            ? null
            : Directions[(int)instruction.Direction];

    /// <summary>Null for none.</summary>
    public static string? ExemptionOf(Instruction instruction) => instruction.Exemption switch
    {
        Exemption.BannedTurn => "banned turn",
        Exemption.RestrictedRoad => "restricted road",
        Exemption.Barrier => "barrier",
        _ => null,
    };

    /// <summary>Why there is no route, as a sentence.</summary>
    public static string Describe(Core.Routing.RouteStatus status) => status switch
    {
        Core.Routing.RouteStatus.StartOffMap => "The start is off the map: no usable road lies within 3 km. Places are LAT,LON.",
        Core.Routing.RouteStatus.TargetOffMap =>
            "The target is off the map: no usable road lies within 50 km. Places are LAT,LON.",
        _ => "No route: no road within 3 km of the target can be reached from the start.",
    };

    public static string Describe(Instruction instruction)
    {
        string road = RoadOf(instruction);
        string onTo = road == "" ? "" : $" on to {road}";
        string along = road == "" ? "" : $" on {road}";
        string towards = Advice.Towards(instruction);
        TurnDirection direction = instruction.Direction;
        string side = direction == TurnDirection.Straight ? "straight ahead" : direction < TurnDirection.UTurn ? "right" : "left";
        string turn = direction switch
        {
            TurnDirection.Straight => "go straight ahead",
            TurnDirection.SlightLeft or TurnDirection.SlightRight => $"bear {side}",
            _ => $"turn {Directions[(int)direction]}",
        };
        string phrase = instruction.Type switch
        {
            ManoeuvreType.Depart =>
                (direction == TurnDirection.UTurn ? "turn round and " : "")
                + $"head {CompassOf(instruction.BearingAfter)}{along}",
            ManoeuvreType.Arrive => $"arrive{along}{(direction == TurnDirection.Straight ? "" : $", on the {side}")}",
            ManoeuvreType.Roundabout when instruction.Exit == 0 => "enter the roundabout",
            ManoeuvreType.Roundabout => $"at the roundabout take the {Ordinal(instruction.Exit)} exit{onTo}{towards}",
            ManoeuvreType.ExitRoundabout => $"leave the roundabout{onTo}{towards}",
            _ when direction == TurnDirection.UTurn => $"make a U-turn{along}",
            ManoeuvreType.NewName or ManoeuvreType.Notification => $"continue{onTo}",
            ManoeuvreType.Continue when road != "" => $"{turn} to stay on {road}{towards}",
            ManoeuvreType.EndOfRoad => $"at the end of the road {turn}{onTo}{towards}",
            ManoeuvreType.Fork when instruction.StaysOnRoad && road != "" => $"keep {side} to stay on {road}{towards}",
            ManoeuvreType.Fork => $"keep {side}{onTo}{towards}",
            ManoeuvreType.Merge => $"merge {side}{onTo}",
            ManoeuvreType.OnRamp or ManoeuvreType.OffRamp =>
                $"take the slip road {(direction == TurnDirection.Straight ? "ahead" : $"on the {side}")}{onTo}{towards}",
            _ => $"{turn}{onTo}{towards}",
        };
        phrase = Advice.AtExit(instruction) + phrase + Advice.UsingLanes(instruction) + Advice.Warnings(instruction)
            + (ExemptionOf(instruction) is string why ? $" (exemption: {why})" : "");
        return char.ToUpperInvariant(phrase[0]) + phrase[1..];
    }

    /// <summary>Such as "north-east", for degrees from 0 to 359.</summary>
    public static string CompassOf(int degrees) => Compass[(degrees + 22) / 45 % 8];

    public static string Distance(double metres) => metres < 999.5
        ? metres.ToString("0 'm'", CultureInfo.InvariantCulture)
        : (metres / 1000).ToString("0.0 'km'", CultureInfo.InvariantCulture);

    public static string Duration(double seconds)
    {
        int whole = (int)Math.Round(seconds);
        return whole < 60 ? $"{whole} s" : $"{whole / 60} min {whole % 60:00} s";
    }

    private static string RoadOf(Instruction instruction) => (instruction.Name, instruction.Ref) switch
    {
        (string name, "") => name,
        ("", string number) => number,
        (string name, string number) => $"{name} ({number})",
    };

    private static string Ordinal(int number) =>
        number + (number % 100 is >= 11 and <= 13 ? "th" : (number % 10) switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" });
}
