using System.Runtime.InteropServices;
using EmsNav.Core.Guidance;
using EmsNav.Files.Geometry;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Voices;
using EmsNav.Roads.Routes;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Speech;

namespace EmsNav.Simulator.Sound;

/// <summary>A speaker in simulated time, with the smallest queue that a board may have. It notes what was heard when.</summary>
/// <param name="buzzer">Is passed the tunes.</param>
/// <param name="now">Milliseconds since the simulation began.</param>
public sealed class DeskSpeaker(IBuzzer buzzer, Func<long> now) : IBuzzer, ISpeaker
{
    private const int QueueBytes = 16_384;
    private const int BytesPerMillisecond = WaveFile.Rate * sizeof(short) / 1000;

    private Utterance? _phrase;
    private long _emptyAt;

    /// <summary>Every phrase and tune in order, once <see cref="Listen"/> has been called.</summary>
    public List<Utterance> Heard { get; } = [];

    public int RoomBytes => QueueBytes - ((int)Math.Max(0, _emptyAt - now()) * BytesPerMillisecond);

    private bool IsListening { get; set; }
    private bool KeepsSound { get; set; }

    /// <summary>Starts to note what is heard, and perhaps the sound itself.</summary>
    public void Listen(bool keepsSound) => (IsListening, KeepsSound) = (true, keepsSound);

    public void Play(short[] notes)
    {
        buzzer.Play(notes);
        if (!IsListening)
        {
            return;
        }

        long at = now();
        if (Heard.FindLast(heard => heard.Tune != null) is Utterance last && last.EndsAt > at)
        {
            last.StoppedAt = last.EndsAt = at;
        }

        int length = notes.Where((_, i) => i % 2 == 1).Sum(milliseconds => milliseconds);
        Heard.Add(new Utterance
        {
            AskedAt = at,
            StartsAt = at,
            EndsAt = at + length,
            Milliseconds = length,
            Tune = notes,
            Urgency = UrgencyOf(notes),
        });
    }

    public void Write(byte[] sound, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, RoomBytes);
        Meter.ChargeNative("(native) speaker", count);
        long at = Math.Max(now(), _emptyAt);
        _emptyAt = at + (count / BytesPerMillisecond);
        if (_phrase is Utterance phrase)
        {
            phrase.Gaps += phrase.StartsAt != null && at > phrase.EndsAt ? 1 : 0;
            phrase.StartsAt ??= at;
            phrase.EndsAt = _emptyAt;
            if (KeepsSound)
            {
                phrase.Pieces.Add((at, MemoryMarshal.Cast<byte, short>(sound.AsSpan(0, count)).ToArray()));
            }
        }
    }

    public void Stop()
    {
        _emptyAt = now();
        if (_phrase is Utterance phrase)
        {
            phrase.StoppedAt = phrase.EndsAt = _emptyAt;
            _phrase = null;
        }
    }

    /// <summary>Learns what the sound that follows is about.</summary>
    internal void Expect(Phrase phrase, Urgency urgency, Instruction? turn, Instruction? following)
    {
        if (IsListening)
        {
            int[] clips = phrase.Clips[..phrase.Count];
            Heard.Add(_phrase = new Utterance
            {
                AskedAt = now(),
                Clips = clips,
                Milliseconds = phrase.Milliseconds,
                Urgency = urgency,
                Turn = KeyOf(turn),
                Then = clips.Intersect([Clip.Then, Clip.Then + 1]).Any() ? KeyOf(following) : null,
            });
        }
    }

    private static (Point, string?)? KeyOf(Instruction? turn) =>
        turn == null ? null : (new Point(turn.LatitudeE6, turn.LongitudeE6), Phrases.ModifierOf(turn));

    private static Urgency UrgencyOf(short[] tune) =>
        tune == Tones.Early ? Urgency.Early
        : tune == Tones.NewJob || tune == Tones.JobChanged ? Urgency.Job
        : new[] { Tones.Left, Tones.Right, Tones.Ahead, Tones.TurnBack, Tones.HazardLeft, Tones.HazardRight, Tones.HazardAhead }
            .Contains(tune) ? Urgency.Turn
        : Urgency.Notice;
}
