using System;

namespace EmsNav.Core.Wire;

/// <summary>Text from control, and the answers that the crew may give. One with a place is a standby move.</summary>
/// <remarks>
/// The text may be about a patient. A unit keeps it only in memory, and the server sends it again after a restart.
/// </remarks>
internal sealed class ControlMessage
{
    public const int MaxAnswers = 8;

    /// <summary>The answer with which a crew sets off on a standby move. Its other answer is 1.</summary>
    public const int Going = 0;

    /// <summary>Random, and above 0.</summary>
    public int Number;

    /// <summary>In milliseconds since 1970.</summary>
    public long SentMilliseconds;

    /// <summary>Of a standby move, the name of its place, which may be empty.</summary>
    public string Text = "";

    /// <summary>Empty for a standby move, whose two answers are the unit's own words.</summary>
    public string[] Answers = new string[0];

    public bool IsMove;
    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>Reads a message's tagged fields, or returns null if they are not whole or could not be answered.</summary>
    public static ControlMessage? Read(byte[] bytes, int start, int end)
    {
        var message = new ControlMessage();
        string[] answers = new string[MaxAnswers];
        int count = 0;
        var field = new FieldCursor(bytes, start, end);
        while (field.Next())
        {
            if (field.Is(Fields.MessageIdentity, 12))
            {
                message.Number = field.Int32(0);
                message.SentMilliseconds = field.Int64(4);
            }
            else if (field.Is(Fields.MessageText, 0))
            {
                message.Text = field.Text();
            }
            else if (field.Is(Fields.MessageAnswer, 0) && count < MaxAnswers)
            {
                answers[count++] = field.Text();
            }
            else if (field.Is(Fields.MessagePlace, 8))
            {
                message.IsMove = true;
                message.LatitudeE6 = field.Int32(0);
                message.LongitudeE6 = field.Int32(4);
            }
        }

        message.Answers = new string[count];
        Array.Copy(answers, message.Answers, count);
        return field.IsWhole && message.Number > 0 && (message.IsMove || count > 0) ? message : null;
    }
}
