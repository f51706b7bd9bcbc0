using EmsNav.Compiler.Layers;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Graphs;

/// <summary>The layers of a graph as its header lists them, with shared costs and columns stored once.</summary>
internal sealed class LayerTable
{
    private readonly Metric[] _metrics;

    public LayerTable(IReadOnlyList<LayerDefinition> definitions)
    {
        List<Costs> costs = [.. definitions.SelectMany(layer => (Costs[])[layer.Weight, layer.Duration]).Distinct()];
        Columns = [.. costs.Select(cost => cost.OfLinks).Distinct()];
        _metrics = [.. costs.Select(cost => new Metric(Columns.IndexOf(cost.OfLinks), cost.OfTurns, cost.ObstaclePercents))];
        Layers = [.. definitions.Select((layer, index) =>
            new Layer(index, layer.Name, layer.Access, _metrics[costs.IndexOf(layer.Weight)], _metrics[costs.IndexOf(layer.Duration)]))];
    }

    public List<ushort[]> Columns { get; }
    public Layer[] Layers { get; }

    public void WriteTo(PageBuilder header)
    {
        header.AddByte(_metrics.Length);
        foreach (Metric metric in _metrics)
        {
            header.AddByte(metric.Column);
            Array.ForEach([.. metric.TurnCosts, .. metric.ObstaclePercents], header.AddInt32);
        }

        header.AddByte(Layers.Length);
        foreach (Layer layer in Layers)
        {
            header.AddText(layer.Name);
            header.AddByte((int)layer.Access);
            header.AddByte(Array.IndexOf(_metrics, layer.Weight));
            header.AddByte(Array.IndexOf(_metrics, layer.Duration));
        }
    }
}
