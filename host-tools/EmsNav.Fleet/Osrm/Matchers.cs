using System.Collections.Concurrent;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;

namespace EmsNav.Fleet.Osrm;

/// <summary>Matches traces on the server's graph. Its tables are large, so they are made only when a trace first comes.</summary>
internal sealed class Matchers(FleetOptions options)
{
    private readonly ConcurrentStack<Matcher> _idle = [];

    private readonly Lazy<(MatchingMap Map, MatchCosts Costs)> _tables = new(() =>
    {
        var map = new MatchingMap(options.Graph ?? throw DispatchMap.NoGraph());
        return (map, new MatchCosts(map));
    });

    public MatchingMap Map => _tables.Value.Map;

    public List<MatchedPath> Match(TrackFix[] fixes, float[] errorsMetres)
    {
        Matcher matcher = _idle.TryPop(out Matcher? idle) ? idle : new Matcher(Map, _tables.Value.Costs);
        List<MatchedPath> paths = matcher.Match(fixes, out _, errorsMetres);
        _idle.Push(matcher);
        return paths;
    }
}
