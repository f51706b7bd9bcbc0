using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit.Crew;

/// <summary>What each button means now, and what follows a press.</summary>
/// <remarks>The right button always moves the job on, and the left ends it after a question.</remarks>
internal sealed class Buttons(Workflow workflow, Navigator navigator, Destinations destinations)
{
    private const int QuestionMilliseconds = 8000;

    private long _questionUntil;

    /// <summary>The offer that was up when the question was put. If that changes, the question lapses.</summary>
    private Job? _askedOffer;

    /// <summary>The question that the buttons are answering, or null.</summary>
    public string? QuestionAt(long now) => now >= _questionUntil || workflow.Offer != _askedOffer ? null
        : _askedOffer != null ? Words.AskDecline : Words.AskClear;

    /// <summary>
    /// The button's label, which is one of <see cref="Words"/> and also says what it does; null if it does nothing.
    /// </summary>
    public string? LabelOf(Button button, long now)
    {
        if (now < _questionUntil && workflow.Offer == _askedOffer)
        {
            return Pick(button, Words.No, null, Words.Yes);
        }

        if (workflow.Offer != null)
        {
            return Pick(button, Words.Decline, null, Words.Accept);
        }

        if (destinations.IsOpen)
        {
            return Pick(button, Words.Back, Words.Next, Words.Go);
        }

        return workflow.Trip.Status switch
        {
            CrewStatus.Accepted => Pick(button, Words.Clear, null, navigator.Target.HasArrived ? Words.AtScene : Words.Mobile),
            CrewStatus.Mobile => Pick(button, Words.Clear, null, Words.AtScene),
            CrewStatus.AtScene => Pick(button, Words.Clear, null, Words.ToHospital),
            CrewStatus.ToHospital => Pick(button, Words.Clear, Words.Hospital, null),
            _ => Pick(button, workflow.Trip.Id != 0 ? Words.Clear : null, Words.Hospital, Words.Station),
        };
    }

    /// <summary>Does what the button's label says.</summary>
    public void Press(Button button, long now)
    {
        string? label = LabelOf(button, now);
        workflow.DismissNotice();
        _askedOffer = workflow.Offer;
        _questionUntil = label == Words.Clear || label == Words.Decline ? now + QuestionMilliseconds : 0;
        if (label == Words.Yes && workflow.Offer != null)
        {
            workflow.Decline(workflow.Offer);
        }
        else if (label == Words.Yes)
        {
            workflow.Clear();
        }
        else if (label == Words.Accept)
        {
            workflow.Accept(workflow.Offer!);
        }
        else if (label == Words.Mobile || label == Words.AtScene)
        {
            workflow.Report(label == Words.Mobile ? CrewStatus.Mobile : CrewStatus.AtScene);
        }
        else if (label == Words.ToHospital || label == Words.Hospital || label == Words.Station)
        {
            workflow.List(label != Words.Station, now);
        }
        else if (label == Words.Next)
        {
            destinations.SelectNext();
        }
        else if (label == Words.Go)
        {
            Facility place = destinations.Selected;
            CrewStatus status = destinations.AreHospitals ? CrewStatus.ToHospital : CrewStatus.Clear;
            workflow.Go(place.LatitudeE6, place.LongitudeE6, place.Name, status);
        }
        else if (label == Words.Back)
        {
            destinations.IsOpen = false;
        }
    }

    private static string? Pick(Button button, string? left, string? middle, string? right) =>
        button == Button.Left ? left : button == Button.Middle ? middle : right;
}
