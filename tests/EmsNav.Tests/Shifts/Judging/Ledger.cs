using EmsNav.Tests.Shifts.World;

namespace EmsNav.Tests.Shifts.Judging;

/// <summary>A call, with every place that control has given for it, in metres along the town's road.</summary>
internal sealed record RaisedCall(string Reference, List<int> PlacesMetres);

/// <summary>What people did to one job, and what its crew was shown of it. No unit is sent to one call twice.</summary>
internal sealed class SentJob(string callSign, RaisedCall call, long sentMs)
{
    public string CallSign => callSign;
    public RaisedCall Call => call;
    public long SentMs => sentMs;

    /// <summary>When a dispatcher last stood it down. A restore may have undone that.</summary>
    public long? StoodDownMs { get; set; }

    /// <summary>When each word that an edit added was sent.</summary>
    public Dictionary<string, long> AddedMs { get; } = [];
    public HashSet<string> DrawnWords { get; } = [];

    /// <summary>When it was last on offer, or null if it never was.</summary>
    public long? OfferedMs { get; set; }
    public List<long> AcceptPressesMs { get; } = [];

    /// <summary>Whether the screen has shown it as the job in hand.</summary>
    public bool WasTaken { get; set; }

    /// <summary>When the screen showed it At scene, if the card could keep that and the crew has not taken it back.</summary>
    public long? ReachedMs { get; set; }

    /// <summary>When the crew last made a press that ends it: Yes, Accept of another job, or OK to its stand-down.</summary>
    public long? EndPressedMs { get; set; }

    /// <summary>Whether the crew has seen such a press take effect, on a card that could keep it.</summary>
    public bool IsOver { get; set; }

    /// <summary>Whether the power went while the card was failing, so that the unit may have lost some of what it knew.</summary>
    public bool MayBeForgotten { get; set; }

    /// <summary>The statuses that a dispatcher set for it, as the API names them. A restore may have undone any.</summary>
    public List<(long TimeMs, string Status)> Corrections { get; } = [];

    public override string ToString() => call.Reference;
}

/// <summary>A message or a standby move, which is known by its marked words.</summary>
internal sealed record SentMessage(string CallSign, string[] Words, bool IsMove)
{
    /// <summary>Each answer that the crew sent. It is null if presses had queued, so that the screen did not show it.</summary>
    public List<string> Answers { get; } = [];
    public HashSet<string> DrawnWords { get; } = [];
}

/// <summary>What someone set a unit's availability to, as the API names it. It is null if the screen did not show that.</summary>
internal sealed record SetDuty(string CallSign, string Availability, long TimeMs);

/// <summary>The oracle's own record of the calls and jobs, which no restore touches.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<string, RaisedCall> _calls = [];

    public List<SentJob> Jobs { get; } = [];

    public List<SentMessage> Messages { get; } = [];
    public List<SetDuty> Duties { get; } = [];

    /// <summary>When a dispatcher last took an emergency of each unit.</summary>
    public Dictionary<string, long> TakenMs { get; } = [];

    /// <summary>The message that a text has any words of, or null.</summary>
    public SentMessage MessageIn(string text) => Wording.MemoWordsIn(text) is [string word, ..]
        ? Messages.Find(message => message.Words.Contains(word))
        : null;

    public void Raise(string reference, int metres) => _calls.Add(reference, new RaisedCall(reference, [metres]));

    public RaisedCall CallOf(string reference) => _calls[reference];

    public SentJob Send(string callSign, string reference, long nowMs)
    {
        Jobs.Add(new SentJob(callSign, _calls[reference], nowMs));
        return Jobs[^1];
    }

    public IEnumerable<SentJob> JobsOf(string callSign) => Jobs.Where(job => job.CallSign == callSign);

    public SentJob Find(string callSign, string reference) =>
        Jobs.FindLast(job => job.CallSign == callSign && job.Call.Reference == reference);
}
