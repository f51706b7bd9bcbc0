using System;
using EmsNav.Core.Graph;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Checks;

/// <summary>
/// Times routes and then the board itself, one thing a tick, and asks whether the colours and the sound are right. The file that
/// it writes can be given to <c>emsnav bench</c> both as its pairs and as its board.
/// </summary>
internal sealed class SelfTest(Devices devices, MapStore maps, long bootMilliseconds, IUnitObserver? observer)
{
    public const string FileName = "selftest.csv";
    public const string FormatVersion = "2";

    /// <summary>Version 1 had the first six. Every row repeats the rest, so the file is still a plain table.</summary>
    public const string Header = "from_lat,from_lon,to_lat,to_lon,found,milliseconds,version,"
        + "steps_per_second,sector_us,seek_us,seek_us_per_mb,frame_us,collection_ms,colours,sound";

    // The targets for a London-size graph.
    private const int MedianLimitMilliseconds = 1000;
    private const int SlowestLimitMilliseconds = 2500;
    private const int BootLimitMilliseconds = 1000;

    private readonly TestRoutes _routes = new(devices.Clock, observer);
    private readonly BoardTimer _board = new(devices, maps);
    private readonly Words _words = devices.Words;
    private ScreenModel _model = null!;
    private SelfTestPage _page;
    private RowSign _colours;
    private RowSign _sound;
    private int _measured;
    private bool _isSaved;
    private Trouble _trouble;

    public bool IsRunning => !IsDone && _trouble == Trouble.None;

    private bool IsDone => _measured == BoardTimer.FigureCount;

    /// <summary>Times one more thing, and saves the results after the last. Never throws.</summary>
    public void Step()
    {
        _trouble = maps.Trouble;
        try
        {
            if (_trouble != Trouble.None)
            {
                return;
            }

            if (_routes.Done < TestRoutes.RouteCount)
            {
                _routes.TimeNext(maps.Map!);
            }
            else
            {
                _board.Measure(_measured);
                _measured++;
            }
        }
        catch (Exception error)
        {
            maps.Fail(error, devices.Clock.UptimeMilliseconds);
            _trouble = maps.Trouble;
        }

        _isSaved = IsDone && Save();
    }

    /// <summary>Yes is never on the button that turns the page, so pressing that again and again passes nothing.</summary>
    public void Assign(Buttons buttons)
    {
        bool isAsking = _page is SelfTestPage.Colours or SelfTestPage.Sound;
        buttons.Set(
            CrewAction.CloseSelfTest,
            isAsking ? CrewAction.PassCheck : CrewAction.None,
            isAsking ? CrewAction.FailCheck : CrewAction.NextCheck);
    }

    /// <summary>Takes any answer and turns the page, if the action is one of the self-test's.</summary>
    public void Do(CrewAction action)
    {
        if (action is not (CrewAction.NextCheck or CrewAction.PassCheck or CrewAction.FailCheck))
        {
            return;
        }

        RowSign answer = action == CrewAction.PassCheck ? RowSign.Passed : RowSign.Failed;
        switch (_page++)
        {
            case SelfTestPage.Colours:
                _colours = answer;
                PlayTones();
                break;
            case SelfTestPage.Sound:
                _sound = answer;
                _isSaved = IsDone && Save();
                break;
            case SelfTestPage.Board:
                _page = SelfTestPage.Routes;
                break;
        }
    }

    public void Show(ScreenModel model)
    {
        _model = model;
        model.RowCount = 0;
        model.SelectedRow = -1;
        model.Message = _words.Of(_trouble);
        switch (_page)
        {
            case SelfTestPage.Routes:
                ShowRoutes();
                break;
            case SelfTestPage.Colours:
                model.Title = _words[Word.AskColours];
                int[] colours = [Colour.Alarm, Colour.Caution, Colour.Good, Colour.Route, Colour.FaintInk];
                for (int i = 0; i < colours.Length; i++)
                {
                    Add(Word.ColourNames + i, "", RowSign.Swatch).Colour = colours[i];
                }

                break;
            case SelfTestPage.Sound:
                model.Title = _words[devices.Speaker == null ? Word.AskTone : Word.AskTwoTones];
                break;
            default:
                ShowBoard();
                break;
        }
    }

