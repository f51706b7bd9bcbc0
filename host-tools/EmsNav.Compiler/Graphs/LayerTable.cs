using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Roads.Graphs;

namespace EmsNav.Compiler.Graphs;

/// <summary>The layers of a graph as its header lists them, with shared costs and columns stored once.</summary>
internal sealed class LayerTable
{
    private readonly Metric[] _metrics;
    private readonly int[] _timetableNumbers;
    private readonly EtaDefinition[] _etas;

    public LayerTable(IReadOnlyList<LayerDefinition> definitions, LearnedTimes? learned, Profile profile)
    {
        Profile = profile;
        Timetables = new TimetableWriter(learned, learned?.Zone ?? profile.Times.FindZone());
        _etas = [.. definitions.Select(layer => layer.Eta)];
        _timetableNumbers = [.. definitions.Select(layer => Array.IndexOf(Timetables.Timetables, layer.Timetable) + 1)];
        List<Costs> costs = [.. definitions.SelectMany(layer => (Costs[])[layer.Weight, layer.Duration]).Distinct()];
        Columns = [.. costs.Select(cost => cost.OfLinks).Distinct(),
            .. Timetables.Timetables.SelectMany(TimetableWriter.ColumnsOf)];
        _metrics = [.. costs.Select(cost => new Metric(Columns.IndexOf(cost.OfLinks), cost.OfTurns, cost.ObstaclePercents))];
        Layers = [.. definitions.Select((layer, index) =>
            new Layer(index, layer.Name, layer.Access, _metrics[costs.IndexOf(layer.Weight)],
                _metrics[costs.IndexOf(layer.Duration)]))];
    }

    public Profile Profile { get; }
    public List<ushort[]> Columns { get; }
    public Layer[] Layers { get; }
    public TimetableWriter Timetables { get; }

    /// <summary>Hub pages are large, so only the default layer has them: the first, with its other bands.</summary>
    public int HubLayerCount => Layers.TakeWhile(layer => layer.Name == Layers[0].Name).Count();

    public void WriteTo(PageBuilder header)
    {
        header.AddByte(_metrics.Length);
        foreach (Metric metric in _metrics)
        {
            header.AddByte(metric.Column);
            Array.ForEach(metric.TurnCosts, header.AddInt32);
            header.AddByte(metric.ObstaclePercents.Length);
            Array.ForEach(metric.ObstaclePercents, header.AddInt32);
        }

        Timetables.WriteTo(header, Columns);
        header.AddByte(Layers.Length);
        foreach (Layer layer in Layers)
        {
            header.AddText(layer.Name);
            header.AddByte((int)layer.Access);
            header.AddByte(Array.IndexOf(_metrics, layer.Weight));
            header.AddByte(Array.IndexOf(_metrics, layer.Duration));
            header.AddByte(_timetableNumbers[layer.Index]);
            _etas[layer.Index].WriteTo(header);
        }
    }
}
