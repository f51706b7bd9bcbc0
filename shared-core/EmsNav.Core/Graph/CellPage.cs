using System;

namespace EmsNav.Core.Graph;

/// <summary>
/// The layout of a cell page: a few dozen roads with their shapes, names, costs and turns.
/// The search moves between states. A state is a link, or a copy of one that remembers the way in because a turn ban
/// depends on it. A road to another cell is whole in one of the two; the other holds a stub of no length. Where the
/// two meet is a gate: an exit of one cell and an entry of the other.
/// </summary>
internal static class CellPage
{
    public const int MaxStates = 255;

    /// <summary>As a state or junction number: none, or in another cell.</summary>
    public const int None = 255;

    // The header, after the fields of BoxPage: four counts, then the 16-bit positions of the tables.
    public const int StateCountAt = 12;
    public const int ExitCountAt = 13;
    public const int EntryCountAt = 14;

    /// <summary>How many layers, from the first, have hub pages. None has in version 1.</summary>
    public const int HubLayerCountAt = 15;
    public const int RoadsAt = 16;
    public const int StatesAt = 18;
    public const int TurnsOutAt = 20;
    public const int TurnsInAt = 22;
    public const int ManoeuvresAt = 24;
    public const int GatesAt = 26;
    public const int LayersAt = 28;
    public const int CostsAt = 30;

    // A road. Stubs come after the roads that have a box.
    public const int RoadBytes = 14;
    public const int RoadFirstState = 0;
    public const int RoadStateCount = 1;
    public const int RoadFromJunction = 2;
    public const int RoadToJunction = 3;
    public const int RoadLength = 4;
    public const int RoadShape = 6;
    public const int RoadPieceCount = 8;
    public const int RoadObstacleCount = 9;
    public const int RoadFlags = 10;
    public const int RoadLanes = 11;
    public const int RoadName = 12;

    public const int RoadTypeMask = 15;
    public const int RoundaboutFlag = 16;
    public const int SlipRoadFlag = 32;
    public const int TunnelFlag = 64;

    /// <summary>The road has <see cref="RoadExtras"/>.</summary>
    public const int ExtrasFlag = 128;

    // A shape is its first point, then for each piece the steps north and east and the decimetres so far; then the obstacles.
    public const int ShapeStartBytes = 8;
    public const int PieceBytes = 6;
    public const int ObstacleBytes = 5;
    public const int ObstacleKindMask = 15;
    public const int ObstacleForwardFlag = 16;
    public const int ObstacleBackwardFlag = 32;

    /// <summary>The delay is a service's own figure, so a metric charges at least what it does for any other such.</summary>
    public const int ObstacleStatedFlag = 64;

    // A state: its link (road * 2, plus 1 if backward), flags (Access in the low bits), and a reach byte for each Access.
    public const int StateBytes = 4;
    public const int StateFlags = 1;
    public const int CopyFlag = 4;
    public const int ExitFlag = 8;
    public const int EntryFlag = 16;

    /// <summary>A gate: its state here, its state in the other cell, that cell's address. Exits come before entries.</summary>
    public const int GateBytes = 6;

    /// <summary>A region page's address, and the 16-bit place of this cell's first gate among that page's.</summary>
    public const int RegionBytes = 6;

    /// <summary>
    /// For each layer: its outward region, its inward one, then its crossing page's address and the cell's number there.
    /// </summary>
    public const int LayerBytes = 17;
    public const int CrossingsOfLayer = 2 * RegionBytes;

    /// <summary>The addresses of a layer's outward and inward hub pages, each 0 for none.</summary>
    public const int HubLayerBytes = 8;

    /// <summary>A turn: the state at its other end, and its <see cref="TurnClass"/>.</summary>
    public const int TurnBytes = 2;

    /// <summary>The name, ref and signposted destination are each a length byte and at most this much UTF-8.</summary>
    public const int MaxNameBytes = 80;

    /// <summary>The position of a state's record.</summary>
    public static int State(byte[] page, int state) => (page[StatesAt] | (page[StatesAt + 1] << 8)) + (state * StateBytes);

    /// <summary>The position of a road's record.</summary>
    public static int Road(byte[] page, int road) => (page[RoadsAt] | (page[RoadsAt + 1] << 8)) + (road * RoadBytes);

    /// <summary>The state of a link that is no copy, or <see cref="None"/> if nobody may drive the road that way.</summary>
    public static int StateOfLink(byte[] page, int link)
    {
        int road = Road(page, link >> 1);
        for (int state = page[road + RoadFirstState], end = state + page[road + RoadStateCount]; state < end; state++)
        {
            if (page[State(page, state)] == link)
            {
                return state;
            }
        }

        return None;
    }

    /// <summary>A state's value in one of the cell's columns. A column is all the low bytes, then all the high ones.</summary>
    public static int Column(byte[] page, int column, int state)
    {
        int states = page[StateCountAt];
        int at = (page[CostsAt] | (page[CostsAt + 1] << 8)) + (column * 2 * states) + state;
        return page[at] | (page[at + states] << 8);
    }

    /// <summary>The position of the gate that a state leaves or enters by. The state must have one.</summary>
    public static int Gate(byte[] page, int state)
    {
        int at = page[GatesAt] | (page[GatesAt + 1] << 8);
        while (page[at] != state)
        {
            at += GateBytes;
        }

        return at;
    }

    /// <summary>The state of one of the cell's exits, or of its entries.</summary>
    public static int GateState(byte[] page, bool isEntry, int gate) =>
        page[(page[GatesAt] | (page[GatesAt + 1] << 8)) + ((isEntry ? gate + page[ExitCountAt] : gate) * GateBytes)];

    /// <summary>The position of a layer's record.</summary>
    public static int LayerRecord(byte[] page, int layer) => (page[LayersAt] | (page[LayersAt + 1] << 8)) + (layer * LayerBytes);

    /// <summary>The position of a hub page's address. They lie just before the costs, the first layer's last.</summary>
    public static int HubPageField(byte[] page, int layer, bool inward) =>
        Pages.UInt16(page, CostsAt) - ((layer + 1) * HubLayerBytes) + (inward ? sizeof(int) : 0);

    public static int GateCell(byte[] page, int gateAt) => BitConverter.ToInt32(page, gateAt + 2);

    /// <summary>
    /// The position of a state's first turn, out or in by the table named. Its turns end where the next state's start.
    /// </summary>
    public static int FirstTurn(byte[] page, int table, int state)
    {
        int at = (page[table] | (page[table + 1] << 8)) + (state * 2);
        return page[at] | (page[at + 1] << 8);
    }

    /// <summary>
    /// The position of a road's first obstacle: kind and directions, decimetres along the road, tenths of a second.
    /// </summary>
    public static int FirstObstacle(byte[] page, int roadAt) =>
        Pages.UInt16(page, roadAt + RoadShape) + ShapeStartBytes + (page[roadAt + RoadPieceCount] * PieceBytes);
}
