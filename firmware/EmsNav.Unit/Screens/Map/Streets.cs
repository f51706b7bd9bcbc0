using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens.Map;

/// <summary>
/// The streets around the vehicle. It keeps the nearest cells ready to draw, and loads those ahead before they come into view.
/// </summary>
internal sealed class Streets
{
    private const int MaxCells = 20;

    /// <summary>
    /// In E6 of latitude: how far beyond the view cells are loaded (130 m), and how far it moves between searches (65 m).
    /// </summary>
    private const int MarginE6 = 1200;
    private const int MoveE6 = 600;

    private const int MinLoadSteps = 4000;

    /// <summary>The dearest single piece of loading: a page and the longest road. None starts with less than this left.</summary>
    private const int MaxPieceSteps = 8000;

    private readonly ICanvas _canvas;
    private readonly StepBudget _budget;
    private readonly CellFinder _finder = new(MaxCells);

    /// <summary>Those in use come first, nearest first.</summary>
    private readonly CellStreets[] _cells = new CellStreets[MaxCells];
    private RoadGraph? _graph;
    private int _count;

    /// <summary>How many of the cells found have their place in the list.</summary>
    private int _placed;

    /// <summary>The pass that loading has reached, and how many cells have finished it.</summary>
    private int _pass;
    private int _loaded;
    private int _latitudeE6;
    private int _longitudeE6;
    private int _radiusE6;

    /// <summary>What drawing has cost since the last load.</summary>
    private int _drawSteps;

    public Streets(ICanvas canvas, StepBudget budget)
    {
        _canvas = canvas;
        _budget = budget;
        for (int i = 0; i < MaxCells; i++)
        {
            _cells[i] = new CellStreets();
        }
    }

    /// <summary>Whether the nearest cells' public roads are ready, so that more could be taken on.</summary>
    public bool IsKeepingUp => _pass > 0 || _loaded * 2 > _count;

    /// <summary>
    /// Does a slice of the searching and loading: a little always, and more if drawing is likely to leave time.
    /// </summary>
    public void Load(RoadGraph? graph, Viewport view, bool withService)
    {
        if (graph != _graph)
        {
            _graph = graph;
            _count = 0;
            _radiusE6 = 0;
            foreach (CellStreets cell in _cells)
            {
                cell.Assign(0);
            }

            _budget.Left -= MaxCells * 100;
        }

        // Leave what drawing cost last time and some more, for a view that has turned.
        int left = _budget.Left, floor = _drawSteps + (left / 10);
        floor = floor < left - MinLoadSteps ? floor : left - MinLoadSteps;
        _drawSteps = 0;
        if (graph == null)
        {
            return;
        }

        try
        {
            Search(graph, view);
            while (_budget.Left > floor && _budget.Left > MaxPieceSteps && _budget.HasCardTime
                && Step(graph, floor, withService ? 2 : 1))
            {
                _budget.Left -= 200;
            }
        }
        catch (Exception)
        {
            // A page that cannot be read is left off the map. If the route needs it too, guidance reports it.
            _budget.Left -= StepBudget.Page;
        }
    }

    /// <summary>Draws the public roads or the service roads, nearest cells first, until the budget runs out.</summary>
    public void Draw(Viewport view, bool isService)
    {
        StepBudget budget = _budget;
        int before = budget.Left;
        for (int i = 0; i < _count && budget.Left > 0; i++)
        {
            _cells[i].Draw(_canvas, view, isService, budget);
        }

        // Service roads give way to public ones that have yet to be loaded.
        _drawSteps += isService && _pass == 0 ? 0 : before - budget.Left;
    }

    /// <summary>Starts a new search once the view has moved or grown.</summary>
    private void Search(RoadGraph graph, Viewport view)
    {
        int latitude = (view.SouthE6 + view.NorthE6) >> 1, longitude = (view.WestE6 + view.EastE6) >> 1;
        int radius = ((view.NorthE6 - view.SouthE6) >> 1) + MarginE6;
        int east = (int)(((long)(longitude - _longitudeE6) * view.CosineQ15) >> 15);
        bool isBusy = _finder.IsSearching || _placed < _finder.Count;
        if (_radiusE6 == 0 || (!isBusy && Geo.Hypotenuse(east, latitude - _latitudeE6) + radius - _radiusE6 > MoveE6))
        {
            _latitudeE6 = latitude;
            _longitudeE6 = longitude;
            _radiusE6 = radius;
            _placed = 0;
            _pass = 0;
            _loaded = 0;
            _finder.Start(graph, latitude, longitude, radius, (radius << 15) / view.CosineQ15);
        }
    }

    /// <summary>Does the next piece of work; false if there is none.</summary>
    private bool Step(RoadGraph graph, int floor, int passes)
    {
        if (_finder.IsSearching)
        {
            _finder.Step(graph, _budget, floor);
        }
        else if (_placed < _finder.Count)
        {
            Place();
        }
        else if (_pass >= passes)
        {
            return false;
        }
        else if (_loaded == _placed)
        {
            _pass++;
            _loaded = 0;
        }
        else if (_cells[_loaded].Passes > _pass)
        {
            _loaded++;
        }
        else
        {
            _cells[_loaded].Load(graph, _budget, floor);
        }

        return true;
    }

    /// <summary>
    /// Moves the next cell found to its place in the list, taking the buffer of the last in the list if it has none.
    /// </summary>
    private void Place()
    {
        CellStreets[] cells = _cells;
        int address = _finder.Cells[_placed], at = _placed;
        while (at < MaxCells - 1 && cells[at].Address != address)
        {
            at++;
        }

        CellStreets cell = cells[at];
        if (cell.Address != address)
        {
            cell.Assign(address);
        }

        _budget.Left -= 200 + ((at - _placed) * 50);
        _count += at >= _count ? 1 : 0;
        for (; at > _placed; at--)
        {
            cells[at] = cells[at - 1];
        }

        cells[_placed++] = cell;
        _count = _placed == _finder.Count ? _placed : _count;
    }
}
