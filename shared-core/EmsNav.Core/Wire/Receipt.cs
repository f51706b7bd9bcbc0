namespace EmsNav.Core.Wire;

/// <summary>
/// The reply to a report, which the server sends once the records are on its disk. It carries whatever the report showed the
/// unit to lack. What it leaves out is unchanged.
/// </summary>
internal sealed class Receipt
{
    /// <summary>The server's clock, in milliseconds since 1970.</summary>
    public const int TimeAt = Envelope.BodyAt;

    /// <summary>The number of the report's last record (0 if it had none), and how many records it had.</summary>
    public const int LastNumberAt = TimeAt + 8;
    public const int CountAt = LastNumberAt + 8;

    /// <summary>Tagged fields follow, to the end of the body.</summary>
    public const int FieldsAt = CountAt + 1;

    /// <summary>In version 1, orders follow instead, if they differ from those that the unit holds.</summary>
    public const int OrdersAt = FieldsAt;

    public Orders? Orders;

    /// <summary>A new job, or a later revision of one that the unit holds.</summary>
    public Job? Job;

    /// <summary>The jobs that control has ended. Nothing else in a receipt ends one.</summary>
    public int[] StandDowns = new int[0];

    /// <summary>A job that was open in a restored backup, or 0. A unit that has finished it says so.</summary>
    public int AskedJobId;

    /// <summary>What control has set, unless the stamp is 0.</summary>
    public Availability Availability;
    public long AvailabilityStamp;

    /// <summary>The number of an emergency that a dispatcher has taken, or 0.</summary>
    public int TakenEmergency;
    public ControlMessage? Message;

    /// <summary>The number of a message that is to leave the screen unanswered, or 0.</summary>
    public int WithdrawnMessage;
    public HospitalList? Hospitals;
    public Correction? Correction;

    /// <summary>Reads the tagged fields, or returns null if they are not whole.</summary>
    public static Receipt? Read(byte[] bytes, int start, int end)
    {
        var receipt = new Receipt();
        var field = new FieldCursor(bytes, start, end);
        bool isWhole = true;
        while (field.Next())
        {
            if (field.Is(Fields.Orders, 0))
            {
                receipt.Orders = Orders.Read(bytes, field.At, field.End);
                isWhole &= receipt.Orders != null;
            }
            else if (field.Is(Fields.Job, 0))
            {
                receipt.Job = Job.Read(bytes, field.At, field.End);
                isWhole &= receipt.Job != null;
            }
            else if (field.Is(Fields.StandDowns, 0))
            {
                receipt.StandDowns = new int[(field.End - field.At) / 4];
                for (int i = 0; i < receipt.StandDowns.Length; i++)
                {
                    receipt.StandDowns[i] = field.Int32(4 * i);
                }
            }
            else if (field.Is(Fields.AskedJob, 4))
            {
                receipt.AskedJobId = field.Int32(0);
            }
            else if (field.Is(Fields.Availability, 9))
            {
                receipt.AvailabilityStamp = field.Int64(0);
                receipt.Availability = CrewState.AvailabilityAt(bytes, field.At + 8);
            }
            else if (field.Is(Fields.EmergencyTaken, 4))
            {
                receipt.TakenEmergency = field.Int32(0);
            }
            else if (field.Is(Fields.Message, 0))
            {
                receipt.Message = ControlMessage.Read(bytes, field.At, field.End);
            }
            else if (field.Is(Fields.MessageWithdrawn, 4))
            {
                receipt.WithdrawnMessage = field.Int32(0);
            }
            else if (field.Is(Fields.Hospitals, HospitalList.TagBytes))
            {
                receipt.Hospitals = HospitalList.Read(bytes, field.At, field.End);
            }
            else if (field.Is(Fields.Correction, Correction.Size) && bytes[field.At + 12] <= (int)CrewStatus.ToHospital)
            {
                receipt.Correction = new Correction(
                    field.Int32(0), field.Int64(4), (CrewStatus)bytes[field.At + 12], (CrewStatus)bytes[field.At + 13]);
            }
        }

        return isWhole && field.IsWhole ? receipt : null;
    }
}
