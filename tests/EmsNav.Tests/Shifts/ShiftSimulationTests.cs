using System.Globalization;
using System.Text;
using EmsNav.Tests.Shifts.Judging;
using EmsNav.Tests.Shifts.World;
using EmsNav.Unit.Hardware;
using Xunit.Abstractions;

namespace EmsNav.Tests.Shifts;

/// <summary>Real units and the real server through seeded bad luck.</summary>
/// <remarks>EMSNAV_SHIFTS says how many shifts to play, and EMSNAV_SEED the seed of the first.</remarks>
public class ShiftSimulationTests(ITestOutputHelper output)
{
    private const int JobsPerShift = 50;

    [Fact]
    public void No_job_note_or_status_is_lost()
    {
        IEnumerable<int> seeds = Enumerable.Range(Setting("EMSNAV_SEED", 0), Setting("EMSNAV_SHIFTS", 1));
        Journal[] shifts = [.. seeds.Select(seed => Play(seed, JobsPerShift))];
        ILookup<string, int> played = shifts.SelectMany(shift => shift.Tally).ToLookup(each => each.Key, each => each.Value);
        IGrouping<Fault, Finding>[] found = [.. shifts.SelectMany(shift => shift.Findings).GroupBy(finding => finding.Fault)];
        output.WriteLine($"Played: {string.Join(", ", played.Select(each => $"{each.Sum()} {each.Key}"))}");
        IEnumerable<string> counts = found.Select(kind => $"{kind.Count()} {kind.Key}");
        output.WriteLine($"Found: {string.Join(", ", counts.DefaultIfEmpty("nothing"))}");

        Assert.True(found.Length == 0, string.Join("\n\n", found.Select(kind => kind.First().Story)));
        Assert.All(
            [
                "edits", "diverts", "stand-downs", "stray presses", "queued presses", "lost replies", "late replies", "reboots",
                "spells of failed card reads", "server kills", "restores", "jobs timed", "edits timed", "jobs found on cards",
                "diverts in one action", "changes of category", "corrections", "incidents closed", "emergencies",
                "emergencies taken", "messages", "standby moves", "answers checked", "availabilities set by control",
                "availabilities set by crews", "last settings checked", "hospitals marked", "hospitals checked",
            ],
            kind => Assert.True(played[kind].Sum() > 0, $"The shifts found no fault, but had no {kind}."));
    }

    [Fact]
    public void A_seed_always_plays_the_same_shift()
    {
        List<Happening> history = Play(seed: 1, jobs: 8).History;

        Assert.Equal(history, Play(seed: 1, jobs: 8).History);
        Assert.True(history.Count > 100);
    }

    [Fact]
    public void The_oracle_finds_faults_that_are_put_in_behind_its_back()
    {
        HashSet<(string, Fault)> unfound =
        [
            ("A1", Fault.EndedByNobody), ("A1", Fault.FalseTime), ("A2", Fault.NoteNotShown), ("A2", Fault.FalselyRead),
            ("A2", Fault.TextOnCard), ("A3", Fault.NoteNotSounded), ("A4", Fault.Late), ("A4", Fault.Silent),
            ("A4", Fault.Disagreement), ("A4", Fault.EmergencyLost),
            ("A4", Fault.WrongAvailability), ("A3", Fault.FalseAlarm), ("A2", Fault.MessageLost),
        ];

        // Some show only if their unit has a job in hand in a quiet spell, which a short shift may not bring.
        for (int seed = 0; seed < 5 && unfound.Count > 0; seed++)
        {
            using var shift = new Shift(seed, jobs: 30) { Sabotage = Spoil };
            unfound.ExceptWith(shift.Play().Findings.Select(finding => (finding.CallSign, finding.Fault)));
        }

        Assert.Empty(unfound);
    }

    /// <summary>Gives each of the four units faults of its own.</summary>
    private static void Spoil(Shift shift)
    {
        (Ambulance haunted, Ambulance dim, Ambulance mute, Ambulance cutOff) =
            (shift.Ambulances[0], shift.Ambulances[1], shift.Ambulances[2], shift.Ambulances[3]);
        if (((string[])["Accept", "Clear", "Yes"]).FirstOrDefault(haunted.Screen.Has) is string label
            && shift.Journal.NowMs % 5000 == 0)
        {
            haunted.Board.Press(haunted.Screen.ButtonOf(label));
        }

        for (int presses = shift.Journal.NowMs % 10_000 == 0 ? 8 : 0; presses > 0; presses--)
        {
            mute.Board.Press(Button.Left);
        }

        dim.Filter = screen => screen with
        {
            Text = screen.Text.Replace("knife", "", StringComparison.Ordinal).Replace("x0", "", StringComparison.Ordinal),
        };
        byte[] drawn = Encoding.Unicode.GetBytes(dim.Screen.Text);
        dim.Card.Write($"{dim.Witness.InHand}.txt", 0, drawn, drawn.Length);
        mute.IsMute = true;
        cutOff.Radio.Fail(RadioTrouble.DeadSpot, int.MaxValue);
    }

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is string text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    private static Journal Play(int seed, int jobs)
    {
        using var shift = new Shift(seed, jobs);
        return shift.Play();
    }
}
