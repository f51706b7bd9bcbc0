using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;

namespace EmsNav.Unit.Screens;

/// <summary>All that the screen shows. The main loop fills it in and <see cref="Display"/> draws it.</summary>
/// <remarks>
/// Fields, since a property costs the interpreter four times as much. A null text is not shown. A text is laid out again
/// whenever it is another object, so hold on to strings: on the unit each use of a literal makes a new one.
/// </remarks>
internal sealed class ScreenModel
{
    /// <summary>For any time or distance.</summary>
    public const int Unknown = -1;
    public const int MaxRows = 12;

    public readonly ScreenRow[] Rows = new ScreenRow[MaxRows];

    public ScreenKind Kind = ScreenKind.Starting;
    public bool IsNight;
    public bool UsesMiles;
    public string? CallSign;

    /// <summary>Local time, in seconds since midnight.</summary>
    public int ClockSeconds = Unknown;

    public bool NoGps;
    public bool NoUplink;
    public bool NoCard;
    public bool BlueLights;
    public bool HasPatient;

    /// <summary>
    /// As <see cref="Jobs.EmergencyStage"/> and <see cref="Core.Wire.Availability"/>. Both are 0 when all is well.
    /// </summary>
    public int Emergency;
    public int Availability;

    /// <summary>The name of the job's category, and its colour.</summary>
    public char[]? Category;
    public int CategoryColour = Colour.None;

    public string? LeftButton;
    public string? MiddleButton;
    public string? RightButton;

    /// <summary>What the screen is about, in a few words: "New job 4711", "At scene", "Choose a hospital".</summary>
    public string? Title;

    /// <summary>The job's text, or the destination's name.</summary>
    public string? Text;

    /// <summary>A page of text, which on the way to a target takes the map's place; null for none.</summary>
    public TextPage? Page;
    public string? PageHeading;

    /// <summary>Whether the page is news that waits for a press.</summary>
    public bool PageIsAlert;

    /// <summary>The colour of its heading, if not the usual one.</summary>
    public int PageColour = Colour.None;

    /// <summary>From 1, or 0 if the text has only one page.</summary>
    public int PageNumber;

    /// <summary>When the job was sent, in seconds since midnight: local time, unless the unit does not know its zone.</summary>
    public int PageSeconds = Unknown;
    public bool PageTimeIsUtc;

    /// <summary>Guidance has ended, but the target is still a long way off.</summary>
    public bool IsShortOfTarget;

    /// <summary>Once arrived, the side of the road that the target is on; straight if neither.</summary>
    public TurnDirection TargetSide;

    /// <summary>A line across any screen, of up to about 36 characters: "Rerouting", "No road leads there".</summary>
    public string? Message;
    public bool MessageIsWarning;

    /// <summary>Whether a position has ever been known. With <see cref="NoGps"/> it is drawn as stale.</summary>
    public bool HasPosition;
    public int LatitudeE6;
    public int LongitudeE6;
    public int HeadingDegrees = Geo.NoHeading;

    public bool HasTarget;
    public int TargetLatitudeE6;
    public int TargetLongitudeE6;

    /// <summary>Where the streets come from; null draws none.</summary>
    public RoadGraph? Graph;

    /// <summary>A route found on <see cref="Graph"/>; null while there is none, or while it is being written.</summary>
    public Route? Route;

    /// <summary>Must change whenever <see cref="Route"/> holds another route.</summary>
    public int RouteRevision;

    /// <summary>How far along the route the vehicle is.</summary>
    public int RouteDecimetres;

    /// <summary>The manoeuvre ahead; null while there is no route.</summary>
    public Instruction? Next;
    public int NextDecimetres;

    /// <summary>The manoeuvre after that, when it follows closely enough to be shown as "then".</summary>
    public Instruction? Then;

    public int RemainingSeconds = Unknown;
    public int RemainingDecimetres = Unknown;

    /// <summary>The likely range of the time that remains; shown only while the latest is known.</summary>
    public int EarliestSeconds;
    public int LatestSeconds = Unknown;

    public int RowCount;

    /// <summary>The row that is marked and kept in view; -1 for none.</summary>
    public int SelectedRow = -1;

    public ScreenModel()
    {
        for (int i = 0; i < MaxRows; i++)
        {
            Rows[i] = new ScreenRow();
        }
    }
}
