using EmsNav.Unit.Speech;

namespace EmsNav.Peripherals.Languages;

/// <summary>Every line that the unit speaks, with its key, its English and the clips that are made from it.</summary>
/// <remarks>The unit holds only the clips' numbers. Keys are stored in services' language files, so they never change.</remarks>
internal static class Script
{
    public const string OrderKey = "say.order";

    private const string Numbered = "{number}";

    private static readonly int[] Short = [20, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300, 400, 500, 600];
    private static readonly string[] Ordinals =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

    public static readonly SpokenLine[] Lines =
    [
        new(OrderKey, "{distance} {exit} {place} {turn} {lanes} {hazard} {then}", _ => []),
        .. Run(Clip.Rerouting, "rerouting=Rerouting", "arrived=You have arrived", "no_route=No route. Follow the needle",
            "not_at_scene=Not at scene yet? Press undo", "road_closed=Road closed ahead",
            "route_ended=The route ends short of the target"),
        .. Run(Clip.NewJob, "new_job=New job", "earlier_job=An earlier job. Ask control",
            "notes_changed=The job's notes have changed", "job_moved=The job has moved",
            "stood_down=Stand down. The job is cancelled", "message=Message from control",
            "standby=Standby move", "hospital_closed=The hospital is not receiving",
            "status_changed=Control has changed your status"),
        .. Run(Clip.Turns, "straight_on=go straight on", "bear_right=bear right", "turn_right=turn right",
            "sharp_right=turn sharp right", "turn_round=turn round", "sharp_left=turn sharp left", "turn_left=turn left",
            "bear_left=bear left"),
        .. Run(Clip.Forks, "keep_ahead=keep straight on", "keep_right=keep right", "keep_left=keep left"),
        .. Run(Clip.SlipRoads, "slip_road_ahead=take the slip road ahead", "slip_road_right=take the slip road on the right",
            "slip_road_left=take the slip road on the left"),
        .. Run(Clip.Merges, "merge=merge", "merge_right=merge right", "merge_left=merge left"),
        .. Run(Clip.Arrivals, "arrive=you arrive", "arrive_right=you arrive, on the right",
            "arrive_left=you arrive, on the left"),
        .. Run(Clip.AtRoundabout, "at_roundabout=at the roundabout,", "at_end_of_road=at the end of the road,",
            "leave_roundabout=leave the roundabout", "enter_roundabout=enter the roundabout"),
        .. Run(Clip.RoundaboutExits + 1, [.. Ordinals.Select(ordinal => $"{ordinal}_exit=take the {ordinal} exit")]),
        .. Run(Clip.LeftLanes, "left_lane=use the left lane", "left_two_lanes=use the left two lanes",
            "left_three_lanes=use the left three lanes", "left_lanes=use the left lanes"),
        .. Run(Clip.RightLanes, "right_lane=use the right lane", "right_two_lanes=use the right two lanes",
            "right_three_lanes=use the right three lanes", "right_lanes=use the right lanes"),
        .. Run(Clip.MiddleLanes, "middle_lane=use the middle lane", "middle_lanes=use the middle lanes",
            "second_lane_from_left=use the second lane from the left",
            "second_lane_from_right=use the second lane from the right"),
        Frame(Clip.Then, "then", "then {turn}"),
        Frame(Clip.AtExit, "at_exit", "at exit {number}"),
        Frame(Clip.Caution, "caution", "Caution: {hazard}"),
        Frame(Clip.Avoiding, "avoiding", "avoiding {hazard}"),
        .. Run(Clip.Hazards, "low_bridge=a low bridge", "height_limit=a height limit", "width_limit=a width limit",
            "weight_limit=a weight limit", "length_limit=a length limit", "closed=a closed road", "no_entry=no entry",
            "barrier=a barrier", "gate=a gate", "ford=a ford", "tidal=a tidal road", "ice=an ice road", "rough=a rough road",
            "ferry=a ferry", "roadworks=roadworks"),
        .. Run(Clip.Exemptions, "banned_turn=a banned turn", "restricted_road=a restricted road",
            "gate_or_barrier=a gate or barrier"),
        Series(Clip.Distances, "in_metres", $"In {Numbered} metres,", [.. Short, 800]),
        .. Run(Clip.Distances + Short.Length + 1, "in_1_km=In one kilometre,", "in_1500_m=In one and a half kilometres,",
            "in_2_km=In two kilometres,", "in_3_km=In three kilometres,"),
        Series(Clip.Distances + Clip.DistancesOfSystem, "in_yards", $"In {Numbered} yards,", Short),
        .. Run(Clip.Distances + Clip.DistancesOfSystem + Short.Length, "in_half_mile=In half a mile,",
            "in_three_quarter_mile=In three quarters of a mile,", "in_1_mile=In one mile,",
            "in_mile_and_half=In a mile and a half,", "in_2_miles=In two miles,"),
        Series(Clip.Numbers, "number", Numbered, [.. Enumerable.Range(0, 100)]),
        .. Run(Clip.Letters, "letter_a=A.", "letter_b=B.", "letter_c=C.", "letter_d=D."),
    ];

    /// <summary>Lines of <c>name=English</c> for clips with consecutive numbers.</summary>
    private static IEnumerable<SpokenLine> Run(int first, params string[] lines) => lines.Select(line => line.Split('='))
        .Select((line, i) => new SpokenLine($"say.{line[0]}", line[1], text => [new ClipText(first + i, line[0], text)]));

    /// <summary>A line whose placeholder other clips fill: one clip for the words before it, and one for those after.</summary>
    private static SpokenLine Frame(int first, string name, string english) => new($"say.{name}", english, text =>
    [
        new ClipText(first, name, text[..text.IndexOf('{')].Trim()),
        new ClipText(first + 1, $"{name}_after", text[(text.IndexOf('}') + 1)..].Trim()),
    ]);

    /// <summary>A line that is recorded whole for each number, so that it sounds as one.</summary>
    private static SpokenLine Series(int first, string name, string english, int[] numbers) => new($"say.{name}", english, text =>
        numbers.Select((number, i) =>
            new ClipText(first + i, $"{name}_{number}", text.Replace(Numbered, $"{number}", StringComparison.Ordinal))));
}

/// <summary>A line of the language file that is spoken, and how its text in any language becomes clips.</summary>
internal sealed record SpokenLine(string Key, string English, Func<string, IEnumerable<ClipText>> ClipsOf);

/// <summary>What one clip says. A recording of it is the file <c>Name.wav</c>.</summary>
public sealed record ClipText(int Number, string Name, string Text);
