using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Compiler.Turns;
using EmsNav.Core.Graph;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.LinkModel;

/// <summary>The times that a profile gives links before anything is learned of them.</summary>
public static class LinkTimes
{
    /// <summary>About this share of the junctions on a route are turned at.</summary>
    private const double CornerShare = 0.25;

    /// <summary>A graph opened to learn on: its links' modelled times leave out any calibration that it has.</summary>
    public static MatchingMap MapOf(IGraphSource source) => new(source, StoredProfile.Of(new RoadGraph(source))?.Eta.Factor ?? 1);

    /// <summary>The links of a network about to be compiled, numbered as it numbers them.</summary>
    public static LinkTable TableOf(RoadNetwork network, Profile profile)
    {
        ushort[] modelTenths = new ModelCosts(network, profile with { Eta = new() }).Time(Access.BlueLights).OfLinks;
        var links = new Links(network);
        var rules = new TurnRules(links);
        return new LinkTable(
            [.. network.Roads.Select(road => (road.Shape, (float)Math.Max(0.1, road.LengthMetres), road.Type))],
            [.. Enumerable.Range(0, links.Count).Select(link => new LinkFacts(
                links.AccessOf(link).HasFlag(Access.BlueLights),
                LinkFacts.EndKindOf(links.Arms(links.Head(link)).ToArray().Select(arm => rules.ClassOf(link, arm))),
                (float)Costs.ObstaclesOn(network, link).Sum(obstacle => obstacle.DelaySeconds),
                modelTenths[link] / 10f))]);
    }

    /// <summary>Metric II: the time to drive a link and cross the junction at its end.</summary>
    internal static double SecondsByType(this LinkTable links, int link, RoadSpeeds speeds, double junctionSeconds) =>
        (links.Metres(link) / (speeds.Of(links.Type(link)) * RoadSpeeds.MetresASecondPerMph))
        + (links.EndsAtJunction(link) ? junctionSeconds : 0);

    /// <summary>The same with the Segment Effect Value and crossroads, as the sev layer has it.</summary>
    internal static double SevSeconds(this LinkTable links, int link, Profile profile) =>
        links.FactsOf(link).ObstacleSeconds + links.SecondsByType(
            link, profile.SpeedsMph, links.EndsAtCrossroads(link) ? profile.CrossroadsSeconds : profile.JunctionSeconds);

    /// <summary>
    /// The time model's word on a link and the junction at its end. A graph that has no layer timed by it gives SEV's instead.
    /// </summary>
    internal static double ModelSeconds(this LinkTable links, int link, Profile profile) => links.FactsOf(link).ModelSeconds == 0
        ? links.SevSeconds(link, profile)
        : links.FactsOf(link).ModelSeconds
            + (links.EndsAtJunction(link) ? CornerShare * profile.Times.BlueLights.CornerSeconds : 0)
            + (links.EndsAtCrossroads(link) ? profile.Times.BlueLights.CrossroadsSeconds : 0);

    private static bool EndsAtCrossroads(this LinkTable links, int link) => links.FactsOf(link).EndKind == TurnClass.Crossroads;
}
