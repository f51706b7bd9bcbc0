namespace EmsNav.Core.Wire;

/// <summary>The ids of tagged fields. A field is an id (1 byte), a length (2) and a value. No id changes its meaning.</summary>
internal static class Fields
{
    public const int HeaderBytes = 3;

    // In a report.
    public const int State = 1;
    public const int CurrentJob = 2;
    public const int OfferedJob = 3;
    public const int FinishedJob = 4;
    public const int Crew = 5;
    public const int Emergency = 6;
    public const int SecondsLeft = 7;

    // In a receipt.
    public const int Orders = 1;
    public const int Job = 2;
    public const int StandDowns = 3;
    public const int AskedJob = 4;
    public const int Availability = 5;
    public const int EmergencyTaken = 6;
    public const int Message = 7;
    public const int Hospitals = 8;
    public const int Correction = 9;
    public const int MessageWithdrawn = 10;

    // In orders, after their tag.
    public const int GraphOffer = 1;
    public const int Closure = 2;

    // In a job.
    public const int JobIdentity = 1;
    public const int JobPlace = 2;
    public const int JobIncident = 3;
    public const int JobAddress = 4;
    public const int JobNotes = 5;
    public const int JobDoor = 6;
    public const int JobHeading = 7;
    public const int JobCategory = 8;

    // In a message.
    public const int MessageIdentity = 1;
    public const int MessageText = 2;
    public const int MessageAnswer = 3;
    public const int MessagePlace = 4;

    // In a list of hospitals, after its tag.
    public const int OwnHospitals = 1;
    public const int NotReceiving = 2;

    /// <summary>Writes a field's id and length, and returns where its value goes.</summary>
    public static int Begin(byte[] buffer, int at, int id, int length)
    {
        buffer[at] = (byte)id;
        Bytes.PutInt16(buffer, at + 1, length);
        return at + HeaderBytes;
    }
}