    private static string TextOf(RowSign answer) => answer == RowSign.None ? "" : answer == RowSign.Passed ? "yes" : "no";

    private void ShowRoutes()
    {
        int[] times = _routes.SortedMilliseconds;
        AddTime(Word.Boot, (int)bootMilliseconds, BootLimitMilliseconds);
        Add(Word.Routes, _routes.Done.ToString() + "/" + TestRoutes.RouteCount.ToString(),
            IsRunning ? RowSign.None : IsDone ? RowSign.Passed : RowSign.Failed);
        if (IsDone)
        {
            AddTime(Word.MedianRoute, times[TestRoutes.RouteCount / 2], MedianLimitMilliseconds);
            AddTime(Word.SlowestRoute, times[TestRoutes.RouteCount - 1], SlowestLimitMilliseconds);
            Add(Word.ResultsFile, _words[_isSaved ? Word.Saved : Word.NotSaved], _isSaved ? RowSign.Passed : RowSign.Failed);
        }

        Add(Word.Gps, _words[_model.NoGps ? Word.NoFixYet : Word.HasFix], _model.NoGps ? RowSign.None : RowSign.Passed);
        Add(Word.BlueLights, _words[_model.BlueLights ? Word.LightsOn : Word.LightsOff], RowSign.None);
    }

    private void ShowBoard()
    {
        int[] figures = _board.Figures;
        int sector = figures[BoardTimer.SectorMicroseconds];
        Add(Word.ColoursChecked, "", _colours);
        Add(Word.SoundChecked, "", _sound);
        AddFigure(Word.StepsPerSecond, figures[BoardTimer.StepsPerSecond], "");
        AddFigure(Word.CardSpeed, sector == 0 ? 0 : Pages.SectorBytes * 1000 / sector, " kB/s");
        AddFigure(Word.FrameTime, figures[BoardTimer.FrameMicroseconds] / 1000, " ms");
        AddFigure(Word.CollectionPause, figures[BoardTimer.CollectionMilliseconds], " ms");
    }

    private void AddFigure(int word, int figure, string unit) =>
        Add(word, figure == 0 ? "-" : figure.ToString() + unit, RowSign.None);

    private void AddTime(int word, int milliseconds, int limit) =>
        Add(word, milliseconds.ToString() + " ms", milliseconds <= limit ? RowSign.Passed : RowSign.Failed);

    private ScreenRow Add(int word, string value, RowSign sign)
    {
        ScreenRow row = _model.Rows[_model.RowCount++];
        row.Sign = sign;
        row.Text = _words[word];
        row.Value = value;
        return row;
    }

    /// <summary>Half a second of 500 Hz from any speaker, with no need of a voice, and then the buzzer's high note.</summary>
    private void PlayTones()
    {
        const int WaveBytes = 64;
        const int PieceBytes = 512;
        if (devices.Speaker is ISpeaker speaker)
        {
            byte[] piece = new byte[PieceBytes];
            for (int i = 1; i < PieceBytes; i += 2)
            {
                piece[i] = (byte)(i % WaveBytes < WaveBytes / 2 ? 0x20 : 0xE0);
            }

            for (int i = 0; i < 32 && speaker.RoomBytes >= PieceBytes; i++)
            {
                speaker.Write(piece, PieceBytes);
            }
        }

        devices.Buzzer.Play([0, 800, 2093, 500]);
    }

    private bool Save()
    {
        string shared = "," + FormatVersion + ",";
        foreach (int figure in _board.Figures)
        {
            shared += (figure == 0 ? "" : figure.ToString()) + ",";
        }

        shared += TextOf(_colours) + "," + TextOf(_sound) + "\r\n";
        string table = Header + "\r\n";
        foreach (string row in _routes.Rows)
        {
            table += row + shared;
        }

        char[] text = table.ToCharArray();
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
