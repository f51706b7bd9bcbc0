using System.Security.Claims;
using Dapper;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>A line of the log of who did what.</summary>
internal sealed record LogEntry(DateTime At, string Actor, string Text);

/// <summary>One change by one dispatcher or token, inside its transaction.</summary>
internal readonly record struct Change(SqliteConnection Db, string Actor, long NowMs)
{
    public void Log(string text, long? incidentId = null, long? closureId = null, long? oldTextId = null, long? unitId = null) =>
        Db.Log(NowMs, Actor, text, incidentId, closureId, oldTextId, unitId);
}

/// <summary>How the API's handlers reach the store.</summary>
internal sealed class DispatchStore(FleetDatabase database, WriteQueue writes, TimeProvider time)
{
    public long NowMs => time.NowMs();

    /// <summary>Reads the tables as they stand at one moment.</summary>
    public T Read<T>(Func<SqliteConnection, T> read)
    {
        using SqliteConnection db = database.Connect();
        db.Execute("BEGIN DEFERRED");
        return read(db);
    }

    /// <summary>
    /// Checks and changes in one transaction, so that two dispatchers cannot both take a unit. A refusal undoes it.
    /// </summary>
    public Task<T> ChangeAsync<T>(ClaimsPrincipal user, Func<Change, T> change) =>
        writes.WriteAsync(db => change(new Change(db, user.Identity?.Name ?? "", NowMs)));
}
