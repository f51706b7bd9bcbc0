using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Speech;

/// <summary>Moves a phrase's sound from the card to the speaker, as much as there is room for at each tick.</summary>
internal sealed class ClipPlayer(ISpeaker speaker, VoiceFile voice, Phrase phrase)
{
    /// <summary>0.512 s of sound, which outlasts the longest tick and the sleep after it.</summary>
    public const int MaxSectorsInTick = 32;

    /// <summary>A speaker that has had no room for this long after its sound should have ended is broken.</summary>
    private const int StalledMilliseconds = 1000;

    private readonly byte[] _sound = new byte[MaxSectorsInTick * Pages.SectorBytes];

    // The clip being read, and how many of its sectors have been.
    private int _clip;
    private int _sectors;

    /// <summary>When the speaker runs out of what it has been given; before that, when the phrase may start.</summary>
    private long _endsAt;
    private long _startsAt;

    /// <summary>Whether some of the phrase has yet to be read.</summary>
    public bool IsFeeding;

    public bool IsSpeakingAt(long now) => IsFeeding || now < _endsAt;

    public void Start(long startsAt)
    {
        _clip = _sectors = 0;
        _startsAt = _endsAt = startsAt;
        IsFeeding = true;
    }

    public void Stop()
    {
        IsFeeding = false;
        _endsAt = 0;
        speaker.Stop();
    }

    /// <summary>Returns false, having stopped, if the card or the speaker has failed.</summary>
    public bool Feed(long now)
    {
        int room = now < _startsAt ? 0 : speaker.RoomBytes / Pages.SectorBytes;
        bool isWorking = room > 0 || now < _endsAt + StalledMilliseconds;
        room = room < MaxSectorsInTick ? room : MaxSectorsInTick;
        while (room > 0 && IsFeeding && isWorking)
        {
            int clip = phrase.Clips[_clip];
            int left = voice.SectorsOf(clip) - _sectors, count = left < room ? left : room;
            isWorking = voice.Read(voice.StartOf(clip) + _sectors, _sound, count * Pages.SectorBytes);
            if (isWorking)
            {
                speaker.Write(_sound, count * Pages.SectorBytes);
            }

            _endsAt = (_endsAt > now ? _endsAt : now) + (count * VoiceFile.SectorMilliseconds);
            room -= count;
            _sectors = count < left ? _sectors + count : 0;
            IsFeeding = count < left || ++_clip < phrase.Count;
        }

        if (!isWorking)
        {
            Stop();
        }

        return isWorking;
    }
}
