using EmsNav.Tests.Shifts.Judging;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.World;

/// <summary>A hurried crew, which goes by its screen. It mostly does the next thing, and sometimes anything at all.</summary>
internal sealed class RandomCrew(Ambulance ambulance, Journal journal, Random random)
{
    private static readonly Button[] Buttons = [Button.Left, Button.Middle, Button.Right];

    /// <summary>Whether the last press was meant, so that a question which it raises is answered Yes.</summary>
    private bool _meantIt;

    /// <summary>One second's work.</summary>
    public void Work()
    {
        Steer();
        random.Play([(3, PressOn), (70, PressAstray), (150, Hammer), (400, RaiseEmergency)]);
    }

    private void Steer()
    {
        bool isOnItsWay = ambulance.Screen.Stage is Stage.Accepted or Stage.EnRoute;
        if (isOnItsWay && ambulance.Witness.InHand is SentJob job && random.Chance(0.5))
        {
            ambulance.GoalMetres = job.Call.PlacesMetres[^1];
        }
        else if (ambulance.Screen.Stage == Stage.ToHospital && random.Chance(0.1))
        {
            // One of the hospitals is at the road's end.
            ambulance.GoalMetres = ShiftTown.RoadMetres;
        }
    }

    private void PressOn()
    {
        string label = NextLabel(ambulance.Screen);
        if (label is not null && ambulance.Press(label))
        {
            _meantIt = true;
        }
    }

    private string NextLabel(Screen screen)
    {
        bool isThere = ambulance.Metres == ambulance.Witness.InHand?.Call.PlacesMetres[^1];
        return screen switch
        {
            _ when screen.Has("Yes") => random.Chance(_meantIt ? 0.9 : 0.15) ? "Yes" : "No",
            { Right: "Send" or "Set" } => random.Pick([screen.Right, screen.Right, screen.Right, "Next", "Next", "Back"]),
            { Middle: "Answer", Right: "Go" } => random.Pick(["Go", "Answer"]),
            { Middle: "More" or "OK" or "Close" or "Answer" } when random.Chance(0.6) => screen.Middle,
            { Middle: "Job" } when random.Chance(0.06) => "Job",
            { Right: "Accept" } => random.Chance(0.9) ? "Accept" : "Decline",
            { Right: "Go" } => random.Pick(["Go", "Go", "Go", "Next", "Back"]),
            { Right: "Undo" } => random.Pick(["Undo", "Clear", null]),
            { Stage: Stage.Free, Left: "Clear" } => Sometimes(0.2, "Clear"),
            { Left: "Duty" } when random.Chance(screen.Says("Available") ? 0.02 : 0.1) => "Duty",
            { Stage: Stage.Free } => Sometimes(0.03, random.Pick(["Station", "Hospital"])),
            { Stage: Stage.Accepted } => Sometimes(0.5, "Mobile"),
            { Stage: Stage.EnRoute } => Sometimes(isThere ? 0.8 : 0.03, "At scene") ?? Sometimes(0.01, "Clear"),
            { Stage: Stage.AtScene } => Sometimes(0.3, random.Pick(["To hospital", "Clear"])),
            { Stage: Stage.ToHospital } => Sometimes(0.15, "Clear") ?? Sometimes(0.05, "Hospital"),
            _ => null,
        };
    }

    private string Sometimes(double share, string label) => random.Chance(share) ? label : null;

    private void PressAstray()
    {
        journal.Count("stray presses");
        ambulance.Press(random.Pick(Buttons));
        _meantIt = false;
    }

    /// <summary>Without a look at the screen, and often with more presses than it takes.</summary>
    private void RaiseEmergency()
    {
        for (int presses = Adapter.HasTerminal ? random.Next(8, 12) : 0; presses > 0; presses--)
        {
            ambulance.Press(Button.Left);
        }

        _meantIt = false;
    }

    /// <summary>The screen freezes, and the crew presses again and again: mostly the button that moves the job on.</summary>
    private void Hammer()
    {
        int milliseconds = random.Milliseconds(0, 8);
        journal.Note(ambulance.CallSign, $"the screen freezes for {milliseconds / 1000} s");
        ambulance.Freeze(milliseconds);
        for (int presses = random.Next(2, 5); presses > 0; presses--)
        {
            journal.Count("queued presses");
            ambulance.Press(random.Chance(0.6) ? Button.Right : random.Pick(Buttons));
        }

        _meantIt = false;
    }
}
