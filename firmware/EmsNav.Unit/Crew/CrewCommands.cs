using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;

namespace EmsNav.Unit.Crew;

/// <summary>Carries out what the crew has pressed.</summary>
internal sealed class CrewCommands(Workflow workflow, Buttons buttons, Destinations destinations, JobReader reader)
{
    /// <summary>Undo asks first once At scene is older than this, since the time that it would erase is then of value.</summary>
    private const int FreeUndoMilliseconds = 60_000;

    /// <summary>Does an action whose button was pressed at an uptime, which is before now if the unit was busy.</summary>
    public void Do(CrewAction action, long at, long now)
    {
        if (action == CrewAction.None)
        {
            return;
        }

        Question answered = buttons.Question;
        workflow.Notices.Dismiss();
        buttons.Question = Question.None;
        switch (action)
        {
            case >= CrewAction.AcknowledgeRefusal:
                Liaise(action, answered, at, now);
                break;
            case CrewAction.OpenJob:
                reader.Open(now);
                break;
            case CrewAction.NextPage or CrewAction.FirstPage:
                reader.Turn(now);
                break;
            case CrewAction.CloseJob or CrewAction.AcknowledgeChange:
                reader.Close();
                workflow.AcknowledgeText(at);
                break;
            case CrewAction.AskDecline:
                buttons.Ask(Question.Decline, now);
                break;
            case CrewAction.AskClear:
                buttons.Ask(Question.Clear, now);
                break;
            case CrewAction.AtScene when !workflow.IsPlainlyThere:
                buttons.Ask(Question.AtScene, now);
                break;
            case CrewAction.Undo when at - workflow.StatusSince > FreeUndoMilliseconds:
                buttons.Ask(Question.Undo, now);
                break;
            case CrewAction.NextPlace:
                destinations.SelectNext(now);
                break;
            case CrewAction.CloseList:
                destinations.IsOpen = false;
                break;
            default:
                MoveOn(action, at, now);
                break;
        }
    }

    private void Liaise(CrewAction action, Question answered, long at, long now)
    {
        Liaison liaison = workflow.Liaison;
        CrewTerminal terminal = liaison.Terminal;
        switch (action)
        {
            case CrewAction.RaiseEmergency:
                liaison.RaiseEmergency(at, now);
                break;
            case CrewAction.AcknowledgeRefusal:
                liaison.AcknowledgeRefusal();
                break;
            case CrewAction.ListAvailabilities:
                buttons.Ask(Question.Availability, now);
                break;
            case CrewAction.SetAvailability:
                liaison.SetAvailability((Availability)buttons.Choice, at);
                break;
            case CrewAction.NextChoice when answered == Question.Availability || terminal.Message != null:
                buttons.Ask(answered, now, buttons.Choice + 1);
                buttons.Choice = buttons.IsChoosing ? buttons.Choice % buttons.ChoiceCount : 0;
                break;
            case CrewAction.ListAnswers when terminal.Message != null:
                // Back to the first page, for a crew that closes the list to read the message again.
                reader.Turn(now);
                buttons.Ask(Question.Answer, now);
                break;
            case CrewAction.SendAnswer or CrewAction.GoOnMove when terminal.Message is ControlMessage message:
                Answer(message, action == CrewAction.GoOnMove ? ControlMessage.Going : buttons.Choice);
                break;
        }
    }

    private void Answer(ControlMessage message, int answer)
    {
        workflow.Liaison.Answer(answer);
        if (message.IsMove && answer == ControlMessage.Going)
        {
            workflow.Go(message.LatitudeE6, message.LongitudeE6, message.Text, CrewStatus.Clear);
        }
    }

    private void MoveOn(CrewAction action, long at, long now)
    {
        reader.Close();
        switch (action)
        {
            case CrewAction.Accept:
                workflow.Accept(at);
                break;
            case CrewAction.Decline:
                workflow.Decline(at);
                break;
            case CrewAction.Clear:
                workflow.Clear(at);
                break;
            case CrewAction.AcknowledgeStandDown:
                workflow.AcknowledgeStandDown(at);
                break;
            case CrewAction.Mobile:
                workflow.Report(CrewStatus.Mobile, at);
                break;
            case CrewAction.AtScene or CrewAction.ConfirmAtScene:
                workflow.ReachScene(at);
                break;
            case CrewAction.Undo or CrewAction.ConfirmUndo or CrewAction.NotAtScene:
                workflow.UndoAtScene(at);
                break;
            case CrewAction.KeepAtScene:
                workflow.DropDoubt();
                break;
            case CrewAction.ToHospital or CrewAction.ListHospitals or CrewAction.ListStations:
                workflow.List(action != CrewAction.ListStations, now);
                break;
            case CrewAction.GoToPlace:
                Facility place = destinations.Selected;
                CrewStatus status = destinations.AreHospitals ? CrewStatus.ToHospital : CrewStatus.Clear;
                workflow.Go(place.LatitudeE6, place.LongitudeE6, place.Name, status);
                break;
        }
    }
}
