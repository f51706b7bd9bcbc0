using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;

namespace EmsNav.Unit.Speech;

/// <summary>The clips of one thing to say. A turn gets as many of its parts as there is time for. Allocates nothing.</summary>
internal sealed class Phrase(VoiceFile voice)
{
    private const int MaxClips = 20;
    private const int MaxExitLength = 4;

    /// <summary>A phrase starts with the next tick, which at the latest is this long after it was composed.</summary>
    private const int StartMilliseconds = 450;

    /// <summary>The vehicle is taken to gather speed at this many decimetres a second, every second.</summary>
    private const int Acceleration = 20;

    /// <summary>The turn itself may use most of the caller's margin, since the tone in its place would be no sooner.</summary>
    private const int LeewayDecimetres = 80;

    private readonly int[] _chosen = new int[MaxClips];
    private readonly int[] _parts = new int[MaxClips];
    private readonly char[] _exit = new char[CellPage.MaxNameBytes];
    private int _roomDecimetres;
    private int _speed;

    // The part being tried: the clips up to here are chosen, and would make the phrase so long.
    private int _end;
    private int _endMilliseconds;
    private bool _isWhole;

    /// <summary>In the order in which they are heard.</summary>
    public readonly int[] Clips = new int[MaxClips];
    public int Count;
    public int Milliseconds;

    /// <summary>Makes it one clip. False if the voice lacks that.</summary>
    public bool Compose(int clip)
    {
        Clips[0] = clip;
        Milliseconds = voice.SectorsOf(clip) * VoiceFile.SectorMilliseconds;
        Count = 1;
        return Milliseconds > 0;
    }

    /// <summary>Makes it a turn's phrase, the most useful parts first. False if there is no time even for the turn.</summary>
    /// <param name="next">The turn.</param>
    /// <param name="then">One that follows it closely.</param>
    /// <param name="distance">The clip that says how far off it is.</param>
    /// <param name="roomDecimetres">The phrase must end before the vehicle has gone so far.</param>
    /// <param name="speed">In decimetres a second.</param>
    /// <param name="isEarly">An early phrase without its distance could cause a wrong turn, so it is not said.</param>
    public bool Compose(Instruction next, Instruction? then, int distance, int roomDecimetres, int speed, bool isEarly)
    {
        _roomDecimetres = roomDecimetres + LeewayDecimetres;
        _speed = speed;
        Count = Milliseconds = _end = _endMilliseconds = 0;
        _isWhole = true;
        if (!Try(PhrasePart.Turn, ClipChoice.OfTurn(next)) || (isEarly && !Try(PhrasePart.Distance, distance)))
        {
            return false;
        }

        _roomDecimetres = roomDecimetres;
        if (then != null)
        {
            TryThen(then);
        }

        TryHazard(next);
        Try(PhrasePart.Distance, isEarly ? Clip.None : distance);
        Try(PhrasePart.Lanes, ClipChoice.OfLanes(next.Note));
        Try(PhrasePart.Place, next.Type == ManoeuvreType.EndOfRoad ? Clip.AtEndOfRoad : RoundaboutOf(next));
        TryExit(next.Note.Exit);
        PutInOrder();
        return true;
    }

    private static int RoundaboutOf(Instruction instruction) =>
        instruction.Type == ManoeuvreType.Roundabout && instruction.Exit is > 0 and <= Clip.MaxRoundaboutExit
            ? Clip.AtRoundabout
            : Clip.None;

    private void TryThen(Instruction then)
    {
        Append(Clip.Then);
        Append(RoundaboutOf(then));
        Require(ClipChoice.OfTurn(then));
        EndFrame(PhrasePart.Then, Clip.Then);
    }

    /// <summary>As on the screen, a road that would wreck the vehicle comes first. No-entry signs are not spoken.</summary>
    private void TryHazard(Instruction next)
    {
        TurnNote note = next.Note;
        bool isAvoided = note.Avoided is not (HazardKind.None or HazardKind.NoEntry);
        HazardKind kind = isAvoided ? note.Avoided : note.Met;
        int frame = isAvoided ? Clip.Avoiding : Clip.Caution;
        Append(frame);
        Require(kind is > HazardKind.None and <= HazardKind.Roadworks ? Clip.Hazards + (int)kind - 1
            : next.Exemption != Exemption.None ? Clip.Exemptions + (int)next.Exemption - 1
            : Clip.None);
        EndFrame(PhrasePart.Hazard, frame);
    }

    /// <summary>Says 27 as a number, 127 digit by digit, and 25A with its letter. Any other exit goes unnamed.</summary>
    private void TryExit(RoadName exit)
    {
        char[] text = _exit;
        int length = exit.Write(TurnNote.ExitNumberPart, text, 0), digits = 0;
        if (length is 0 or > MaxExitLength)
        {
            return;
        }

        while (digits < length && text[digits] is >= '0' and <= '9')
        {
            digits++;
        }

        Append(Clip.AtExit);
        for (int at = digits == 2 ? 1 : 0; at < length; at++)
        {
            int tens = digits == 2 ? (text[0] - '0') * 10 : 0, letter = (text[at] | ' ') - 'a';
            Require(at < digits ? Clip.Numbers + tens + text[at] - '0'
                : letter is >= 0 and < Clip.LetterCount ? Clip.Letters + letter
                : Clip.None);
        }

        EndFrame(PhrasePart.Exit, Clip.AtExit);
    }

    /// <summary>With no words round it, a second turn or a hazard would be misunderstood.</summary>
    private void EndFrame(PhrasePart part, int frame)
    {
        _isWhole &= Append(frame + 1) || voice.SectorsOf(frame) > 0;
        Keep(part);
    }

    private bool Try(PhrasePart part, int clip)
    {
        Require(clip);
        return Keep(part);
    }

    private void Require(int clip) => _isWhole &= Append(clip);

    private bool Append(int clip)
    {
        int sectors = voice.SectorsOf(clip);
        if (sectors > 0)
        {
            _chosen[_end++] = clip;
            _endMilliseconds += sectors * VoiceFile.SectorMilliseconds;
        }

        return sectors > 0;
    }

    /// <summary>Keeps the clips appended since the last part, if none is missing and there is time for them.</summary>
    private bool Keep(PhrasePart part)
    {
        int tenths = (_endMilliseconds + StartMilliseconds) / 100;
        bool isKept = _isWhole && tenths * (_speed + (Acceleration * tenths / 20)) / 10 <= _roomDecimetres;
        for (; isKept && Count < _end; Count++)
        {
            _parts[Count] = (int)part;
            Milliseconds = _endMilliseconds;
        }

        _end = Count;
        _endMilliseconds = Milliseconds;
        _isWhole = true;
        return isKept;
    }

    private void PutInOrder()
    {
        int[] parts = _parts;
        int count = Count, heard = 0;
        for (int rank = 0; rank < VoiceFile.PartCount; rank++)
        {
            int part = voice.Index[VoiceFile.OrderAt + rank];
            for (int i = 0; i < count && heard < count; i++)
            {
                if (parts[i] == part)
                {
                    Clips[heard++] = _chosen[i];
                }
            }
        }
    }
}
