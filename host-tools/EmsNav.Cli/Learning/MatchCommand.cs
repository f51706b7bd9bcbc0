using System.CommandLine;
using EmsNav.Files.Input;
using EmsNav.Fleet.Export;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Tracks;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Maps;
using EmsNav.Roads.Routes;

namespace EmsNav.Cli.Learning;

/// <summary><c>emsnav match</c>: the roads that each journey drove, and when.</summary>
internal sealed class MatchCommand()
    : TrackCommand("match", "Match journeys to the roads that they drove.\nExample: emsnav match newport.blrn march.csv --json")
{
    protected override int Run(ParseResult parsed, Terminal terminal, JourneySource[] sources)
    {
        var map = new MatchingMap(OpenGraph(parsed));
        JourneyStream stream = OpenStream(parsed, map, blueLightsOnly: false);
        foreach (string line in stream.Match(
            Records(parsed, sources, map, stream), journey =>
                terminal.Json ? Terminal.ToJson(Fields(journey, map)) : Sentence(journey, map)))
        {
            terminal.Output.WriteLine(line);
        }

        Account(terminal, stream);
        return stream.Matched > 0
            ? 0
            : throw new InputException("No journey could be matched. Are the graph and the tracks of the same place?");
    }

    private static string Sentence(MatchedJourney journey, MatchingMap map)
    {
        double wrongWay = journey.Paths.SelectMany(path => path.Stretches).Where(part => !map.Links.IsOpen(part.Link))
            .Sum(part => part.Metres);
        return $"{Excerpt.Of($"{journey.Key.CallSign} {journey.Key.Incident}")} at {TrackPoint.TimeText(journey.StartMs)}, "
            + $"{journey.Records} records: "
            + (journey.Paths is [] ? "no match"
            : $"{Phrases.Distance(journey.Paths.Sum(path => path.Metres))} in "
                + $"{Phrases.Duration(journey.Paths.SelectMany(MatchedLeg.Of).Sum(leg => leg.Seconds))}"
                + (journey.Paths.Length > 1 ? $", in {journey.Paths.Length} pieces" : "")
                + (wrongWay >= 1 ? $", {Phrases.Distance(wrongWay)} of it against the map's rules" : ""));
    }

    /// <summary>Shaped as OSRM's match response, with our links in place of its legs.</summary>
    private static object Fields(MatchedJourney journey, MatchingMap map) => new
    {
        Code = journey.Paths is [] ? "NoMatch" : "Ok",
        Callsign = journey.Key.CallSign,
        journey.Key.Incident,
        journey.Key.Vehicle,
        Start = TrackPoint.TimeText(journey.StartMs),
        journey.Records,
        Matchings = journey.Paths.Select(path => (Path: path, Legs: MatchedLeg.Of(path))).Select(match => new
        {
            Distance = Math.Round(match.Path.Metres, 1),
            Duration = Math.Round(match.Legs.Sum(leg => leg.Seconds), 1),
            Geometry = LineString.Of(match.Path.Line(map.Links)),
            Links = match.Legs.SelectMany(leg => leg.Passes.Select(pass => new
            {
                From = LineString.Position(map.Links.PointOf(pass.Stretch.Link, 0)),
                To = LineString.Position(map.Links.PointOf(pass.Stretch.Link, ^1)),
                Distance = Math.Round(pass.Stretch.Metres, 1),
                Enter = DateTimeOffset.FromUnixTimeMilliseconds(leg.TimeMs(pass.EnterSeconds)).UtcDateTime,
                Exit = DateTimeOffset.FromUnixTimeMilliseconds(leg.TimeMs(pass.ExitSeconds)).UtcDateTime,
                WrongWay = map.Links.IsOpen(pass.Stretch.Link) ? default(bool?) : true,
            })),
        }),
        Attribution = Credits.OpenStreetMap,
    };
}
