using System.Buffers.Binary;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Turns;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Compiler.Cells;

/// <summary>
/// Writes cell pages as <see cref="CellPage"/> lays them out. Addresses are filled in once the file is laid out.
/// </summary>
internal sealed class CellWriter(CellLayout layout, IReadOnlyList<ushort[]> columns, int layerCount, int hubLayerCount)
{
    private const int MaxLanes = 15;

    private readonly TurnGraph _graph = layout.Graph;
    private readonly TurnAdviser _adviser = new(layout.Graph.Sightlines);
    private readonly Road[] _roads = layout.Graph.Links.Network.Roads;
    private readonly byte[] _blueReach = Reach.Of(layout.Graph, Access.BlueLights);
    private readonly byte[] _normalReach = Reach.Of(layout.Graph, Access.Normal);

    /// <summary>Replaces the cell number in each of a page's gates by that cell's address.</summary>
    public static void LinkGates(byte[] page, int[] cellAddresses)
    {
        int at = Pages.UInt16(page, CellPage.GatesAt);
        for (int left = page[CellPage.ExitCountAt] + page[CellPage.EntryCountAt]; left > 0; left--, at += CellPage.GateBytes)
        {
            BinaryPrimitives.WriteInt32LittleEndian(page.AsSpan(at + 2), cellAddresses[CellPage.GateCell(page, at)]);
        }
    }

    public static void LinkRegion(byte[] page, int layer, bool inward, int address, int firstGate)
    {
        int at = CellPage.LayerRecord(page, layer) + (inward ? CellPage.RegionBytes : 0);
        BinaryPrimitives.WriteInt32LittleEndian(page.AsSpan(at), address);
        BinaryPrimitives.WriteUInt16LittleEndian(page.AsSpan(at + 4), checked((ushort)firstGate));
    }

    public static void LinkHubPage(byte[] page, int layer, bool inward, int address) =>
        BinaryPrimitives.WriteInt32LittleEndian(page.AsSpan(CellPage.HubPageField(page, layer, inward)), address);

    /// <summary>The page, and the box around its own roads if it has any.</summary>
    public (byte[] Page, Box? Box) Write(int number)
    {
        Cell cell = layout.Cells[number];
        Box[] boxes = [.. cell.Roads.Take(cell.OwnRoads).Select(road => Box.Around(_roads[road].Shape))];
        PageBuilder page = BoxPages.Start(0, boxes);
        page.SetByte(CellPage.StateCountAt, cell.States.Length);
        page.SetByte(CellPage.ExitCountAt, cell.Exits.Length);
        page.SetByte(CellPage.EntryCountAt, cell.Entries.Length);
        page.SetByte(CellPage.HubLayerCountAt, hubLayerCount);

        int roadsAt = page.Position;
        WriteRoads(page, number, cell);
        WriteStates(page, number, cell);
        List<(int Field, TurnAdvice Advice)> notes = NoteWriter.WriteList(page, WriteTurns(page, number, cell));
        WriteGates(page, number, cell);
        page.Mark(CellPage.LayersAt);
        page.Skip((layerCount * CellPage.LayerBytes) + (hubLayerCount * CellPage.HubLayerBytes));
        WriteCosts(page, cell);
        Dictionary<(string, string, string), int> names = [];
        for (int i = 0; i < cell.OwnRoads; i++)
        {
            WriteDetails(page, roadsAt + (i * CellPage.RoadBytes), _roads[cell.Roads[i]], names);
        }

        NoteWriter.WriteNotes(page, notes);
        return (page.ToPage(), boxes.Length == 0 ? null : Box.Around(boxes));
    }

    private static void WriteDetails(PageBuilder page, int record, Road road, Dictionary<(string, string, string), int> names)
    {
        int length = Math.Max(1, (int)Costs.Tenths(road.LengthMetres));
        page.SetUInt16(record + CellPage.RoadLength, length);
        page.SetByte(record + CellPage.RoadPieceCount, road.Shape.Length - 1);
        page.SetByte(record + CellPage.RoadFlags, (int)road.Type | (road.Roundabout ? CellPage.RoundaboutFlag : 0)
            | (road.SlipRoad ? CellPage.SlipRoadFlag : 0) | (road.Tunnel ? CellPage.TunnelFlag : 0)
            | (ExtrasWriter.HasExtras(road) ? CellPage.ExtrasFlag : 0));
        page.SetByte(record + CellPage.RoadLanes,
            Math.Min(road.ForwardLanes, MaxLanes) | (Math.Min(road.BackwardLanes, MaxLanes) << 4));
        page.Mark(record + CellPage.RoadShape);
        WriteShape(page, road.Shape, length);

        // The link costs hold every obstacle; any beyond a byte's count are spread along the road instead of placed on it.
        Obstacle[] obstacles = [.. road.Obstacles.Take(byte.MaxValue)];
        page.SetByte(record + CellPage.RoadObstacleCount, obstacles.Length);
        foreach (Obstacle obstacle in obstacles)
        {
            page.AddByte((int)obstacle.Kind | (obstacle.IsStated ? CellPage.ObstacleStatedFlag : 0)
                | (obstacle.Forward ? CellPage.ObstacleForwardFlag : 0) | (obstacle.Backward
                    ? CellPage.ObstacleBackwardFlag
                    : 0));
            page.AddUInt16(Math.Min(length, Costs.Tenths(obstacle.OffsetMetres)));
            page.AddUInt16(Costs.Tenths(obstacle.DelaySeconds));
        }

        if (ExtrasWriter.HasExtras(road))
        {
            ExtrasWriter.Write(page, road);
        }

        if (names.TryAdd((road.Name, road.Ref, road.Destination), page.Position))
        {
            page.AddText(road.Name);
            page.AddText(road.Ref);
            page.AddText(road.Destination);
        }

        page.SetUInt16(record + CellPage.RoadName, names[(road.Name, road.Ref, road.Destination)]);
    }

