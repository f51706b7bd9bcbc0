using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Turns;

/// <summary>
/// Turn restrictions as a machine that recognises banned sequences of links (Aho and Corasick's). Its states are the
/// links themselves, then one copy of a link for each way into it that a ban through that link has to remember.
/// </summary>
internal sealed class TurnBans
{
    private readonly int _linkCount;
    private readonly Dictionary<(int State, int Link), Access> _bans = [];
    private readonly Dictionary<(int State, int Link), int> _copies = [];
    private readonly List<Copy> _copyList = [];
    private readonly int[] _fallbacks;

    public TurnBans(Links links)
    {
        _linkCount = links.Count;
        TurnRestriction[] restrictions = links.Network.Restrictions;
        foreach (TurnRestriction ban in restrictions.Where(restriction => !restriction.Only))
        {
            Ban(ban.Links.AsSpan(..^1), ban.Links[^1], ban.Binds);
        }

        foreach (Access access in (Access[])[Access.BlueLights, Access.Normal])
        {
            foreach (var group in restrictions.Where(r => r.Only && r.Binds.HasFlag(access)).GroupBy(r => r.Links[0]))
            {
                BanAllBut(links, [.. group.Select(restriction => restriction.Links)], access);
            }
        }

        // A copy falls back to the state of the longest proper suffix of its history, which is always shallower.
        _fallbacks = new int[_copyList.Count];
        foreach (int i in Enumerable.Range(0, _copyList.Count).OrderBy(i => _copyList[i].Depth))
        {
            Copy copy = _copyList[i];
            _fallbacks[i] = copy.Parent < _linkCount ? copy.Link : Follow(_fallbacks[copy.Parent - _linkCount], copy.Link, out _);
        }
    }

    public int StateCount => _linkCount + _copyList.Count;

    public int LinkOf(int state) => state < _linkCount ? state : _copyList[state - _linkCount].Link;

    /// <summary>The state after turning on to a link, and to whom that turn is banned.</summary>
    public int Follow(int state, int link, out Access banned)
    {
        banned = Access.None;
        int next = link;
        while (true)
        {
            banned |= _bans.GetValueOrDefault((state, link));
            if (next == link && _copies.TryGetValue((state, link), out int copy))
            {
                next = copy;
            }

            if (state < _linkCount)
            {
                return next;
            }

            state = _fallbacks[state - _linkCount];
        }
    }

    /// <summary>Bans every departure from the mandatory sequences, which all start with one link.</summary>
    private void BanAllBut(Links links, int[][] sequences, Access access)
    {
        foreach (int[] sequence in sequences)
        {
            for (int driven = 1; driven < sequence.Length; driven++)
            {
                int[] history = sequence[..driven];
                foreach (int arm in links.Arms(links.Head(history[^1])))
                {
                    if (!sequences.Any(other => other.AsSpan().StartsWith([.. history, arm])))
                    {
                        Ban(history, arm, access);
                    }
                }
            }
        }
    }

    private void Ban(ReadOnlySpan<int> history, int link, Access access)
    {
        int state = history[0];
        for (int depth = 1; depth < history.Length; depth++)
        {
            if (!_copies.TryGetValue((state, history[depth]), out int copy))
            {
                copy = _copies[(state, history[depth])] = StateCount;
                _copyList.Add(new Copy(state, history[depth], depth));
            }

            state = copy;
        }

        _bans[(state, link)] = _bans.GetValueOrDefault((state, link)) | access;
    }

    private readonly record struct Copy(int Parent, int Link, int Depth);
}
