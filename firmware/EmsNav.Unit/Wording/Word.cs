namespace EmsNav.Unit.Wording;

/// <summary>Every line that the unit shows, with its key and its English, as indexes into <see cref="Words"/>.</summary>
/// <remarks>
/// To add a line, add a field. A key's first part says where the line is shown, and so how much room a translation has. Keys are
/// stored in services' language files, so they are never renamed. A line may hold one placeholder, in braces.
/// </remarks>
internal static class Word
{
    private const int Capacity = 240;

    public static readonly string[] Keys = new string[Capacity];
    public static readonly string[] English = new string[Capacity];

    private static readonly char[] Separators = ['=', '|'];
    private static int count;

    /// <summary>The first of those for each <see cref="Core.Wire.Availability"/>, in order.</summary>
    public static readonly int Available = Add(
        "title.available=Available|title.on_break=On a break|title.off_duty=Off duty|title.out_of_service=Out of service");

    public static readonly int ChooseAvailability = Add("title.choose_availability=Choose your availability");
    public static readonly int ChooseAnswer = Add("title.choose_answer=Choose an answer");
    public static readonly int StraightLine = Add("title.straight_line=Straight line to target");
    public static readonly int RouteEnded = Add("title.route_ends_short=Route ends short");
    public static readonly int ChooseHospital = Add("title.choose_hospital=Choose a hospital");
    public static readonly int ChooseStation = Add("title.choose_station=Choose a station");
    public static readonly int SelfTest = Add("title.self_test=Self-test");

    public static readonly int Arrived = Add("arrival.arrived=Arrived");
    public static readonly int AtScene = Add("arrival.at_scene=At scene");
    public static readonly int OnLeft = Add("side.left=On the left");
    public static readonly int OnRight = Add("side.right=On the right");

    public static readonly int NewJob = Add("offer.new_job=New job {job}");
    public static readonly int EarlierJob = Add("offer.earlier_job=Earlier job {job}");
    public static readonly int Job = Add("heading.job=Job {job}");
    public static readonly int StoodDown = Add("heading.stood_down=Stood down");

    /// <summary>In the order of <see cref="Jobs.JobChange"/>, after None.</summary>
    public static readonly int Changes =
        Add("heading.notes_changed=Notes changed|heading.job_moved=Job moved|heading.new_category=New category");

    public static readonly int NotReceiving = Add("heading.not_receiving=Not receiving");
    public static readonly int Message = Add("heading.message=Message");
    public static readonly int Standby = Add("heading.standby=Standby move");
    public static readonly int Cancelled = Add("page.cancelled=Control has cancelled the job");
    public static readonly int Refused = Add("page.not_receiving=Your hospital is not receiving. Choose another");
    public static readonly int StandbyPoint = Add("page.standby_point=A point that control has chosen");
    public static readonly int NotReceivingRow = Add("row.not_receiving=Not receiving: {hospital}");
    public static readonly int MoveAnswers = Add("row.going=Going|row.cannot_go=Cannot go");

    public static readonly int AskClear = Add("message.ask_clear=Clear and end this trip?");
    public static readonly int AskDecline = Add("message.ask_decline=Decline this job?");
    public static readonly int AskAtScene = Add("message.ask_at_scene=Not at the target. Are you at scene?");
    public static readonly int AskUndo = Add("message.ask_undo=Take back At scene?");
    public static readonly int DroveOn = Add("message.drove_on=Not at scene yet? Press Undo");
    public static readonly int Unread = Add("message.unread=There are more notes: press Job");
    public static readonly int Moved = Add("message.moved=Control has moved the job");
    public static readonly int Diverted = Add("message.diverted=Diverted from job {job}");
    public static readonly int DivertedFromLast = Add("message.diverted_from_last=Diverted from your last job");
    public static readonly int SentEarlier = Add("message.sent_earlier=Sent earlier: ask control");
    public static readonly int SentMinutesAgo = Add("message.sent_minutes_ago=Sent {number} min ago: ask control");
    public static readonly int SentHoursAgo = Add("message.sent_hours_ago=Sent {number} h ago: ask control");

