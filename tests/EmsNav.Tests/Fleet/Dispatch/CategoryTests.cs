using System.Net;
using System.Text.Json;
using EmsNav.Core.Wire;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Store;
using EmsNav.Tests.Support;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Dispatch;

public class CategoryTests
{
    [Fact]
    public async Task Categories_order_the_queue_and_split_the_response_times_from_the_time_of_the_call()
    {
        using var api = new TestDispatch();
        TestUnit unit = api.Park("A101", Town['t']);
        async Task<long> Raise(char node, string category, int secondsAgo) => (await api.Post("incidents", new
        {
            Lat = Lat(node),
            Lon = Lon(node),
            category,
            RaisedAt = api.Fleet.GetUtcNow().AddSeconds(-secondsAgo).ToOffset(TimeSpan.FromHours(2)),
        }))["id"].GetInt64();

        long[] ids = [await Raise('a', "3", 900), await Raise('g', null, 0), await Raise('t', "1", 60),
            await Raise('t', "1", 500), await Raise('i', "2", 600)];
        Answer board = await api.Get("board");
        Assert.Equal([ids[3], ids[2], ids[1], ids[4], ids[0]], board["queue"].Deserialize<long[]>());
        Assert.Equal(
            ["", $"{ids[2]}", "", "", ""],
            board["incidents"].EnumerateArray()
                .Select(call => string.Join(' ', call.GetProperty("possibleDuplicateOf").EnumerateArray())));

        foreach (long id in ids[2..])
        {
            int job = await api.Assign(id, unit);
            await api.Post($"assignments/{job}/status", new { Status = "atScene" });
            await api.Post($"assignments/{job}/status", new { Status = "clear" });
        }

        Answer times = await api.Get("response-times");
        string[] names = ["category", "targetSeconds", "reached", "withinTarget", "meanSeconds", "p90Seconds"];
        Assert.Equal(
            ["1 420 2 1 280 500", "2 1080 1 1 600 600", "3 7200 0 0", "4 10800 0 0", "480 0 0"],
            times["byCategory"].EnumerateArray().Select(row => string.Join(' ', names.Select(row.GetProperty)).Trim()));
        Assert.Equal((2, 0), (times["withinTarget"].GetInt32(), times["overdue"].GetInt32()));

        await api.Post($"incidents/{ids[2]}/close");
        Assert.Equal(0, (await api.Get($"incidents/{ids[3]}"))["possibleDuplicateOf"].GetArrayLength());

        long revision = (await api.Get($"incidents/{ids[0]}"))["revision"].GetInt64();
        Answer upgraded = (await api.Send("PATCH", $"incidents/{ids[0]}", new { Category = "1" })).Succeeded();
        Assert.True(upgraded["revision"].GetInt64() > revision);
        Assert.Equal(ids[0], (await api.Get("board"))["queue"][0].GetInt64());
        Assert.Equal(1, (await api.Get("response-times"))["overdue"].GetInt32());
        Assert.Null((await api.Send("PATCH", $"incidents/{ids[0]}", new { Category = "" }))["category"].GetString());

        (await api.Send("POST", "incidents", new { Lat = Lat('t'), Lon = Lon('t'), Category = "5" }))
            .IsRefused(HttpStatusCode.BadRequest, "They are 1, 2, 3, 4");
        DateTimeOffset summerTime = api.Fleet.GetUtcNow().AddHours(1);
        (await api.Send("POST", "incidents", new { Lat = Lat('t'), Lon = Lon('t'), RaisedAt = summerTime }))
            .IsRefused(HttpStatusCode.BadRequest, "raisedAt must be in the past");

        // A start with the same names in another order.
        using var folder = new TempFolder();
        Categories turned = Categories.Read(folder.Write("c.csv", "category,target_seconds\n2,60\n1,90\n"), TableStyle.Plain);
        api.Fleet.Write(db => db.Reprioritize(turned));
        Answer open = await api.Get($"incidents/{ids[3]}");
        Assert.Equal((2, 420), (open["priority"].GetInt32(), open["targetSeconds"].GetInt32()));
    }

