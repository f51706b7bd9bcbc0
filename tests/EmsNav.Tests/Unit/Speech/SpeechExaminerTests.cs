using EmsNav.Files.Geometry;
using EmsNav.Simulator.Sound;
using EmsNav.Simulator.Trials;
using EmsNav.Unit.Speech;

namespace EmsNav.Tests.Unit.Speech;

public class SpeechExaminerTests
{
    [Fact]
    public void A_late_phrase_a_cut_one_and_a_silent_turn_are_each_counted()
    {
        static (Point, string) Turn(int number) => (new Point(number, 0), "left");
        static Utterance Phrase(long at, int turn, Urgency urgency = Urgency.Turn, long? stoppedAt = null) => new()
        {
            AskedAt = at,
            StartsAt = at,
            EndsAt = stoppedAt ?? at + 2000,
            StoppedAt = stoppedAt,
            Urgency = urgency,
            Turn = Turn(turn),
        };
        var examiner = new SpeechExaminer();
        examiner.Pass(Turn(1), 2000, isMade: true);
        examiner.Pass(Turn(2), 11_900, isMade: true);
        examiner.ChangeRoute(30_401, 30_500);

        SpeechScore score = examiner.Score(
        [
            Phrase(0, 1), Phrase(10_000, 2), Phrase(20_000, 3, stoppedAt: 20_500), Phrase(20_500, 4, Urgency.Early, 21_000),
            Phrase(21_000, 4), Phrase(30_000, 5, stoppedAt: 30_500),
        ]);

        Assert.Equal(
            (6, 4, 1, 1, 1, 1, 1),
            (score.Phrases, score.Good, score.Late, score.CutOff, score.Interrupted, score.Withdrawn, score.TurnsUnspoken));
    }
}