    /// <summary>Both in the order of <see cref="Jobs.EmergencyStage"/>, after None.</summary>
    public static readonly int Emergencies = Add(
        "message.emergency_raised=Emergency: sending|"
        + "message.emergency_heard=Emergency: control alerted|"
        + "message.emergency_taken=Emergency: control is responding");

    public static readonly int EmergencySigns =
        Add("sign.emergency_raised=SOS sending|sign.emergency_heard=SOS sent|sign.emergency_taken=SOS answered");

    public static readonly int Category = Add("sign.category=Cat {name}");
    public static readonly int NoControl = Add("message.no_control=No link to control: use the radio");
    public static readonly int StatusChanged = Add("message.status_changed=Control has changed your status");
    public static readonly int HospitalClosed = Add("message.not_receiving=Your hospital is not receiving");
    public static readonly int Fault = Add("message.fault=Unit fault: follow the needle");
    public static readonly int NoHospitals = Add("message.no_hospitals=The map has no hospitals");
    public static readonly int NoStations = Add("message.no_stations=The map has no stations");
    public static readonly int Finding = Add("message.finding=Finding a route");
    public static readonly int Rerouting = Add("message.rerouting=Rerouting");
    public static readonly int RoadClosed = Add("message.road_closed=Road closed ahead");
    public static readonly int NoNormalLayer = Add("message.blue_light_route=Blue-light route: obey the signs");
    public static readonly int TurnRound = Add("message.turn_round=Turn round");
    public static readonly int CutOff = Add("message.cut_off=A closure cuts off the target");
    public static readonly int EndsShort = Add("message.ends_short=Road ends {distance} from target");

    /// <summary>In the order of <see cref="Navigation.Trouble"/>, after None.</summary>
    public static readonly int Troubles = Add(
        "message.no_fix=Waiting for GPS|"
        + "message.no_card=The card cannot be read|"
        + "message.no_map=No map on the card|"
        + "message.bad_map=The map is damaged|"
        + "message.off_map=You are off the map|"
        + "message.target_off_map=The target is off the map|"
        + "message.no_route=No road leads there");

    /// <summary>In the order of <see cref="Crew.CrewAction"/>, after None.</summary>
    public static readonly int Buttons = Add(
        "button.next_check=Next|button.check_yes=Yes|button.check_no=No|"
        + "button.accept=Accept|"
        + "button.decline=Decline|"
        + "button.decline_yes=Yes|"
        + "button.clear=Clear|"
        + "button.clear_yes=Yes|"
        + "button.no=No|"
        + "button.mobile=Mobile|"
        + "button.at_scene=At scene|"
        + "button.at_scene_yes=Yes|"
        + "button.undo=Undo|"
        + "button.undo_yes=Yes|"
        + "button.undo_no=No|"
        + "button.not_there=Not there|"
        + "button.to_hospital=To hospital|"
        + "button.hospitals=Hospital|"
        + "button.stations=Station|"
        + "button.next_place=Next|"
        + "button.go=Go|"
        + "button.close_list=Back|"
        + "button.open_job=Job|"
        + "button.next_page=More|"
        + "button.first_page=Top|"
        + "button.close_job=Close|"
        + "button.change_seen=OK|"
        + "button.stand_down_seen=OK|"
        + "button.close_self_test=Back|"
        + "button.not_receiving_seen=OK|"
        + "button.availability=Duty|"
        + "button.set_availability=Set|"
        + "button.answer=Answer|"
        + "button.send_answer=Send|"
        + "button.next_choice=Next|"
        + "button.go_on_move=Go");

