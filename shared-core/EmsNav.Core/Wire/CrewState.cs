using System;

namespace EmsNav.Core.Wire;

/// <summary>All that a unit has to tell apart from its jobs. It holds nothing of a patient, so it may stay on the card.</summary>
internal sealed class CrewState
{
    public const int Size = 20;
    public const int EmergencySize = 12;

    /// <summary>A stamp takes six bytes, which keeps most reports one block of the cipher shorter.</summary>
    public const long MaxStamp = 0xFFFF_FFFF_FFFF;

    public Availability Availability;

    /// <summary>
    /// When that was set, raised if need be above the stamp that it replaced. The higher stamp wins. 0 if never.
    /// </summary>
    public long AvailabilityStamp;

    /// <summary>The <see cref="HospitalList.Tag"/> of the list that the unit holds.</summary>
    public int HospitalsTag;

    /// <summary>The numbers of the message on the screen and of the one that the crew answered last; 0 for none.</summary>
    public int HeldMessage;
    public int AnsweredMessage;

    /// <summary>The place of that answer in its message's list, from 0.</summary>
    public int Answer;

    /// <summary>The random number of an emergency that the unit does not know to have been taken, or 0.</summary>
    public int Emergency;

    /// <summary>When it was raised, in milliseconds since 1970; 0 if the unit had no clock.</summary>
    public long EmergencyMilliseconds;

    public void Write(byte[] buffer, int at)
    {
        Bytes.PutInt64(buffer, at, AvailabilityStamp);
        buffer[at + 6] = (byte)Availability;
        buffer[at + 7] = (byte)Answer;
        Bytes.PutInt32(buffer, at + 8, HospitalsTag);
        Bytes.PutInt32(buffer, at + 12, HeldMessage);
        Bytes.PutInt32(buffer, at + 16, AnsweredMessage);
    }

    public void Read(byte[] buffer, int at)
    {
        AvailabilityStamp = BitConverter.ToInt64(buffer, at) & MaxStamp;
        Availability = AvailabilityAt(buffer, at + 6);
        Answer = buffer[at + 7];
        HospitalsTag = BitConverter.ToInt32(buffer, at + 8);
        HeldMessage = BitConverter.ToInt32(buffer, at + 12);
        AnsweredMessage = BitConverter.ToInt32(buffer, at + 16);
    }

    public void WriteEmergency(byte[] buffer, int at)
    {
        Bytes.PutInt32(buffer, at, Emergency);
        Bytes.PutInt64(buffer, at + 4, EmergencyMilliseconds);
    }

    public void ReadEmergency(byte[] buffer, int at)
    {
        Emergency = BitConverter.ToInt32(buffer, at);
        EmergencyMilliseconds = BitConverter.ToInt64(buffer, at + 4);
    }

    /// <summary>A kind of availability that a later release adds is taken for out of service.</summary>
    public static Availability AvailabilityAt(byte[] buffer, int at) =>
        buffer[at] > (int)Availability.OutOfService ? Availability.OutOfService : (Availability)buffer[at];
}
