using EmsNav.Files.Geometry;
using EmsNav.Unit.Speech;

namespace EmsNav.Simulator.Sound;

/// <summary>One phrase or tune of a simulated unit, as it was heard. Times are milliseconds since the simulation began.</summary>
public sealed class Utterance
{
    /// <summary>When the unit decided on it.</summary>
    public required long AskedAt { get; init; }

    /// <summary>A phrase's clips in order; none for a tune.</summary>
    public int[] Clips { get; init; } = [];

    /// <summary>Null until some of it has reached the speaker.</summary>
    public long? StartsAt { get; internal set; }

    /// <summary>When the last of it that has reached the speaker ends, or when it was stopped.</summary>
    public long EndsAt { get; internal set; }

    /// <summary>How long the whole of it is.</summary>
    public int Milliseconds { get; init; }

    /// <summary>When it was stopped before its end, if it was.</summary>
    public long? StoppedAt { get; internal set; }

    /// <summary>How often the speaker ran dry in the middle of it.</summary>
    public int Gaps { get; internal set; }

    internal Urgency Urgency { get; init; }
    internal short[]? Tune { get; init; }

    /// <summary>The manoeuvre that it is about, by place and direction, and any that it says follows.</summary>
    internal (Point, string?)? Turn { get; init; }
    internal (Point, string?)? Then { get; init; }

    /// <summary>The sound as the speaker got it, if that is being kept.</summary>
    internal List<(long At, short[] Samples)> Pieces { get; } = [];
}
