using EmsNav.Compiler.Network;
using EmsNav.Compiler.Turns;
using EmsNav.Core.Graph;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Turns;

public class TurnBansTests
{
    [Fact]
    public void The_machine_bans_just_what_reading_every_restriction_against_the_whole_history_bans()
    {
        int bansSeen = 0;
        Seeded.Check(20, random =>
        {
            var links = new Links(RandomNetwork.Make(random, 4));
            var bans = new TurnBans(links);
            int[] walk = RandomNetwork.Walk(random, links, 2000);
            for (int driven = 1, state = walk[0]; driven < walk.Length; driven++)
            {
                state = bans.Follow(state, walk[driven], out Access banned);
                int[] recent = walk[Math.Max(0, driven - 6)..(driven + 1)];
                Assert.Equal(walk[driven], bans.LinkOf(state));
                Assert.Equal(Breaks(links.Network, recent, Access.BlueLights) | Breaks(links.Network, recent, Access.Normal),
                    banned);
                bansSeen += banned == Access.None ? 0 : 1;
            }
        });
        Assert.InRange(bansSeen, 1000, 20_000);
    }

    /// <summary>The access given, if the walk's last turn breaks a restriction that binds it.</summary>
    private static Access Breaks(RoadNetwork network, int[] walk, Access access)
    {
        TurnRestriction[] binding = [.. network.Restrictions.Where(restriction => restriction.Binds.HasFlag(access))];
        bool banned = binding.Any(ban => !ban.Only && walk.AsSpan().EndsWith(ban.Links));
        bool strays = Enumerable.Range(0, walk.Length - 1).Select(start => walk[start..]).Any(tail =>
            binding.Any(only => only.Only && only.Links.Length >= tail.Length
                && only.Links.AsSpan().StartsWith(tail.AsSpan(..^1)))
            && !binding.Any(only => only.Only && only.Links.AsSpan().StartsWith(tail)));
        return banned || strays ? access : Access.None;
    }
}
