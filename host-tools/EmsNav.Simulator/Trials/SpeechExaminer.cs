using EmsNav.Files.Geometry;
using EmsNav.Simulator.Sound;
using EmsNav.Unit.Speech;

namespace EmsNav.Simulator.Trials;

/// <summary>Scores what the speaker played on one drive against when the vehicle truly reached each turn.</summary>
internal sealed class SpeechExaminer
{
    /// <summary>A phrase that starts longer than this after the vehicle passed its turn is about passing it again.</summary>
    private const int SameVisitMilliseconds = 15_000;

    private readonly List<((Point, string?) Turn, long At, bool IsMade)> _passes = [];
    private readonly List<(long From, long To)> _routeChanges = [];

    /// <summary>The vehicle has reached a manoeuvre of its route, and has made it or missed it.</summary>
    public void Pass((Point, string?) turn, long at, bool isMade) => _passes.Add((turn, at, isMade));

    /// <summary>In the tick between two times, the unit gave up its route, replaced it or finished it.</summary>
    public void ChangeRoute(long from, long to) => _routeChanges.Add((from, to));

    public SpeechScore Score(List<Utterance> heard)
    {
        var score = new SpeechScore();
        Utterance[] phrases = [.. heard.Where(sound => sound.Tune == null && sound.StartsAt < sound.EndsAt)];
        foreach (Utterance phrase in phrases)
        {
            bool isLate = _passes.Exists(pass =>
                pass.Turn == phrase.Turn && pass.At < phrase.EndsAt && pass.At > phrase.StartsAt - SameVisitMilliseconds);
            bool isWithdrawn = phrase.Urgency is Urgency.Early or Urgency.Turn
                && _routeChanges.Exists(tick => phrase.StoppedAt >= tick.From && phrase.StoppedAt <= tick.To);
            bool isInterrupted = !isWithdrawn
                && heard.Exists(other => other != phrase && other.AskedAt == phrase.StoppedAt && other.Urgency >= phrase.Urgency);
            bool isCutOff = phrase.StoppedAt != null && !isWithdrawn && !isInterrupted;
            score.Phrases++;
            score.Good += isLate || isCutOff ? 0 : 1;
            score.Late += isLate ? 1 : 0;
            score.CutOff += isCutOff ? 1 : 0;
            score.Interrupted += isInterrupted ? 1 : 0;
            score.Withdrawn += isWithdrawn ? 1 : 0;
            score.TurnPhrases += phrase.Turn == null ? 0 : 1;
            score.Gaps += phrase.Gaps;
        }

        foreach (((Point, string?) turn, long at, _) in _passes.Where(pass => pass.IsMade))
        {
            Utterance[] before =
                [.. phrases.Where(phrase => phrase is { Urgency: Urgency.Turn, StoppedAt: null } && phrase.EndsAt <= at)];
            bool hasOwn = before.Any(phrase => phrase.Turn == turn), isThen = before.Any(phrase => phrase.Then == turn);
            score.TurnsOnlyAsThen += !hasOwn && isThen ? 1 : 0;
            score.TurnsUnspoken += hasOwn || isThen ? 0 : 1;
        }

        return score;
    }
}