    public static readonly int AskColours = Add("title.ask_colours=Is each colour as named?");
    public static readonly int AskTone = Add("title.ask_tone=Did you hear a tone?");
    public static readonly int AskTwoTones = Add("title.ask_two_tones=Did you hear a low tone, then a high one?");
    public static readonly int ColourNames = Add("row.red=Red|row.yellow=Yellow|row.green=Green|row.blue=Blue|row.grey=Grey");
    public static readonly int Boot = Add("row.boot=Boot");
    public static readonly int Routes = Add("row.routes=Routes");
    public static readonly int MedianRoute = Add("row.median_route=Median route");
    public static readonly int SlowestRoute = Add("row.slowest_route=Slowest route");
    public static readonly int ResultsFile = Add("row.results=selftest.csv");
    public static readonly int Gps = Add("row.gps=GPS");
    public static readonly int BlueLights = Add("row.blue_lights=Blue lights");
    public static readonly int ColoursChecked = Add("row.colours=Colours");
    public static readonly int SoundChecked = Add("row.sound=Sound");
    public static readonly int StepsPerSecond = Add("row.steps=Steps a second");
    public static readonly int CardSpeed = Add("row.card=Card");
    public static readonly int FrameTime = Add("row.frame=Frame");
    public static readonly int CollectionPause = Add("row.collection=Collection");
    public static readonly int Saved = Add("value.saved=saved");
    public static readonly int NotSaved = Add("value.not_saved=not saved");
    public static readonly int HasFix = Add("value.fix=fix");
    public static readonly int NoFixYet = Add("value.no_fix=no fix yet");
    public static readonly int LightsOn = Add("value.on=on");
    public static readonly int LightsOff = Add("value.off=off");

    public static readonly int NoRoute = Add("time.no_route=No route");
    public static readonly int NoGps = Add("fault.no_gps=No GPS");
    public static readonly int NoUplink = Add("fault.no_uplink=No link");
    public static readonly int NoCard = Add("fault.no_card=No card");

    public static readonly int Now = Add("panel.now=Now");
    public static readonly int Then = Add("column.then=then");
    public static readonly int Exit = Add("badge.exit=Exit");

    /// <summary>By <see cref="Core.Guidance.TurnDirection"/>, then for a roundabout, an arrival, a merge and a fork.</summary>
    public static readonly int Manoeuvres = Add(
        "banner.straight_on=Straight on|banner.bear_right=Bear right|banner.turn_right=Turn right|banner.sharp_right=Sharp right|"
        + "banner.turn_round=Turn round|banner.sharp_left=Sharp left|banner.turn_left=Turn left|banner.bear_left=Bear left|"
        + "banner.roundabout=Roundabout|banner.destination=Destination|banner.merge=Merge|banner.keep_right=Keep right|"
        + "banner.keep_left=Keep left");

    /// <summary>In the order of <see cref="Core.Graph.HazardKind"/>, after None. A limit's figure follows it.</summary>
    public static readonly int Hazards = Add(
        "limit.low_bridge=Low bridge|limit.height=Height limit|limit.width=Width limit|limit.weight=Weight limit|"
        + "limit.length=Length limit|warning.closed=Road closed|warning.no_entry=No entry|warning.barrier=Barrier ahead|"
        + "warning.gate=Gate ahead|warning.ford=Ford|warning.tidal=Tidal road|warning.ice=Ice road|warning.rough=Rough road|"
        + "warning.ferry=Ferry|warning.roadworks=Roadworks");

    /// <summary>In the order of <see cref="Core.Guidance.Exemption"/>, after None.</summary>
    public static readonly int Exemptions = Add(
        "warning.banned_turn=Banned turn|warning.restricted_road=Restricted road|warning.gate_or_barrier=Gate or barrier");

    public static readonly int Metres = Add("unit.metres=m");
    public static readonly int Kilometres = Add("unit.kilometres=km");
    public static readonly int Yards = Add("unit.yards=yd");
    public static readonly int Miles = Add("unit.miles=mi");
    public static readonly int Minutes = Add("unit.minutes=min");
    public static readonly int Hours = Add("unit.hours=h");
    public static readonly int Tonnes = Add("unit.tonnes=t");
    public static readonly int Page = Add("unit.page=p.");

    /// <summary>Clockwise from north.</summary>
    public static readonly int Compass = Add(
        "compass.n=N|compass.ne=NE|compass.e=E|compass.se=SE|compass.s=S|compass.sw=SW|compass.w=W|compass.nw=NW");

    public static int Count => count;

    /// <summary>Takes <c>key=English</c>, or several with a bar between them. Returns the index of the first.</summary>
    private static int Add(string lines)
    {
        string[] parts = lines.Split(Separators);
        int first = count;
        for (int at = 0; at < parts.Length; at += 2)
        {
            Keys[count] = parts[at];
            English[count++] = parts[at + 1];
        }

        return first;
    }
}
