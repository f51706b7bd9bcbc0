using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli;

public class DemoTests
{
    [Fact]
    public void The_demo_drives_to_the_incident_and_writes_a_page_that_needs_no_network()
    {
        using var folder = new TempFolder();

        CommandRun run = CommandRun.Of("demo", "-o", folder.Root, "--json");

        string[] events = [.. run.JsonLines.Select(line => line.GetProperty("event").GetString())];
        string page = File.ReadAllText(folder.PathOf("demo.html"));
        Assert.Equal(0, run.ExitCode);
        Assert.Superset(new HashSet<string> { "route", "instruction", "avls", "arrived", "page" }, events.ToHashSet());
        Assert.InRange(run.JsonLines[^1].GetProperty("secondsGained").GetDouble(), 10, 300);
        Assert.All((string[])["#aab3ad", "#f0a81c", "#c8261e"],
            sevColour => Assert.Matches($"d=\"M[-\\d ]+l[^\"]+\" stroke=\"{sevColour}", page));
        Assert.DoesNotMatch(@"https?:|src=", page);
        Assert.Equal(4, page.Split("data:image/png;base64,").Skip(1).Select(rest => rest.Split('"')[0]).Distinct().Count());
        Assert.DoesNotMatch(@"[ >](SEV|sev|AVLS|[Ll]ink|layer)\b", page);
    }

    [Fact]
    public void The_demo_takes_any_map_and_its_names_stay_text()
    {
        using var folder = new TempFolder();
        AsciiMap map = new AsciiMap("""
            a---b---c
                |
                d
            """).Way("abc", "name=<script>{{track}}").Way("bd", "name=<script>{{roads}}");

        CommandRun run = CommandRun.Of("demo", "--map", folder.Write("town.osm", map.ToOsmXml()), "-o", folder.Root);

        string page = File.ReadAllText(folder.PathOf("demo.html"));
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("&lt;script&gt;{{", page);
        Assert.Contains("OpenStreetMap contributors", page);
    }
}
