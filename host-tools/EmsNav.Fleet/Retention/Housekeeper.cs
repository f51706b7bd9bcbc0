using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EmsNav.Fleet.Retention;

/// <summary>Applies the data folder's <see cref="Periods"/> when the server starts, and every hour after.</summary>
internal sealed partial class Housekeeper(FleetDatabase database, TimeProvider time, ILogger<Housekeeper> log) : BackgroundService
{
    private const string Actor = "server";

    private bool _isScrubDue;

    public void Tidy(CancellationToken stop = default)
    {
        try
        {
            _isScrubDue |= new Eraser(database, Actor, time.NowMs()).ApplyPeriods(stop) != (0, 0, 0);
            _isScrubDue = _isScrubDue && !database.TryScrub();
        }
        catch (SqliteException error)
        {
            _isScrubDue = true;
            LogFailure(error.Message);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var hourly = new PeriodicTimer(TimeSpan.FromHours(1), time);
        do
        {
            await Task.Run(() => Tidy(stoppingToken), stoppingToken);
        }
        while (await hourly.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Could not erase what is due, and will try again in an hour: {Reason}")]
    private partial void LogFailure(string reason);
}
