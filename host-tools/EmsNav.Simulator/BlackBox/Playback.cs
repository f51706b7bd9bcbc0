using System.Text.Json;
using System.Text.Json.Serialization;
using EmsNav.Files.Input;
using EmsNav.Simulator.Driving;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Crew;

namespace EmsNav.Simulator.BlackBox;

/// <summary>What a black box tells besides the events of a drive.</summary>
/// <param name="Event">press; boot, unless the box begins with it; or resumed, where a replay has caught up.</param>
/// <param name="Time">By the receiver's clock. Left out while there is no date.</param>
/// <param name="Elapsed">Seconds since the unit was last switched on.</param>
/// <param name="Action">What a press meant, such as accept; none for a button with no label.</param>
public sealed record PlaybackNote(
    string Event, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] DateTime Time, double Elapsed,
    string? Action = null);

/// <summary>Replays a black box on a graph, and checks each decision against the one that the unit made.</summary>
public sealed class Playback(byte[] graph, BlackBoxFile file, Action<DriveEvent> happened, Action<PlaybackNote> noted)
{
    /// <summary>
    /// A replay that begins while the unit was running says nothing for this long. By then the unit's own heading from before
    /// has lapsed, and its filters have forgotten where they started.
    /// </summary>
    private const int CatchUpMilliseconds = 120_000;

    /// <summary>
    /// Nor can it know the route that the unit had in hand. So for this long, a difference is taken to show that it has yet to
    /// catch up, and all up to there is left out.
    /// </summary>
    private const int TrialMilliseconds = 600_000;

    private readonly List<TapeEntry> _tick = [];

    /// <summary>The telling of each tick that may yet be left out.</summary>
    private readonly List<Action> _held = [];
    private ReplayedUnit? _unit;

    /// <summary>The uptime of the checkpoint that the replay began at; null if it began at a boot.</summary>
    private long? _joinedAt;
    private bool _isResumeDue;
    private bool _hasBegun;

    /// <summary>The ids of the graphs that the unit used.</summary>
    public HashSet<int> GraphIds { get; } = [];

    /// <summary>How many of the unit's decisions were checked.</summary>
    public int Decisions { get; private set; }

    /// <summary>How many of them the replay did not make in the same tick, and how many others it made.</summary>
    public int Missed { get; private set; }
    public int Added { get; private set; }

    /// <summary>The first tick with either.</summary>
    public PlaybackNote? FirstDifference { get; private set; }

    public void Run()
    {
        try
        {
            foreach (TapeEntry entry in file.Entries())
            {
                Take(entry);
            }

            PlayTick();
            Release();
        }
        catch (Exception error) when (error is ArgumentException or IndexOutOfRangeException or ArithmeticException)
        {
            throw new InputException($"{file.Name} holds an entry that no unit writes: {error.Message}", error);
        }
    }

    private void Take(TapeEntry entry)
    {
        if (entry.Kind is Entry.Tick or Entry.Boot or Entry.Gap)
        {
            PlayTick();
        }

        if (entry.Kind is Entry.Boot or Entry.Gap)
        {
            Release();
            _isResumeDue = false;
        }

        if (entry.Kind == Entry.Boot || (entry.Kind == Entry.Checkpoint && _unit is null))
        {
            _unit = new ReplayedUnit(graph, entry);
            _joinedAt = entry.Kind == Entry.Boot ? null : _unit.Now;
            if (entry.Kind == Entry.Boot && _hasBegun)
            {
                noted(NoteOf("boot"));
            }
        }

        _hasBegun = true;
        _unit = entry.Kind == Entry.Gap ? null : _unit;
        if (_unit is not null)
        {
            _tick.Add(entry);
        }

        if (entry.Kind == Entry.Map && entry[0] != 0)
        {
            GraphIds.Add(entry[0]);
        }
    }

    private void PlayTick()
    {
        if (_unit is null)
        {
            return;
        }

        _unit.Play(_tick);
        DriveEvent[] events = _unit.TakeEvents();
        List<Decision> made = _unit.Decisions.Made;
        Decision[] recorded = [.. _tick.Where(entry => entry.Kind >= Entry.Routed).Select(Decision.Of)];
        int missed = recorded.Count(decision => !made.Remove(decision)), added = made.Count;
        long? running = _unit.Now - _joinedAt;
        bool isOnTrial = running < TrialMilliseconds;
        if (running < CatchUpMilliseconds || (isOnTrial && missed + added > 0))
        {
            _held.Clear();
            _isResumeDue = true;
        }
        else
        {
            Hold(events, recorded.Length, missed, added);
        }

        if (!isOnTrial)
        {
            Release();
        }

        made.Clear();
        _tick.Clear();
    }

    private void Hold(DriveEvent[] events, int decisions, int missed, int added)
    {
        List<PlaybackNote> notes = _isResumeDue ? [NoteOf("resumed")] : [];
        notes.AddRange(_tick.Where(entry => entry.Kind == Entry.Press)
            .Select(press => NoteOf("press", JsonNamingPolicy.CamelCase.ConvertName(((CrewAction)press[0]).ToString()))));
        PlaybackNote? difference = missed + added > 0 ? NoteOf("difference") : null;
        _isResumeDue = false;
        _held.Add(() =>
        {
            notes.ForEach(noted);
            Array.ForEach(events, happened);
            Decisions += decisions;
            Missed += missed;
            Added += added;
            FirstDifference ??= difference;
        });
    }

    private void Release()
    {
        _held.ForEach(tell => tell());
        _held.Clear();
    }

    private PlaybackNote NoteOf(string kind, string? action = null) => new(kind, _unit!.Time, _unit.ElapsedSeconds, action);
}
