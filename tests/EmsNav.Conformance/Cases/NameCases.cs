using System;
using EmsNav.Conformance.Driving;
using EmsNav.Unit.Names;
using static EmsNav.Conformance.Driving.StandInNameServer;

namespace EmsNav.Conformance.Cases;

/// <summary>Looking up the server's name. In a reply, c00c points to the name asked for, and c012 to its example.org.</summary>
internal static class NameCases
{
    private const string Host = "Fleet.example.org";

    // What follows a record's name: its type, class, seconds to live, and the length of its data.
    private const string IsAt = " 0001 0001 0000012c 0004 ";
    private const string IsAlias = " 0005 0001 0000003c ";
    private const string Found = "c00c" + IsAt + "cb0071c8";
    private const string Address = "203.0.113.200";

    public static void A_query_is_laid_out_as_the_standard_says(Town town)
    {
        var trial = new Trial(1, Found);
        Check.Equal(Address, trial.Resolve(Host + "."), "address");
        byte[] query = (byte[])trial.Server.Queries[0]!;
        byte[] expected = BytesOf("0000 0100 0001 0000 0000 0000 05'fleet' 07'example' 03'org' 00 0001 0001");
        Array.Copy(query, expected, 2);
        Check.Equal(Convert.ToBase64String(expected), Convert.ToBase64String(query), "query");
    }

    public static void Aliases_are_followed_in_any_order_and_other_records_are_passed_over(Town town)
    {
        string other = "05'other'c012" + IsAt + "0a000001";
        string six = "c00c 001c 0001 0000012c 0010 20010db8 00000000 00000000 00000001";
        string first = "c00c" + IsAlias + "0007 04'edge'c012", second = "04'EDGE'c012" + IsAlias + "0005 02'a'00 c012";
        string last = "02'A'00 07'example'03'org'00" + IsAt + "cb0071c8";
        Check.Equal(Address, new Trial(5, other + six + first + second + last).Resolve(Host), "in order");
        Check.Equal(Address, new Trial(4, last + other + second + first).Resolve(Host), "backwards");
    }

    public static void An_alias_with_no_address_is_asked_for_next(Town town)
    {
        var trial = new Trial(0, "");
        trial.Server.Answer = query => [Reply(query, 1, query[13] == 'f' ? "c00c" + IsAlias + "0007 04'edge'c012" : Found)];
        Check.Equal(Address, trial.Resolve(Host), "address");
        Check.Equal(2, trial.Server.Queries.Count, "queries");
    }

    public static void Only_the_reply_to_the_query_is_believed(Town town)
    {
        // Each spoils one byte: of the id, the reply flag, the opcode, the count of questions, the name, the type and the class.
        int[] places = [0, 1, 2, 2, 5, 13, 32, 34], bits = [1, 1, 0x80, 0x10, 2, 1, 2, 2];
        for (int i = 0; i < places.Length; i++)
        {
            int place = places[i], bit = bits[i];
            var trial = new Trial(0, "");
            trial.Server.Answer = query =>
            {
                byte[] stray = Reply(query, 1, "c00c" + IsAt + "0a000001");
                stray[place] ^= (byte)bit;
                return [stray, Reply(query, 1, Found)];
            };
            Check.Equal(Address, trial.Resolve(Host), "byte " + place.ToString());
        }
    }

    public static void A_malformed_reply_gives_no_address_and_ends(Town town)
    {
        string[] records =
        [
            "c023" + IsAt + "cb0071c8", "01'a'c023" + IsAt + "cb0071c8", "c0ff" + IsAt + "cb0071c8", "c00c" + IsAt + "cb0071",
            "c00c" + IsAlias + "0002 c00c", "c00c 0001 0003 0000012c 0004 cb0071c8", "c00c" + IsAt + "00000000", "",
        ];
        foreach (string record in records)
        {
            Check.Equal("none", new Trial(1, record).Resolve(Host), record);
        }
    }

    public static void An_address_is_kept_for_its_life_within_limits(Town town)
    {
        CheckLife(300, 1, Found);
        CheckLife(30, 1, "c00c 0001 0001 00000000 0004 cb0071c8");
        CheckLife(600, 1, "c00c 0001 0001 ffff0001 0004 cb0071c8");
        CheckLife(60, 2, "c00c" + IsAlias + "0002 c012 c012" + IsAt + "cb0071c8");
    }

    public static void An_old_address_serves_until_it_can_be_renewed(Town town)
    {
        const int NoSuchName = 3;
        var trial = new Trial(1, Found);
        trial.Resolve(Host);
        trial.Server.Answer = null;
        trial.Board.UptimeMilliseconds = 1_000_000;
        Check.Equal(Address, trial.Resolve(Host), "in silence");
        Check.Equal(Address, trial.Resolve(Host), "straight after");
        Check.Equal(1_003_000, trial.Board.UptimeMilliseconds, "one short wait for both");

        trial.Server.Answer = query => [Reply(query, 1, "c00c" + IsAt + "0a000001", NoSuchName)];
        trial.Board.UptimeMilliseconds += 30_000;
        Check.Equal(Address, trial.Resolve(Host), "when the name is denied");

        trial.Server.Answer = query => [Reply(query, 1, "c00c" + IsAt + "0a000002")];
        trial.Board.UptimeMilliseconds += 30_000;
        Check.Equal("10.0.0.2", trial.Resolve(Host), "once the server has moved");

        trial.Server.Answer = null;
        Check.Equal("none", trial.Resolve("other.example.org"), "another name");
    }

    private static void CheckLife(int seconds, int answers, string records)
    {
        var trial = new Trial(answers, records);
        Check.Equal(Address, trial.Resolve(Host), "address");
        trial.Board.UptimeMilliseconds = (seconds * 1000) - 1;
        trial.Resolve(Host);
        Check.Equal(1, trial.Server.Queries.Count, "queries within " + seconds.ToString());
        trial.Board.UptimeMilliseconds++;
        trial.Resolve(Host);
        Check.Equal(2, trial.Server.Queries.Count, "queries after " + seconds.ToString());
    }

    private sealed class Trial
    {
        private readonly NameResolver _resolver;

        public Trial(int answers, string records)
        {
            Server = new StandInNameServer(Board) { Answer = query => [Reply(query, answers, records)] };
            _resolver = new NameResolver(Server, Board, Board);
        }

        public StandInBoard Board { get; } = new();
        public StandInNameServer Server { get; }

        public string Resolve(string host) => _resolver.Resolve(host) is byte[] address
            ? address[0].ToString() + "." + address[1].ToString() + "." + address[2].ToString() + "." + address[3].ToString()
            : "none";
    }
}
