using System;
using EmsNav.Core.Wire;

namespace EmsNav.Unit.Jobs;

/// <summary>A job as the unit holds it: its progress, its details, and what the crew has yet to acknowledge.</summary>
internal class CrewJob
{
    /// <summary>The bytes that <see cref="Write"/> takes. They hold none of the details.</summary>
    public const int Size = UnchangedTailAt + 2;

    private const int StandDownSeenAt = JobProgress.Size;
    private const int UnseenPagesAt = StandDownSeenAt + 1;
    private const int ChangeAt = UnseenPagesAt + 1;
    private const int ChangeStartAt = ChangeAt + 1;
    private const int UnchangedTailAt = ChangeStartAt + 2;

    /// <summary>A change is shown from the start of its sentence, if that is no further back than this.</summary>
    private const int MaxLeadCharacters = 40;

    public readonly JobProgress Progress = new();

    /// <summary>Null for a trip of the crew's own, for a job that is called off, and until lost details are sent again.</summary>
    public Job? Details;
    public bool IsStandDownSeen;

    /// <summary>Until the text has once been paged to its end, no press counts as having read it.</summary>
    public bool HasUnseenPages;
    public JobChange Change;

    /// <summary>The changes lie between this character of the text and so many before its end.</summary>
    public int ChangeStart;
    public int UnchangedTail;

    public int Id => Progress.Id;

    /// <summary>Clear on the way to a station, when the unit is free.</summary>
    public CrewStatus Status => Progress.Status;

    /// <summary>Stood down before reaching the patient. A crew that is with one carries on, and clears when it is done.</summary>
    public bool IsCalledOff => Progress.IsStoodDown && Progress.Status < CrewStatus.AtScene;
    public bool HasUnseenStandDown => Progress.IsStoodDown && !IsStandDownSeen;

    public static bool StartsSentence(char[] text, int at) =>
        at >= 2 && text[at - 1] == ' ' && text[at - 2] is '.' or ':' or '!' or '?';

    /// <summary>Takes a later revision of the details, and returns true if the crew must be told of it.</summary>
    public bool Revise(Job job)
    {
        Job? before = Details;
        bool wasRead = Progress.ReadRevision >= Progress.Revision;
        Details = job;
        Progress.Revision = job.Revision;
        if (before == null)
        {
            Change = job.Revision > Progress.ReadRevision ? JobChange.Notes : JobChange.None;
            ChangeStart = UnchangedTail = 0;
            return Change != JobChange.None;
        }

        bool isMoved = job.LatitudeE6 != before.LatitudeE6 || job.LongitudeE6 != before.LongitudeE6
            || job.HeadingDegrees != before.HeadingDegrees;
        if (!isMoved && job.Text == before.Text)
        {
            if (job.Category != before.Category)
            {
                NoteNewCategory(job);
                return true;
            }

            Progress.ReadRevision = wasRead ? job.Revision : Progress.ReadRevision;
            return false;
        }

        WidenChange(before.Text.ToCharArray(), job.Text.ToCharArray());
        Change = isMoved || Change == JobChange.Moved ? JobChange.Moved : JobChange.Notes;

        // The address comes first in the text.
        ChangeStart = isMoved ? 0 : ChangeStart;
        return true;
    }

    public virtual void Reset()
    {
        Progress.Reset();
        Details = null;
        IsStandDownSeen = HasUnseenPages = false;
        Change = JobChange.None;
    }

    public void CopyFrom(CrewJob other)
    {
        Progress.CopyFrom(other.Progress);
        Details = other.Details;
        IsStandDownSeen = other.IsStandDownSeen;
        HasUnseenPages = other.HasUnseenPages;
        Change = other.Change;
        ChangeStart = other.ChangeStart;
        UnchangedTail = other.UnchangedTail;
    }

    public void Write(byte[] bytes, int at)
    {
        Progress.Write(bytes, at);
        bytes[at + StandDownSeenAt] = (byte)(IsStandDownSeen ? 1 : 0);
        bytes[at + UnseenPagesAt] = (byte)(HasUnseenPages ? 1 : 0);
        bytes[at + ChangeAt] = (byte)Change;
        Bytes.PutInt16(bytes, at + ChangeStartAt, ChangeStart);
        Bytes.PutInt16(bytes, at + UnchangedTailAt, UnchangedTail);
    }

    /// <summary>Reads what <see cref="Write"/> wrote. Bytes that make no sense give no job.</summary>
    public void Read(byte[] bytes, int at)
    {
        Progress.Read(bytes, at);
        IsStandDownSeen = bytes[at + StandDownSeenAt] != 0 && !IsCalledOff;
        HasUnseenPages = bytes[at + UnseenPagesAt] != 0;
        Change = (JobChange)bytes[at + ChangeAt];
        ChangeStart = BitConverter.ToUInt16(bytes, at + ChangeStartAt);
        UnchangedTail = BitConverter.ToUInt16(bytes, at + UnchangedTailAt);
        if (Progress.Id == 0 || Progress.Status > CrewStatus.ToHospital || Change > JobChange.Category)
        {
            Reset();
        }
    }

    /// <summary>The start of the sentence that a character is in, or else of a word some way before it.</summary>
    private static int LeadInto(char[] text, int at)
    {
        int earliest = at > MaxLeadCharacters ? at - MaxLeadCharacters : 0;
        int word = -1;
        for (int start = at; start > earliest; start--)
        {
            if (text[start - 1] != ' ')
            {
                continue;
            }

            if (StartsSentence(text, start))
            {
                return start;
            }

            word = start;
        }

        return earliest == 0 || word < 0 ? earliest : word;
    }

    private static bool HasSentenceEnd(char[] text, int start, int end)
    {
        while (start < end && text[start] is not ('.' or '!' or '?'))
        {
            start++;
        }

        return start < end;
    }

    /// <summary>Shows the first page, unless a change of the text is waiting to be seen.</summary>
    private void NoteNewCategory(Job job)
    {
        if (Change == JobChange.None)
        {
            Change = JobChange.Category;
            ChangeStart = 0;
            UnchangedTail = job.Text.Length;
        }
    }

    /// <summary>Makes the span to be shown cover this edit too, since several may come before the crew looks.</summary>
    private void WidenChange(char[] before, char[] after)
    {
        int shorter = before.Length < after.Length ? before.Length : after.Length;
        int head = 0;
        while (head < shorter && before[head] == after[head])
        {
            head++;
        }

        int tail = 0;
        while (tail < shorter - head && before[before.Length - 1 - tail] == after[after.Length - 1 - tail])
        {
            tail++;
        }

        bool isSameText = head == before.Length && head == after.Length;
        if (head + tail == after.Length && HasSentenceEnd(before, head, before.Length - tail))
        {
            // A sentence was taken out. The one beside the gap would be mistaken for the news, so all are shown.
            head = tail = 0;
        }

        while (head < after.Length && after[head] == ' ')
        {
            head++;
        }

        int lastCharacter = after.Length == 0 ? 0 : after.Length - 1;
        int start = LeadInto(after, head < lastCharacter ? head : lastCharacter);
        tail = isSameText ? after.Length : tail;
        bool isFirst = Change == JobChange.None;
        ChangeStart = isFirst || start < ChangeStart ? start : ChangeStart;
        UnchangedTail = isFirst || tail < UnchangedTail ? tail : UnchangedTail;
    }
}
