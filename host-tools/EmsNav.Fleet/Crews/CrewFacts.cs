using System.ComponentModel;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Units;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Crews;

/// <summary>What a unit's firmware can do beyond taking jobs. Firmware 0.1.0 can do none of it.</summary>
internal enum UnitAbility { Availability, Emergency, Messages, Hospitals, Categories, Corrections }

/// <summary>The hospital, station or standby point that a unit has set off for.</summary>
internal sealed record Destination(
    bool IsHospital, [property: Description("Null if it is not in the server's list.")] long? HospitalId,
    [property: Description("The hospital's name, or empty.")] string Name, double Lat, double Lon,
    [property: Description("The unit's own ETA, as its crew is shown it.")] DateTime? EtaAt, DateTime? ArrivedAt);

/// <summary>What dispatch is told of crews apart from their jobs, read once for any number of units.</summary>
internal sealed class CrewFacts(SqliteConnection db)
{
    /// <summary>For each set of the bits of <see cref="Ability"/>, which are in the same order.</summary>
    private static readonly UnitAbility[][] AbilitySets =
    [
        .. Enumerable.Range(0, 1 << Enum.GetValues<UnitAbility>().Length)
            .Select(bits => Enum.GetValues<UnitAbility>().Where(ability => ((bits >> (int)ability) & 1) != 0).ToArray()),
    ];

    private readonly Dictionary<long, SetAvailability> _unavailable = Availabilities.Unavailable(db);
    private readonly Dictionary<string, long> _emergencies =
        Emergency.Open(db).ToDictionary(open => open.Callsign, open => open.Id);

    private Hospital[] Hospitals => field ??= Hospital.All(db);

    public UnitView AddTo(UnitView view, FleetUnit unit, Contact? contact)
    {
        SetAvailability? set = _unavailable.GetValueOrDefault(unit.Id);
        return view with
        {
            Status = (view.Status, set?.Availability) switch
            {
                (not (UnitStatus.Free or UnitStatus.NeverSeen), _) or (_, null) => view.Status,
                (_, Availability.OnBreak) => UnitStatus.OnBreak,
                (_, Availability.OffDuty) => UnitStatus.OffDuty,
                _ => UnitStatus.OutOfService,
            },
            Availability = set?.Availability ?? Availability.Available,
            AvailabilitySince = Times.At(set?.SinceMs),
            AvailabilitySetBy = set?.SetBy,
            Abilities = AbilitySets[(int)(contact?.State.Abilities ?? 0) & (AbilitySets.Length - 1)],
            Destination = contact is { State.Current.HasDestination: true } ? DestinationOf(contact, view.Status) : null,
            EmergencyId = _emergencies.TryGetValue(unit.CallSign, out long emergency) ? emergency : null,
        };
    }

    /// <summary>Null if a dispatcher has corrected the status, and the unit has yet to hear.</summary>
    private Destination? DestinationOf(Contact contact, UnitStatus status)
    {
        JobProgress trip = contact.State.Current;
        bool isHospital = trip.Status == CrewStatus.ToHospital;
        if (isHospital && trip.Id > 0 && status is not (UnitStatus.ToHospital or UnitStatus.Assigned))
        {
            return null;
        }

        var place = new Point(trip.DestinationLatitudeE6, trip.DestinationLongitudeE6);
        Hospital? hospital = isHospital ? Hospital.At(Hospitals, place) : null;
        bool hasArrived = trip.ArrivedMilliseconds != 0;
        return new Destination(
            isHospital, hospital?.Id, hospital?.Name ?? "", place.LatitudeE6 / 1e6, place.LongitudeE6 / 1e6,
            hasArrived || contact.State.SecondsLeft < 0 ? null : Times.At(contact.TimeMs + (contact.State.SecondsLeft * 1000L)),
            hasArrived ? Times.At(JobTables.TimeOfPress(trip.ArrivedMilliseconds, contact.TimeMs)) : null);
    }
}
