using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens.Map;

/// <summary>The streets around the vehicle. It keeps the nearest cells ready to draw, and loads those ahead before they come into view.</summary>
internal sealed class Streets
{
    private const int MaxCells = 20;

    /// <summary>In E6 of latitude: how far beyond the view cells are loaded (130 m), and how far it moves between searches (55 m).</summary>
    private const int MarginE6 = 1200;
    private const int MoveE6 = 500;

    private const int MinLoadSteps = 5000;

    private readonly ICanvas _canvas;
    private readonly StepBudget _budget;
    private readonly CellFinder _finder = new(MaxCells);

    /// <summary>Those in use come first, nearest first.</summary>
    private readonly CellStreets[] _cells = new CellStreets[MaxCells];
    private RoadGraph? _graph;
    private int _count;

    /// <summary>How many of the cells found have their place in the list, and how many of those are loaded.</summary>
    private int _placed;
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

    /// <summary>Whether every street in view is ready.</summary>
    public bool IsLoaded { get; private set; }

    /// <summary>Does a slice of the searching and loading: a little always, and more if drawing is likely to leave time.</summary>
    public void Load(RoadGraph? graph, Viewport view)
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

        int left = _budget.Left;
        int floor = _drawSteps > left * 2 / 5 ? _drawSteps : left * 2 / 5;
        floor = floor < left - MinLoadSteps ? floor : left - MinLoadSteps;
        _drawSteps = 0;
        IsLoaded = true;
        if (graph == null)
        {
            return;
        }

        try
        {
            Search(graph, view);
            while (_budget.Left > floor && _budget.Left > MinLoadSteps && Step(graph, floor))
            {
                _budget.Left -= 150;
            }
        }
        catch (Exception)
        {
            // A page that cannot be read is left off the map. If the route needs it too, guidance reports it.
            IsLoaded = false;
        }
    }

    public void Draw(Viewport view, StreetRank rank)
    {
        int before = _budget.Left;
        for (int i = 0; i < _count && _budget.Left > 0; i++)
        {
            CellStreets cell = _cells[i];
            if (rank == StreetRank.Main)
            {
                cell.Aim(view, _budget);
                IsLoaded &= cell.IsLoaded || !cell.IsInView;
            }

            _budget.Left -= 90;
            if (cell.IsInView)
            {
                cell.Draw(_canvas, view, rank, _budget);
            }
        }

        // Service roads give way to loading.
        _drawSteps += rank == StreetRank.Service ? 0 : before - _budget.Left;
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
            _loaded = 0;
            _finder.Start(graph, latitude, longitude, radius, (radius << 15) / view.CosineQ15);
        }
    }

    /// <summary>Does the next piece of work; false if there is none.</summary>
    private bool Step(RoadGraph graph, int floor)
    {
        if (_finder.IsSearching)
        {
            _finder.Step(graph, _budget);
        }
        else if (_placed < _finder.Count)
        {
            Place();
        }
        else if (_loaded == _placed)
        {
            return false;
        }
        else if (_cells[_loaded].IsLoaded)
        {
            _loaded++;
        }
        else
        {
            _cells[_loaded].Load(graph, _budget, floor);
        }

        return true;
    }

    /// <summary>Moves the next cell found to its place in the list, taking the buffer of the last in the list if it has none.</summary>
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
