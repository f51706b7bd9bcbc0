using System.Numerics;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Roads.LinkModel;

/// <summary>A graph opened for matching and for predicting routes. Read-only, so threads may share it.</summary>
public sealed class MatchingMap
{
    private readonly int[] _linkOfState;
    private readonly int[] _stateOfLink;
    private readonly Vector2[] _ends;

    /// <param name="source">The graph.</param>
    /// <param name="etaFactor">The calibration that it was compiled with, to take out of its links' modelled times.</param>
    public MatchingMap(IGraphSource source, double etaFactor = 1)
    {
        var graph = new RoadGraph(source);
        (Graph, Bounds) = (new FlatGraph(graph), BoxPages.BoundsOf(graph));
        Links = LinkTable.Of(graph, Graph, etaFactor, out _linkOfState);
        (TurnsOut, TurnsIn) = (new LegalTurns(Graph, inward: false), new LegalTurns(Graph, inward: true));
        Index = new RoadIndex(Links);
        _ends = [.. Enumerable.Range(0, Links.Count).Select(link => Links.FlatMap.Of(Links.PointOf(link, ^1)))];
        _stateOfLink = new int[Links.Count];
        for (int state = 0; state < Graph.StateCount; state++)
        {
            if (!Graph.LinkOf(state).IsCopy)
            {
                _stateOfLink[_linkOfState[state]] = state;
            }
        }
    }

    public FlatGraph Graph { get; }
    public Box Bounds { get; }
    public LinkTable Links { get; }
    public RoadIndex Index { get; }
    public LegalTurns TurnsOut { get; }
    public LegalTurns TurnsIn { get; }

    public int LinkOf(int state) => _linkOfState[state];

    /// <summary>The state of an open link for a vehicle that starts on it.</summary>
    public int StateOf(int link) => _stateOfLink[link];

    /// <summary>False for the wrong way along a one-way road.</summary>
    internal bool HasState(int link) => _linkOfState[_stateOfLink[link]] == link;

    /// <summary>Every state of a link's road, in both directions. A graph numbers them together.</summary>
    public IEnumerable<int> StatesOfRoad(int link) =>
        Enumerable.Range(_linkOfState.AsSpan().IndexOfAny(link, link ^ 1), CellPage.MaxStates)
            .TakeWhile(state => state < _linkOfState.Length && _linkOfState[state] >> 1 == link >> 1);

    public Vector2 EndOf(int link) => _ends[link];
}
