using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit.Speech;

/// <summary>Is told of each phrase as it is composed, with its turn if it has one.</summary>
internal delegate void PhraseListener(Phrase phrase, Urgency urgency, Instruction? turn, Instruction? following);

/// <summary>
/// All that the crew hears, one thing at a time: words if there is a speaker and the card has a voice, and otherwise tones.
/// </summary>
/// <remarks>Nothing that the unit decides may depend on this, or a drive could not be replayed without its voice.</remarks>
internal sealed class Sounder
{
    /// <summary>A card with no voice, or a failing one, is not asked again for this long.</summary>
    private const int RetryMilliseconds = 5000;

    /// <summary>A notice that has had to wait this long is no longer news.</summary>
    private const int WaitMilliseconds = 5000;

    private readonly IBuzzer _buzzer;
    private readonly IClock _clock;
    private readonly VoiceFile _voice;
    private readonly Phrase _phrase;
    private readonly ClipPlayer? _player;
    private long _askAt;
    private long _toneEndsAt;

    // What is being heard, and the tone to play if its words fail.
    private Urgency _urgency;
    private short[]? _fallback;

    // A notice that waits for something more urgent to end.
    private short[]? _waitingTone;
    private int _waitingClip;
    private long _waitingUntil;

    /// <summary>Whether <see cref="Feed"/> has anything to do. A field, since every tick asks.</summary>
    public bool NeedsFeeding;
    public bool UsesMiles;
    public PhraseListener? Listener;

    public Sounder(IBuzzer buzzer, IClock clock, ICard card, IDigests digests)
    {
        _buzzer = buzzer;
        _clock = clock;
        _voice = new VoiceFile(card, digests);
        _phrase = new Phrase(_voice);
        _player = buzzer is ISpeaker speaker ? new ClipPlayer(speaker, _voice, _phrase) : null;
    }

    /// <summary>Whether news from control can be sounded now, cutting short no tone and no words as urgent as itself.</summary>
    public bool CanAlert => Now >= _toneEndsAt && (!IsSpeaking || _urgency < Urgency.Job);

    public bool IsBusy => Now < _toneEndsAt || IsSpeaking;

    private long Now => _clock.UptimeMilliseconds;
    private bool IsSpeaking => _player != null && _player.IsSpeakingAt(Now);

    /// <summary>Keeps the speaker supplied. Call it at the start of a tick.</summary>
    public void Feed(long now)
    {
        if (_player != null && _player.IsFeeding && !_player.Feed(now))
        {
            _askAt = now + RetryMilliseconds;
            Sound(_fallback);
        }

        short[]? waiting = _waitingTone;
        if (waiting != null && !IsBusy)
        {
            _waitingTone = null;
            if (now <= _waitingUntil)
            {
                Say(_waitingClip, waiting);
            }
        }

        NeedsFeeding = _waitingTone != null || (_player != null && _player.IsFeeding);
    }

    /// <summary>Plays a tone that has no words.</summary>
    public void Play(short[] tone) => Say(Clip.None, tone);

    /// <summary>Says one clip, or else plays the tone. News from control has both, since the crew may not be listening.</summary>
    public void Say(int clip, short[] tone)
    {
        Urgency urgency = clip < Clip.NewJob ? Urgency.Notice : clip < Clip.Turns ? Urgency.Job : Urgency.Turn;
        bool hasVoice = HasVoice();
        if (hasVoice && urgency != Urgency.Turn && urgency <= _urgency && IsBusy)
        {
            _waitingTone = tone;
            _waitingClip = clip;
            _waitingUntil = Now + WaitMilliseconds;
            NeedsFeeding = true;
            return;
        }

        Interrupt(urgency);
        bool hasWords = hasVoice && _phrase.Compose(clip);
        if (!hasWords || urgency == Urgency.Job)
        {
            Sound(tone);
        }

        if (hasWords)
        {
            Speak(urgency == Urgency.Job ? null : tone, null, null);
        }
    }

    /// <summary>Says a turn if there is time, or else plays any tone. Returns false if an early phrase must wait.</summary>
    /// <param name="next">The turn.</param>
    /// <param name="then">One that follows it closely.</param>
    /// <param name="decimetres">How far off it is.</param>
    /// <param name="roomDecimetres">The phrase must end before the vehicle has gone so far.</param>
    /// <param name="speed">In decimetres a second.</param>
    /// <param name="urgency">Early or Turn.</param>
    /// <param name="tone">Stands in for the words.</param>
    public bool Announce(
        Instruction next, Instruction? then, int decimetres, int roomDecimetres, int speed, Urgency urgency, short[]? tone)
    {
        bool isEarly = urgency == Urgency.Early, hasVoice = HasVoice();
        if (hasVoice && isEarly && (IsBusy || _waitingTone != null))
        {
            return false;
        }

        if (hasVoice || tone != null)
        {
            Interrupt(urgency);
        }

        // The distance is what will be left a second from now, when the driver has heard it.
        int distance = hasVoice ? ClipChoice.OfDistance((decimetres - speed) / 10, UsesMiles) : Clip.None;
        if (hasVoice && _phrase.Compose(next, then, distance, roomDecimetres, speed, isEarly))
        {
            Speak(tone, next, then);
        }
        else
        {
            Sound(tone);
        }

        return true;
    }

    /// <summary>Stops any words about a route that has been given up.</summary>
    public void Withdraw()
    {
        if (_urgency is Urgency.Early or Urgency.Turn && IsSpeaking)
        {
            _player!.Stop();
        }
    }

    /// <summary>The index is left as it is while a phrase is being played by it.</summary>
    private bool HasVoice()
    {
        if (_player == null || Now < _askAt)
        {
            return false;
        }

        bool hasVoice = IsSpeaking || _voice.Open();
        _askAt = hasVoice ? 0 : Now + RetryMilliseconds;
        return hasVoice;
    }

    /// <summary>Clears the way for a new sound. A notice that was waiting would come after it, out of its order.</summary>
    private void Interrupt(Urgency urgency)
    {
        if (IsSpeaking)
        {
            _player!.Stop();
        }

        _urgency = urgency;
        _waitingTone = null;
    }

    /// <summary>Starts the phrase: after its own tone if it is news from control, and otherwise in place of any tone.</summary>
    private void Speak(short[]? fallback, Instruction? turn, Instruction? then)
    {
        bool followsTone = _urgency == Urgency.Job;
        if (!followsTone && Now < _toneEndsAt)
        {
            Sound(Tones.Silence);
        }

        _fallback = fallback;
        NeedsFeeding = true;
        _player!.Start(followsTone ? _toneEndsAt : Now);
        Listener?.Invoke(_phrase, _urgency, turn, then);
    }

    private void Sound(short[]? tone)
    {
        if (tone == null)
        {
            return;
        }

        _toneEndsAt = Now;
        for (int i = 1; i < tone.Length; i += 2)
        {
            _toneEndsAt += tone[i];
        }

        _buzzer.Play(tone);
    }
}
