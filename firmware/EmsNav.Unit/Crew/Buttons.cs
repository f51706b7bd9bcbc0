using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit.Crew;

/// <summary>What each button means now.</summary>
/// <remarks>
/// The right button moves the job on, the middle one reads it, and the left one ends it after a question. Yes is never on the
/// button that raised the question, so pressing one button again and again confirms nothing.
/// </remarks>
internal sealed class Buttons(JobBook jobs, Navigator navigator, Destinations destinations, JobReader reader, bool hasControl)
{
    private const int QuestionMilliseconds = 8000;
    private const int AvailabilityCount = (int)Availability.OutOfService + 1;
    private const int MoveAnswerCount = 2;

    private long _questionUntil;

    /// <summary>The count of news when the question was put. Any news since then ends the question.</summary>
    private int _askedAtNews;

    public CrewAction Left;
    public CrewAction Middle;
    public CrewAction Right;

    /// <summary>The question that the buttons are answering.</summary>
    public Question Question;

    /// <summary>The marked row of a question that is a list.</summary>
    public int Choice;

    public bool IsChoosing => Question >= Question.Availability;

    /// <summary>How many rows a question that is a list has.</summary>
    public int ChoiceCount => Question == Question.Availability ? AvailabilityCount
        : jobs.Terminal.Message!.IsMove ? MoveAnswerCount
        : jobs.Terminal.Message.Answers.Length;

    public void Ask(Question question, long now, int choice = 0)
    {
        Question = question;
        Choice = choice;
        _questionUntil = now + QuestionMilliseconds;
        _askedAtNews = jobs.NewsCount;
    }

    /// <summary>Gives each button the action that suits this moment. The reader must be up to date.</summary>
    public void Assign(long now)
    {
        CrewJob job = jobs.Focus;
        if (Question != Question.None && now < _questionUntil && jobs.NewsCount == _askedAtNews)
        {
            AssignAnswers();
            return;
        }

        Question = Question.None;
        if (job.Progress.IsStoodDown && job.IsCalledOff)
        {
            Set(CrewAction.None, CrewAction.AcknowledgeStandDown, CrewAction.None);
        }
        else if (job == jobs.Offered)
        {
            Set(CrewAction.AskDecline, ReadingAction(job), CrewAction.Accept);
        }
        else if (destinations.IsOpen)
        {
            Set(CrewAction.CloseList, CrewAction.NextPlace, CrewAction.GoToPlace);
        }
        else if (job.Progress.Status == CrewStatus.Clear)
        {
            AssignFree(job);
        }
        else
        {
            Set(CrewAction.AskClear, ReadingAction(job), NextStep(jobs.Current));
        }
    }

    public void Set(CrewAction left, CrewAction middle, CrewAction right)
    {
        Left = left;
        Middle = middle;
        Right = right;
    }

    private void AssignFree(CrewJob trip)
    {
        bool hasMessage = reader.Reading == Reading.Message;
        Left = trip.Id != 0 ? CrewAction.AskClear : hasControl ? CrewAction.ListAvailabilities : CrewAction.None;
        Middle = hasMessage ? ReadingAction(trip) : CrewAction.ListHospitals;
        Right = hasMessage && jobs.Terminal.Message!.IsMove ? CrewAction.GoOnMove : CrewAction.ListStations;
    }

    private void AssignAnswers()
    {
        switch (Question)
        {
            case Question.Availability:
                Set(CrewAction.CloseList, CrewAction.NextChoice, CrewAction.SetAvailability);
                break;
            case Question.Answer:
                Set(CrewAction.CloseList, CrewAction.NextChoice, CrewAction.SendAnswer);
                break;
            case Question.Decline:
                Set(CrewAction.Withdraw, CrewAction.None, CrewAction.Decline);
                break;
            case Question.Clear:
                bool isAtScene = jobs.Current.Status == CrewStatus.AtScene;
                Set(CrewAction.Withdraw, isAtScene ? CrewAction.NotAtScene : CrewAction.None, CrewAction.Clear);
                break;
            case Question.AtScene:
                Set(CrewAction.Withdraw, CrewAction.ConfirmAtScene, CrewAction.None);
                break;
            default:
                Set(CrewAction.KeepAtScene, CrewAction.ConfirmUndo, CrewAction.None);
                break;
        }
    }

    private CrewAction NextStep(Trip trip) => trip.Progress.Status switch
    {
        CrewStatus.Accepted when !navigator.Target.HasArrived => CrewAction.Mobile,
        CrewStatus.Accepted or CrewStatus.Mobile => CrewAction.AtScene,
        CrewStatus.AtScene when trip.Doubt != SceneDoubt.None && !trip.Progress.IsStoodDown => CrewAction.Undo,
        CrewStatus.AtScene => CrewAction.ToHospital,
        _ => CrewAction.ListHospitals,
    };

    private CrewAction ReadingAction(CrewJob job) => reader.Reading switch
    {
        Reading.None => job.Details != null ? CrewAction.OpenJob : CrewAction.None,
        Reading.StandDown => CrewAction.AcknowledgeStandDown,
        _ when reader.HasMore => CrewAction.NextPage,
        Reading.Refusal => CrewAction.AcknowledgeRefusal,
        Reading.Message => CrewAction.ListAnswers,
        Reading.Change => CrewAction.AcknowledgeChange,
        Reading.WholeJob => CrewAction.CloseJob,
        _ => reader.PageNumber > 1 ? CrewAction.FirstPage : CrewAction.None,
    };
}