    private static void WriteShape(PageBuilder page, Point[] shape, int length)
    {
        double cosine = Geo.CosineQ15(shape[0].LatitudeE6) / 32768.0;
        double[] along = new double[shape.Length];
        for (int i = 1; i < shape.Length; i++)
        {
            double north = shape[i].LatitudeE6 - shape[i - 1].LatitudeE6,
                east = (shape[i].LongitudeE6 - shape[i - 1].LongitudeE6) * cosine;
            along[i] = along[i - 1] + Math.Sqrt((north * north) + (east * east));
        }

        page.AddInt32(shape[0].LatitudeE6);
        page.AddInt32(shape[0].LongitudeE6);
        for (int i = 1; i < shape.Length; i++)
        {
            page.AddInt16(shape[i].LatitudeE6 - shape[i - 1].LatitudeE6);
            page.AddInt16(shape[i].LongitudeE6 - shape[i - 1].LongitudeE6);
            page.AddUInt16(along[^1] == 0 ? length : (int)Math.Round(along[i] / along[^1] * length));
        }
    }

    private void WriteRoads(PageBuilder page, int number, Cell cell)
    {
        int[] junctions = layout.Partition.Cells[number];
        page.Mark(CellPage.RoadsAt);
        foreach (int road in cell.Roads)
        {
            page.AddByte(layout.StateIn(number, _graph.FirstStateOf(road)));
            page.AddByte(_graph.StateCountOf(road));
            page.AddByte(Array.IndexOf(junctions, _roads[road].From) & CellPage.None);
            page.AddByte(Array.IndexOf(junctions, _roads[road].To) & CellPage.None);
            page.Skip(CellPage.RoadBytes - CellPage.RoadLength);
        }
    }

    private void WriteStates(PageBuilder page, int number, Cell cell)
    {
        page.Mark(CellPage.StatesAt);
        foreach (int state in cell.States)
        {
            int link = _graph.LinkOf[state];
            page.AddByte((Array.IndexOf(cell.Roads, link >> 1) << 1) | (link & 1));
            page.AddByte((int)_graph.Links.AccessOf(link) | (_graph.IsCopy(state) ? CellPage.CopyFlag : 0)
                | (layout.HeadCell(state) != number ? CellPage.ExitFlag : 0) | (layout.TailCell(state) != number
                    ? CellPage.EntryFlag
                    : 0));
            page.AddByte(_blueReach[state]);
            page.AddByte(_normalReach[state]);
        }
    }

    /// <summary>Returns the advice for each turn written.</summary>
    private IEnumerable<TurnAdvice> WriteTurns(PageBuilder page, int number, Cell cell)
    {
        List<(int From, int To, Turn Turn)> turns = [];
        for (int from = 0; from < cell.States.Length; from++)
        {
            foreach (Turn turn in layout.HeadCell(cell.States[from]) == number ? _graph.TurnsFrom(cell.States[from]) : [])
            {
                turns.Add((from, layout.StateIn(number, turn.Target), turn));
            }
        }

        void WriteTable(int field, List<(int State, int Other, byte Class)> sorted)
        {
            page.Mark(field);
            int first = page.Position + ((cell.States.Length + 1) * 2);
            for (int state = 0, before = 0; state <= cell.States.Length; state++)
            {
                while (before < sorted.Count && sorted[before].State < state)
                {
                    before++;
                }

                page.AddUInt16(first + (before * CellPage.TurnBytes));
            }

            sorted.ForEach(turn => page.Add([(byte)turn.Other, turn.Class]));
        }

        WriteTable(CellPage.TurnsOutAt, [.. turns.Select(turn => (turn.From, turn.To, turn.Turn.Class))]);
        WriteTable(CellPage.TurnsInAt, [.. turns.Select(turn => (turn.To, turn.From, turn.Turn.Class)).Order()]);
        page.Mark(CellPage.ManoeuvresAt);
        turns.ForEach(turn => page.AddByte(turn.Turn.Manoeuvre));
        return turns.Select(turn =>
            _adviser.For(_graph.LinkOf[cell.States[turn.From]], _graph.LinkOf[turn.Turn.Target], turn.Turn.Manoeuvre));
    }

    private void WriteGates(PageBuilder page, int number, Cell cell)
    {
        page.Mark(CellPage.GatesAt);
        foreach (int state in cell.Exits.Concat(cell.Entries))
        {
            int other = layout.OtherCell(number, state);
            page.AddByte(layout.StateIn(number, state));
            page.AddByte(layout.StateIn(other, state));
            page.AddInt32(other);
        }
    }

    private void WriteCosts(PageBuilder page, Cell cell)
    {
        int ownStates = cell.Roads.Take(cell.OwnRoads).Sum(_graph.StateCountOf);
        page.Mark(CellPage.CostsAt);
        foreach (ushort[] column in columns)
        {
            foreach (int shift in (ReadOnlySpan<int>)[0, 8])
            {
                for (int i = 0; i < cell.States.Length; i++)
                {
                    page.AddByte(i < ownStates ? (column[_graph.LinkOf[cell.States[i]]] >> shift) & 255 : 0);
                }
            }
        }
    }
}
