using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;

namespace EmsNav.Unit.Checks;

/// <summary>
/// Times real routes on the card's graph, one a tick, from two coordinates to the first instruction. The places depend only on
/// the graph, and the file that it writes can be given to <c>emsnav bench --pairs</c> for the modelled times of the same routes.
/// </summary>
internal sealed class SelfTest(Devices devices, MapStore maps, long bootMilliseconds, IUnitObserver? observer)
{
    public const string FileName = "selftest.csv";
    public const int RouteCount = 21;

    // The targets for a London-size graph.
    private const int MedianLimitMilliseconds = 1000;
    private const int SlowestLimitMilliseconds = 2500;
    private const int BootLimitMilliseconds = 1000;

    private readonly int[] _placesE6 = new int[RouteCount * 4];
    private readonly int[] _sortedMilliseconds = new int[RouteCount];
    private readonly Route _route = new();
    private string _table = "from_lat,from_lon,to_lat,to_lon,found,milliseconds\r\n";
    private int _done;
    private int _seed = 1;
    private bool _isSaved;
    private Trouble _trouble;

    public bool IsRunning => _done < RouteCount && _trouble == Trouble.None;

    /// <summary>Times one more route, and saves the results after the last. Never throws.</summary>
    public void Step()
    {
        _trouble = maps.Trouble;
        try
        {
            if (_trouble == Trouble.None)
            {
                TimeNext(maps.Map!);
            }
        }
        catch (Exception error)
        {
            maps.Fail(error, devices.Clock.UptimeMilliseconds);
            _trouble = maps.Trouble;
        }

        _isSaved = _done == RouteCount && Save();
    }

    public void Show(ScreenModel model)
    {
        model.RowCount = 0;
        model.SelectedRow = -1;
        model.Message = devices.Words.Of(_trouble);
        AddTime(model, "Boot", (int)bootMilliseconds, BootLimitMilliseconds);
        AddRow(model, "Routes", _done.ToString() + " of " + RouteCount.ToString(), IsRunning, _done == RouteCount);
        if (_done == RouteCount)
        {
            AddTime(model, "Median route", _sortedMilliseconds[RouteCount / 2], MedianLimitMilliseconds);
            AddTime(model, "Slowest route", _sortedMilliseconds[RouteCount - 1], SlowestLimitMilliseconds);
            AddRow(model, FileName, _isSaved ? "saved" : "not saved", false, _isSaved);
        }

        AddRow(model, "GPS", model.NoGps ? "no fix yet" : "fix", model.NoGps, true);
        AddRow(model, "Blue lights", model.BlueLights ? "on" : "off", true, true);
    }

    private static void AddTime(ScreenModel model, string text, int milliseconds, int limit) =>
        AddRow(model, text, milliseconds.ToString() + " ms", false, milliseconds <= limit);

    private static void AddRow(ScreenModel model, string text, string value, bool isUndecided, bool hasPassed)
    {
        ScreenRow row = model.Rows[model.RowCount++];
        row.Sign = isUndecided ? RowSign.None : hasPassed ? RowSign.Passed : RowSign.Failed;
        row.Text = text;
        row.Value = value;
    }

    private static string Degrees(int angleE6)
    {
        int size = angleE6 < 0 ? -angleE6 : angleE6;
        return (angleE6 < 0 ? "-" : "") + (size / 1_000_000).ToString() + "." + (size % 1_000_000).ToString("D6") + ",";
    }

    private void TimeNext(RoadMap map)
    {
        int[] places = _placesE6;

        // All are picked first, so that picking a place does not leave its pages in the cache.
        for (int i = 0; _done == 0 && i < places.Length; i += 2)
        {
            Pick(map.Graph, i);
        }

        int at = _done * 4;
        var cursor = new InstructionCursor(map.Graph, withNewNames: false);
        var instruction = new Instruction();
        long began = devices.Clock.UptimeMilliseconds;
        bool isFound = RouteStatus.Ok == map.Router.Find(
            map.Graph.DefaultLayer, places[at], places[at + 1], Router.NoHeading, places[at + 2], places[at + 3], _route);
        if (isFound)
        {
            cursor.Start(_route);
            cursor.MoveNext(instruction);
            cursor.MoveNext(instruction);
        }

        observer?.Searched();
        int milliseconds = (int)(devices.Clock.UptimeMilliseconds - began);
        _table += Degrees(places[at]) + Degrees(places[at + 1]) + Degrees(places[at + 2]) + Degrees(places[at + 3])
            + (isFound ? "yes," : "no,") + milliseconds.ToString() + "\r\n";
        int rank = _done++;
        for (; rank > 0 && _sortedMilliseconds[rank - 1] > milliseconds; rank--)
        {
            _sortedMilliseconds[rank] = _sortedMilliseconds[rank - 1];
        }

        _sortedMilliseconds[rank] = milliseconds;
    }

    /// <summary>Goes down the index at random to a road, and takes its first point.</summary>
    private void Pick(RoadGraph graph, int at)
    {
        byte[] page = graph.Cache.Get(graph.IndexRoot);
        while (page[BoxPage.HeightAt] > 0)
        {
            int count = page[BoxPage.CountAt];
            page = graph.Cache.Get(BitConverter.ToInt32(page, BoxPage.BoxesAt + ((count + Below(count)) * BoxPage.BoxBytes)));
        }

        int shape = Pages.UInt16(page, CellPage.Road(page, Below(page[BoxPage.CountAt])) + CellPage.RoadShape);
        _placesE6[at] = BitConverter.ToInt32(page, shape);
        _placesE6[at + 1] = BitConverter.ToInt32(page, shape + 4);
    }

    private int Below(int limit)
    {
        _seed = (int)((long)_seed * 48_271 % int.MaxValue);
        return limit == 0 ? 0 : _seed % limit;
    }

    private bool Save()
    {
        char[] text = _table.ToCharArray();
        byte[] bytes = new byte[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            bytes[i] = (byte)text[i];
        }

        try
        {
            devices.Card.Delete(FileName);
            devices.Card.Write(FileName, 0, bytes, bytes.Length);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
