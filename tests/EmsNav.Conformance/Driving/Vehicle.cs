using EmsNav.Core.Geometry;
using EmsNav.Core.Wire;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Conformance.Driving;

/// <summary>A unit in a vehicle that drives in straight lines at 10 m/s, with a fix each second.</summary>
internal sealed class Vehicle
{
    private const int DecimetresPerSecond = 100;
    private const int Knots = 19;
    private const int TicksPerSecond = 2;

    private int _second;
    private int _latitudeE6;
    private int _longitudeE6;

    /// <summary>Boots the unit and gives it a first fix, at rest.</summary>
    public Vehicle(StandInCard card, int latitudeE6, int longitudeE6, IBuzzer? buzzer = null)
    {
        byte[] settings =
            Sentence.Bytes("version = 1\ncallsign = A101\nserver = https://fleet.invalid\nkey = " + new string('7', 64));
        card.Write(CardFiles.Settings, 0, settings, settings.Length);
        StandInBoard board = Board;
        var devices = new Devices(board, board, board, buzzer ?? board, board, card, board, board, board);
        Unit = new NavigationUnit(devices, Journal, NavigationUnit.EarliestDay);
        Move(latitudeE6, longitudeE6, 0, 0);
    }

    public StandInBoard Board { get; } = new();
    public Journal Journal { get; } = new();
    public NavigationUnit Unit { get; }

    /// <summary>Sets the target, and waits a second for the route.</summary>
    public void SendTo(int latitudeE6, int longitudeE6)
    {
        Unit.Workflow.Go(latitudeE6, longitudeE6, null, CrewStatus.Mobile);
        Move(_latitudeE6, _longitudeE6, 0, 0);
    }

    /// <summary>Stands for two seconds, after a press if one is given, and returns the text on the screen.</summary>
    public string Stand(Button press)
    {
        Board.Pressed = press;
        Move(_latitudeE6, _longitudeE6, 0, 0);
        Move(_latitudeE6, _longitudeE6, 0, 0);
        return Board.Shown;
    }

    public void DriveTo(int latitudeE6, int longitudeE6)
    {
        int north = latitudeE6 - _latitudeE6, east = longitudeE6 - _longitudeE6;
        int heading = Geo.Bearing(_latitudeE6, _longitudeE6, latitudeE6, longitudeE6);
        int decimetres = Geo.DistanceDecimetres(_latitudeE6, _longitudeE6, latitudeE6, longitudeE6);
        int seconds = (decimetres + (DecimetresPerSecond / 2)) / DecimetresPerSecond;
        for (int left = seconds - 1; left >= 0; left--)
        {
            Move(latitudeE6 - (north * left / seconds), longitudeE6 - (east * left / seconds), Knots, heading);
        }
    }

    private void Move(int latitudeE6, int longitudeE6, int knots, int headingDegrees)
    {
        _latitudeE6 = latitudeE6;
        _longitudeE6 = longitudeE6;
        Board.Received = Sentence.Bytes(Sentence.Rmc(_second++, latitudeE6, longitudeE6, knots, headingDegrees));
        for (int tick = 0; tick < TicksPerSecond; tick++)
        {
            // A search takes no time here. The work ahead of need gets one slice, as it would on a board.
            do
            {
                Unit.Tick();
            }
            while (Unit.RestMilliseconds == 0 && Unit.LastErrand != Errand.Preparation);
            Board.UptimeMilliseconds += 1000 / TicksPerSecond;
        }
    }
}
