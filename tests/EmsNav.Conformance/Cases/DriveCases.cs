using EmsNav.Conformance.Driving;
using EmsNav.Core.Graph;

namespace EmsNav.Conformance.Cases;

/// <summary>The whole unit, from NMEA bytes to the screen and the card.</summary>
internal static class DriveCases
{
    public static void A_drive_is_guided_shown_and_recorded(Town town)
    {
        Vehicle vehicle = SetOff(town, 900, 0);
        Drive(vehicle, [620, 0]);
        Check.That(vehicle.Board.Shown.Contains("Glyndŵr"), "the screen names the exit, but shows: " + vehicle.Board.Shown);
        Drive(vehicle, [680, 0, 700, 20, 720, 0, 900, 0]);

        Check.Equal("route;exit 2 Ffordd Glyndŵr;arrived;", vehicle.Journal.Events, "events");
        Check.That(vehicle.Board.Tunes > 0, "the buzzer sounded");

        // Where it stood when switched on, then every 15 s. 19 knots is 20 mph to the nearest 5.
        Check.Equal("0 0 -1;15 894 90;30 894 90;45 894 90;0 894 90;15 894 90;", vehicle.Journal.Records, "AVLS records");
        Check.Equal(6 + 1, vehicle.Unit.Uplink.Backlog, "those records and the crew's status, waiting on the card");
    }

    public static void A_missed_turn_is_followed_by_a_new_route(Town town)
    {
        Vehicle vehicle = SetOff(town, 700, 150);
        Drive(vehicle, [680, 0, 700, 20, 720, 0, 1000, 0, 720, 0, 700, -20, 680, 0, 700, 20, 700, 150]);

        // It passes its exit and is told to go round again, but leaves to the east, turns at the dead end, and comes back.
        Check.Equal(
            "route;exit 1 Hill Road;deviated;reroute;Hill Road;deviated;reroute;Ffordd Glyndŵr;exit 3 Hill Road;arrived;",
            vehicle.Journal.Events, "events");
    }

    private static Vehicle SetOff(Town town, int toEast, int toNorth)
    {
        var vehicle = new Vehicle(new StandInCard(new MemoryGraph(town.Bytes)), Town.LatitudeE6(0), Town.LongitudeE6(50));
        vehicle.SendTo(Town.LatitudeE6(toNorth), Town.LongitudeE6(toEast));
        return vehicle;
    }

    private static void Drive(Vehicle vehicle, int[] eastsAndNorths)
    {
        for (int i = 0; i < eastsAndNorths.Length; i += 2)
        {
            vehicle.DriveTo(Town.LatitudeE6(eastsAndNorths[i + 1]), Town.LongitudeE6(eastsAndNorths[i]));
        }
    }
}
