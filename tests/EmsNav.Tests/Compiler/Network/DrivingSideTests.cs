using System.Text;
using EmsNav.Compiler.Network;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Network;

public class DrivingSideTests
{
    [Theory]
    [InlineData("abcda", "junction=roundabout", true, false)]
    [InlineData("adcba", "junction=roundabout", false, false)]
    [InlineData("ad,dc,cb,ba", "junction=roundabout", false, false)]
    [InlineData("abc", "driving_side=right", false, true)]
    [InlineData("abc", "name=Somewhere in Wales", true, true)]
    public void Roundabouts_decide_and_weaker_evidence_is_warned_of(string ways, string tag, bool left, bool warned)
    {
        AsciiMap map = ways.Split(',').Aggregate(new AsciiMap("a-b\nd-c"), (drawn, way) => drawn.Way(way, tag));
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(map.ToOsmXml()));
        var report = new NetworkReport();

        Assert.Equal(left, NetworkBuilder.Build(stream, "map", new(), report).DrivesOnLeft);
        Assert.Equal(warned, report.Warnings.Any(warning => warning.Contains("--drive-on")));
    }
}
