using EmsNav.Core.Wire;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Units;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Crews;

/// <summary>Works out what a unit lacks apart from jobs and orders. Only for the write queue's thread.</summary>
/// <remarks>
/// A unit that lacked nothing still lacks nothing while it says the same and its rows stay the same, so most reports read no
/// table here. Nothing is remembered of rows that the open transaction has changed, since it may yet be undone.
/// </remarks>
internal sealed class CrewBriefer
{
    /// <summary>By unit, the <see cref="Contact.Standing"/> with which it lacked nothing.</summary>
    private readonly Dictionary<long, byte[]> _settled = [];
    private readonly HashSet<long> _changedUnits = [];
    private byte[]? _hospitals;
    private bool _areHospitalsChanged;

    public bool NoteChange(long unitId)
    {
        _settled.Remove(unitId);
        return _changedUnits.Add(unitId);
    }

    public bool NoteChangeOfHospitals()
    {
        _hospitals = null;
        return _areHospitalsChanged = true;
    }

    public void NoteCommit()
    {
        _changedUnits.Clear();
        _areHospitalsChanged = false;
    }

    /// <summary>Fields of a receipt, all of them pressing.</summary>
    public byte[] NewsFor(SqliteConnection db, long unitId, Contact contact)
    {
        byte[] own = OwnNews(db, unitId, contact);
        if (!contact.Can(Ability.Hospitals))
        {
            return own;
        }

        byte[] hospitals = _hospitals ?? HospitalTables.Encode(db);
        _hospitals = _areHospitalsChanged ? null : hospitals;
        return BitConverter.ToInt32(hospitals) == contact.State.Crew.HospitalsTag
            ? own
            : [.. own, .. ReceiptFields.Field(Fields.Hospitals, hospitals)];
    }

    private byte[] OwnNews(SqliteConnection db, long unitId, Contact contact)
    {
        if (contact.State.Abilities == 0
            || (_settled.TryGetValue(unitId, out byte[]? settled) && settled.AsSpan().SequenceEqual(contact.Standing)))
        {
            return [];
        }

        CrewState crew = contact.State.Crew;
        Correction? correction = contact.Can(Ability.Corrections)
            ? contact.Jobs.Select(job => db.CorrectionDue(unitId, job)).FirstOrDefault(due => due is not null)
            : null;
        byte[] news =
        [
            .. Emergency.NewsFor(db, unitId, crew),
            .. correction is null ? [] : CrewFields.Of(correction),
            .. contact.Can(Ability.Availability) ? Availabilities.NewsFor(db, unitId, crew) : [],
            .. contact.Can(Ability.Messages) ? MessageTables.NewsFor(db, unitId, crew, contact.TimeMs) : [],
        ];

        // A message on the screen can lapse, or be erased by another process, with no change that is noted here.
        if (news is [] && crew.HeldMessage == 0 && !_changedUnits.Contains(unitId))
        {
            _settled[unitId] = contact.Standing;
        }

        return news;
    }
}
