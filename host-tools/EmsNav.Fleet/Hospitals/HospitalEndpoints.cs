using System.Security.Claims;
using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Hospitals;

internal sealed record HospitalUpdate(bool IsReceiving, string? Note = null);

/// <summary>The hospitals, who is going to each, and which are not receiving.</summary>
internal static class HospitalEndpoints
{
    private const int MaxNote = 200;

    public static void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder changes)
    {
        api.MapGet("/hospitals", List).WithName("listHospitals").WithTags("Hospitals")
            .WithSummary("The hospitals, each with the units that are on their way to it or are there.");
        changes.MapPatch("/hospitals/{id:long}", UpdateAsync).WithName("updateHospital").WithTags("Hospitals")
            .WithSummary("Say whether a hospital is receiving. Crews' lists show it, and a crew that is going there is alerted.")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
    }

    private static Hospital[] List(DispatchStore store, Roster roster) => store.Read(db =>
    {
        ILookup<long?, InboundUnit> inbound = UnitView.All(db, roster, store.NowMs)
            .Where(unit => unit.Destination is not null).OrderBy(unit => unit.Destination!.ArrivedAt ?? unit.Destination.EtaAt)
            .ToLookup(
                unit => unit.Destination!.HospitalId,
                unit => new InboundUnit(unit.Callsign, unit.IncidentId, unit.Destination!.EtaAt, unit.Destination.ArrivedAt));
        return Array.ConvertAll(Hospital.All(db), hospital => hospital with { Inbound = [.. inbound[hospital.Id]] });
    });

    private static async Task<Hospital> UpdateAsync(
        long id, HospitalUpdate form, ClaimsPrincipal user, DispatchStore store, Roster roster)
    {
        string note = Input.Text(form.Note, MaxNote);
        await store.ChangeAsync(user, change =>
        {
            var old = Hospital.Require(change.Db, id);
            if ((old.IsReceiving, old.Note) == (form.IsReceiving, note))
            {
                return false;
            }

            change.Db.Execute(
                """
                UPDATE hospitals SET is_receiving = @IsReceiving, note = @note, changed_ms = @NowMs, changed_by = @Actor
                WHERE id = @id
                """,
                new { id, form.IsReceiving, note, change.NowMs, change.Actor });
            if (!form.IsReceiving && HospitalTables.Encode(change.Db).Length > HospitalList.MaxBytes)
            {
                throw RefusalException.Conflict("Units have no room for more hospitals that are not receiving.");
            }

            change.Log($"{old.Name} is {(form.IsReceiving ? "" : "not ")}receiving");
            return true;
        });
        return List(store, roster).Single(hospital => hospital.Id == id);
    }
}
