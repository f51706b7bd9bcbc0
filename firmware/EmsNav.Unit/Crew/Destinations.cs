using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Nmea;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Tracking;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>The nearest hospitals or stations, put in order of travel time one search at a time while the list is up.</summary>
internal sealed class Destinations(MapStore maps, Locator locator, bool isCar, Words words, IUnitObserver? observer)
{
    /// <summary>So many, nearest in a straight line, are timed.</summary>
    private const int Capacity = 8;

    /// <summary>With fewer emergency hospitals than this, those of which the map says nothing are listed after them.</summary>
    private const int EnoughHospitals = 3;

    /// <summary>A list that hides guidance closes by itself when it has not been touched for this long.</summary>
    private const int UntouchedMilliseconds = 20_000;
    private const int Unreachable = int.MaxValue;
    private const int Unfinished = -1;

    private readonly Facility[] _places = new Facility[Capacity];
    private readonly int[] _seconds = new int[Capacity];
    private readonly Goal _goal = new();
    private readonly Route _route = new();
    private int _count;
    private int _timed;
    private int _selected;
    private long _touchedAt;

    /// <summary>The place whose search was last begun.</summary>
    private Facility? _timing;

    /// <summary>Once the crew has moved the mark it stays on its place. Until then it stays at the top.</summary>
    private bool _isMarkMoved;

    public bool IsOpen;
    public bool AreHospitals;

    /// <summary>The marked place as the crew last saw or moved it. The list may have been sorted further since.</summary>
    public Facility Selected = null!;

    /// <summary>Rises when sorting has put another place under the mark, so that a press meant for the last is dropped.</summary>
    public int MarkEdition;

    public bool IsTiming => IsOpen && _timed < _count;

    /// <summary>
    /// Opens the list of hospitals, or with null of stations, unless it is empty. There must be a map and a fix.
    /// </summary>
    public void Open(HospitalList? hospitals, long now)
    {
        AreHospitals = hospitals != null;
        _count = _timed = _selected = 0;
        _isMarkMoved = false;
        _timing = null;
        _touchedAt = now;
        try
        {
            if (hospitals == null)
            {
                Add(FacilityKind.AmbulanceStation);
            }
            else
            {
                AddHospitals(hospitals);
            }
        }
        catch (Exception error)
        {
            maps.Fail(error, now);
        }

        IsOpen = _count > 0;
    }

    public void CloseIfUntouched(long now) => IsOpen &= IsTiming || now - _touchedAt < UntouchedMilliseconds;

    public void SelectNext(long now)
    {
        _touchedAt = now;
        _selected = (_selected + 1) % _count;
        Selected = _places[_selected];
        _isMarkMoved = true;
    }

    /// <summary>Does a slice of timing one more place. Returns true once that has been moved to its rank.</summary>
    public bool TimeNext(bool blueLights, long now)
    {
        int from = _timed, to = from;
        _touchedAt = now;
        Facility place = _places[from];
        int seconds = SecondsTo(place, blueLights, now);
        if (seconds == Unfinished)
        {
            return false;
        }

        _timed++;
        for (; to > 0 && IsAfter(to - 1, place, seconds); to--)
        {
            _places[to] = _places[to - 1];
            _seconds[to] = _seconds[to - 1];
        }

        _places[to] = place;
        _seconds[to] = seconds;
        if (_isMarkMoved && _selected >= to && _selected <= from)
        {
            _selected = _selected == from ? to : _selected + 1;
        }

        return true;
    }

    public void Show(ScreenModel model)
    {
        model.RowCount = _count;
        model.SelectedRow = _selected;
        MarkEdition += Selected == _places[_selected] ? 0 : 1;
        Selected = _places[_selected];
        for (int i = 0; i < _count; i++)
        {
            ScreenRow row = model.Rows[i];
            row.Sign = _places[i].Kind switch
            {
                _ when _places[i].NotReceivingName != null => RowSign.Failed,
                FacilityKind.EmergencyHospital => RowSign.EmergencyHospital,
                FacilityKind.Hospital => RowSign.Hospital,
                _ => RowSign.Station,
            };
            row.Text = _places[i].NotReceivingName ?? _places[i].Name;
            row.Value = i < _timed && _seconds[i] == Unreachable ? words[Word.NoRoute] : null;
            row.Seconds = i < _timed && _seconds[i] != Unreachable ? _seconds[i] : ScreenModel.Unknown;
        }
    }

    private void AddHospitals(HospitalList hospitals)
    {
        if (hospitals.HasOwn)
        {
            _count = hospitals.FindNearest(locator.Fix.LatitudeE6, locator.Fix.LongitudeE6, _places);
        }
        else
        {
            Add(FacilityKind.EmergencyHospital);
            if (_count < EnoughHospitals)
            {
                Add(FacilityKind.Hospital);
            }
        }

        for (int i = 0; i < _count; i++)
        {
            Facility place = _places[i];
            if (hospitals.IsNotReceiving(place.LatitudeE6, place.LongitudeE6))
            {
                place.NotReceivingName = words.Fill(Word.NotReceivingRow, place.Name);
            }
        }
    }

    /// <summary>
    /// Whether a row belongs after a place of its kind: those that are receiving go first, and then the quicker.
    /// </summary>
    private bool IsAfter(int row, Facility place, int seconds)
    {
        bool isRowReceiving = _places[row].NotReceivingName == null, isReceiving = place.NotReceivingName == null;
        return _places[row].Kind == place.Kind && (isRowReceiving == isReceiving ? _seconds[row] > seconds : isReceiving);
    }

    private void Add(FacilityKind kind)
    {
        var nearest = new Facility[Capacity - _count];
        int found = Facility.FindNearest(maps.Map!.Graph, kind, locator.Fix.LatitudeE6, locator.Fix.LongitudeE6, nearest);
        for (int i = 0; i < found; i++)
        {
            _places[_count++] = nearest[i];
        }
    }

    private int SecondsTo(Facility place, bool blueLights, long now)
    {
        if (maps.Trouble != Trouble.None)
        {
            return Unreachable;
        }

        try
        {
            RoadMap map = maps.Map!;
            int slot = map.Graph.SlotAt(isCar, locator.UtcAt(now) / 1000);
            Layer layer = map.Graph.BandOf(map.LayerFor(blueLights, AreHospitals), slot);
            RouteTask task = map.Router.Task;
            if (place != _timing || !task.IsFinding(_route))
            {
                _timing = place;
                _goal.Set(place.LatitudeE6, place.LongitudeE6);
                task.Begin(layer, null, locator.Fix.LatitudeE6, locator.Fix.LongitudeE6, locator.HeadingAt(now), _goal, _route);
            }

            if (!task.Continue() || task.IsFinding(_route))
            {
                return Unfinished;
            }

            observer?.Searched();
            int tenths = layer.Eta.InSlot(_route.DurationTenths, slot);
            bool isAtRest = locator.Fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond;
            return task.Status == RouteStatus.Ok ? ((isAtRest ? layer.Eta.FromRest(tenths) : tenths) + 5) / 10 : Unreachable;
        }
        catch (Exception error)
        {
            maps.Fail(error, now);
            return Unreachable;
        }
    }
}