    [Fact]
    public async Task A_unit_on_its_way_to_a_lesser_call_is_ranked_and_only_one_dispatcher_can_divert_it()
    {
        using var api = new TestDispatch();
        TestUnit near = api.Park("A101", Town['c']), second = api.Park("A102", Town['x']), busy = api.Park("A103", Town['d']);
        TestUnit ungraded = api.Park("A104", Town['t']);
        api.Park("A105", Town['g']);
        async Task<long> Raise(char node, string category) =>
            (await api.Post("incidents", new { Lat = Lat(node), Lon = Lon(node), category }))["id"].GetInt64();
        async Task<string[]> Ranked(string query) => [.. (await api.Get($"ranking?{query}"))["units"].EnumerateArray().Select(
            unit => unit.GetProperty("callsign") + (unit.GetProperty("divertFrom").ValueKind == JsonValueKind.Null ? "" : "*"))];
        Task<Answer> Divert(long to, string callsign) => api.Send("POST", $"incidents/{to}/divert", new { callsign });

        long fall = await Raise('a', "3"), arrest = await Raise('t', "1"), choking = await Raise('s', "1");
        int oldJob = await api.Assign(fall, near);
        await api.Assign(await Raise('b', "2"), second);
        await api.Assign(await Raise('e', null), ungraded);
        busy.Uplink.ReportStatus(await api.Assign(await Raise('d', "4"), busy), CrewStatus.AtScene);
        busy.Wait(2);

        Assert.Equal(["A101*", "A102*", "A105"], await Ranked($"incident={arrest}"));
        Assert.Equal(["A101*", "A105"], await Ranked($"incident={arrest}&limit=2"));
        Assert.Equal(["A101*", "A105"], await Ranked($"{QueryOf('t')}&category=2"));
        Assert.Equal(["A105"], await Ranked(QueryOf('t')));
        (await Divert(arrest, "A103")).IsRefused(HttpStatusCode.Conflict, "reached its patient");
        (await Divert(arrest, "A104")).IsRefused(HttpStatusCode.Conflict, "lesser category");
        (await Divert(arrest, "A105")).IsRefused(HttpStatusCode.Conflict, "no job");

        Answer[] both = await Task.WhenAll(Divert(arrest, "A101"), Divert(choking, "A101"));
        Answer done = Assert.Single(both, answer => answer.Status == HttpStatusCode.OK);
        Assert.Single(both, answer => answer.Status == HttpStatusCode.Conflict);
        Assert.Equal("waiting", done["left"].GetProperty("status").GetString());
        JsonElement left = done["left"].GetProperty("assignments")[0];
        Assert.Equal(oldJob, left.GetProperty("id").GetInt32());
        Assert.Equal(done["assignment"].GetProperty("incidentId").GetInt64(), left.GetProperty("divertedTo").GetInt64());
        Assert.Equal("A105", done["nextBest"].GetProperty("callsign").GetString());
        Assert.Contains("Diverted A101 to incident", (await api.Get($"incidents/{fall}/log")).Json.ToString());
    }

    [Fact]
    public void A_services_file_gives_its_own_categories_and_warns_of_what_may_be_a_slip()
    {
        using var folder = new TempFolder();
        List<string> warnings = [];

        Categories read = Categories.Read(
            folder.Write("c.csv", "Category;Target seconds;Description;Priority\nRed;480;Arrest;2\nPurple;360;;1\n"),
            new TableStyle { Warn = warnings.Add });

        Assert.Equal([new("Red", 1, 480, "Arrest"), new Category("Purple", 2, 360, "")], read.All);
        Assert.Equal("Purple", read.Named("purple ").Name);
        Assert.Collection(warnings, first => Assert.Contains("\"Priority\" is not used", first),
            second => Assert.Contains("Purple has a shorter target", second));
    }

    [Theory]
    [InlineData("", "no categories")]
    [InlineData("Red,8\n", "from 60 to")]
    [InlineData("Red,480\nRED,600\n", "already a category")]
    [InlineData("Immediately life-threatening,480\n", "12 characters")]
    public void A_bad_file_of_categories_is_refused(string rows, string cause)
    {
        using var folder = new TempFolder();
        string path = folder.Write("c.csv", "category,target_seconds\n" + rows);

        Assert.Contains(cause, Assert.Throws<InputException>(() => Categories.Read(path, TableStyle.Plain)).Message);
    }
}
