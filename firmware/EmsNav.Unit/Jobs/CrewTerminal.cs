using EmsNav.Core.Wire;

namespace EmsNav.Unit.Jobs;

/// <summary>What passes between control and the crew apart from jobs. Its changes count as the book's.</summary>
internal sealed class CrewTerminal(JobBook book)
{
    /// <summary>Just as it is reported, and as the card keeps it.</summary>
    public readonly CrewState State = new();

    public HospitalList Hospitals = new();
    public EmergencyStage Emergency;

    /// <summary>The message that awaits the crew's answer. It is never written to the card.</summary>
    public ControlMessage? Message;

    /// <summary>Control has set the crew's status or availability, and the crew has yet to be told.</summary>
    public bool IsOverruled;

    /// <summary>
    /// The hospital that the crew is going to is not receiving, and whether the crew has yet to acknowledge that.
    /// </summary>
    public bool IsRefused;
    public bool IsRefusalUnseen;

    public void Take(Receipt news)
    {
        CrewState state = State;
        if (news.TakenEmergency != 0 && news.TakenEmergency == state.Emergency)
        {
            state.Emergency = 0;
            Emergency = EmergencyStage.Taken;
            book.Edition++;
        }

        if (news.AvailabilityStamp != 0 && news.AvailabilityStamp >= state.AvailabilityStamp)
        {
            IsOverruled |= news.Availability != state.Availability;
            state.Availability = news.Availability;
            state.AvailabilityStamp = news.AvailabilityStamp;
            book.Edition++;
        }

        if (news.Hospitals != null)
        {
            SetHospitals(news.Hospitals);
        }

        bool isWithdrawn = Message != null && Message.Number == news.WithdrawnMessage;
        if (isWithdrawn || (news.Message != null && news.Message.Number != state.AnsweredMessage))
        {
            SetMessage(news.Message);
            book.NewsCount++;
        }
    }

    public void SetAvailability(Availability availability, long utcMilliseconds)
    {
        State.Availability = availability;
        State.AvailabilityStamp = utcMilliseconds > State.AvailabilityStamp ? utcMilliseconds : State.AvailabilityStamp + 1;
        book.Edition++;
    }

    /// <summary>Each raising has a new number, so that it cannot pass for one that has just been taken.</summary>
    public void Raise(int number, long utcMilliseconds)
    {
        State.EmergencyMilliseconds = Emergency == EmergencyStage.Raised ? State.EmergencyMilliseconds : utcMilliseconds;
        State.Emergency = number;
        Emergency = EmergencyStage.Raised;
        book.Edition++;
    }

    /// <summary>A report that named an emergency has had its receipt.</summary>
    public void NoteHeard(int number)
    {
        if (Emergency == EmergencyStage.Raised && number == State.Emergency)
        {
            Emergency = EmergencyStage.Heard;
            book.Edition++;
        }
    }

    public void Answer(int answer)
    {
        State.AnsweredMessage = State.HeldMessage;
        State.Answer = answer;
        SetMessage(null);
    }

    public void SetHospitals(HospitalList hospitals)
    {
        Hospitals = hospitals;
        State.HospitalsTag = hospitals.Tag;
        book.Edition++;
    }

    /// <summary>Takes in what the card held at boot, except where something newer has happened since.</summary>
    public void Restore(CrewTerminal stored)
    {
        CrewState state = State, kept = stored.State;
        if (kept.Emergency != 0 && Emergency == EmergencyStage.None)
        {
            Raise(kept.Emergency, kept.EmergencyMilliseconds);
        }

        if (kept.AvailabilityStamp > state.AvailabilityStamp)
        {
            SetAvailability(kept.Availability, kept.AvailabilityStamp);
        }

        if (state.AnsweredMessage == 0)
        {
            state.AnsweredMessage = kept.AnsweredMessage;
            state.Answer = kept.Answer;
        }

        if (state.HospitalsTag == 0)
        {
            SetHospitals(stored.Hospitals);
        }
    }

    private void SetMessage(ControlMessage? message)
    {
        Message = message;
        State.HeldMessage = message == null ? 0 : message.Number;
        book.Edition++;
    }
}
