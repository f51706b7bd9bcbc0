using EmsNav.Core.Routing;

namespace EmsNav.Core.Wire;

/// <summary>An incident as dispatch gives it to one unit. Version 1 of the messages has only the constructor's values.</summary>
internal sealed class Job(int id, int latitudeE6, int longitudeE6, string incident, string text)
{
    /// <summary>Room for the longest address and notes in any script, within the 4,096 bytes that a board can checksum.</summary>
    public const int MaxBytes = 3900;

    /// <summary>The assignment's number, above 0.</summary>
    public int Id { get; private set; } = id;
    public int LatitudeE6 { get; private set; } = latitudeE6;
    public int LongitudeE6 { get; private set; } = longitudeE6;

    /// <summary>The incident's reference, as the control room says it.</summary>
    public string Incident { get; private set; } = incident;

    /// <summary>The address and the notes together.</summary>
    public string Text { get; private set; } = text;
    public string Address { get; set; } = "";

    /// <summary>What has happened, and what the crew must know.</summary>
    public string Notes { get; set; } = text;

    /// <summary>When control gave the job to this unit, in milliseconds since 1970; 0 if unknown.</summary>
    public long AssignedMilliseconds { get; set; }

    /// <summary>Rises with every edit or move. It follows the clock, so notes from a backup have a lower one.</summary>
    public long Revision { get; set; }

    /// <summary>Where the route should end: the place itself, unless control knows its way in.</summary>
    public int DoorLatitudeE6 { get; set; } = latitudeE6;
    public int DoorLongitudeE6 { get; set; } = longitudeE6;

    /// <summary>The direction of the carriageway that the incident is on, or <see cref="Router.NoHeading"/>.</summary>
    public int HeadingDegrees { get; set; } = Router.NoHeading;

    /// <summary>The name of the incident's category, or empty if it has none.</summary>
    public string Category { get; set; } = "";

    /// <summary>The category's place in order of urgency, from 1; 0 if there is none.</summary>
    public int Priority { get; set; }

    /// <summary>The bytes that <see cref="Read"/> made it from, for keeping on the card.</summary>
    public byte[]? Encoded { get; private set; }

    /// <summary>Reads a job's tagged fields, or returns null if they are not whole.</summary>
    public static Job? Read(byte[] bytes, int start, int end)
    {
        var job = new Job(0, 0, 0, "", "");
        var field = new FieldCursor(bytes, start, end);
        bool hasPlace = false;
        bool hasDoor = false;
        while (field.Next())
        {
            if (field.Is(Fields.JobIdentity, 20))
            {
                job.Id = field.Int32(0);
                job.AssignedMilliseconds = field.Int64(4);
                job.Revision = field.Int64(12);
            }
            else if (field.Is(Fields.JobPlace, 8))
            {
                hasPlace = true;
                job.LatitudeE6 = field.Int32(0);
                job.LongitudeE6 = field.Int32(4);
            }
            else if (field.Is(Fields.JobDoor, 8))
            {
                hasDoor = true;
                job.DoorLatitudeE6 = field.Int32(0);
                job.DoorLongitudeE6 = field.Int32(4);
            }
            else if (field.Is(Fields.JobHeading, 2))
            {
                job.HeadingDegrees = field.Int16(0);
            }
            else if (field.Is(Fields.JobCategory, 1))
            {
                job.Priority = bytes[field.At++];
                job.Category = field.Text();
            }
            else if (field.Is(Fields.JobIncident, 0))
            {
                job.Incident = field.Text();
            }
            else if (field.Is(Fields.JobAddress, 0))
            {
                job.Address = field.Text();
            }
            else if (field.Is(Fields.JobNotes, 0))
            {
                job.Notes = field.Text();
            }
        }

        if (!field.IsWhole || job.Id <= 0 || !hasPlace || end - start > MaxBytes)
        {
            return null;
        }

        if (!hasDoor)
        {
            job.DoorLatitudeE6 = job.LatitudeE6;
            job.DoorLongitudeE6 = job.LongitudeE6;
        }

        job.Text = Join(job.Address, job.Notes);
        job.Encoded = Bytes.Slice(bytes, start, end);
        return job;
    }

    /// <summary>An address and notes as one text.</summary>
    public static string Join(string address, string notes) =>
        address.Length == 0 || notes.Length == 0 ? address + notes : address + ": " + notes;
}
