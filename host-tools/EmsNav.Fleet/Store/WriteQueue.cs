using System.Collections.Concurrent;
using Dapper;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Store;

/// <summary>
/// The server's one writer. All the work that is waiting shares a commit, so a slow disk delays a fleet but does not cap it.
/// </summary>
public sealed class WriteQueue : IDisposable
{
    private const int MaxPerCommit = 256;

    /// <summary>A commit costs far more than a report, so a busy writer lets work gather for this long before the next.</summary>
    private const int GatherMs = 8;

    /// <summary>
    /// A checkpoint holds up every unit, and copies much the same pages however long the log is. So the log may reach 32 MB.
    /// </summary>
    private const int CheckpointPages = 8000;

    private readonly BlockingCollection<Item> _waiting = [];
    private readonly SqliteConnection _connection;
    private readonly Thread _thread;
    private volatile bool _isFailing;

    public WriteQueue(FleetDatabase database)
    {
        _connection = database.Connect();
        _connection.Execute($"PRAGMA wal_autocheckpoint = {CheckpointPages}");
        _thread = new Thread(Run) { Name = "Database writer", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Raised on the writer's thread at the end of each transaction, inside it.</summary>
    internal event Action<SqliteConnection>? Committing;

    /// <summary>Raised on the writer's thread once that transaction is on the disk, before its callers go on.</summary>
    internal event Action? Committed;

    /// <summary>Whether the database refused the last commit, as it does when the disk is full.</summary>
    public bool IsFailing => _isFailing;

    /// <summary>
    /// Runs the work in turn, all or nothing, and completes once it is on the disk. It holds up every unit: keep it short.
    /// </summary>
    public async Task<T> WriteAsync<T>(Func<SqliteConnection, T> work)
    {
        T result = default!;
        var item = new Item(connection => result = work(connection));
        _waiting.Add(item);
        await item.Done.Task;
        return result;
    }

    /// <summary>Finishes the work that is waiting.</summary>
    public void Dispose()
    {
        _waiting.CompleteAdding();
        _thread.Join();
        _connection.Dispose();
    }

    private void Run()
    {
        var batch = new List<Item>();
        foreach (Item first in _waiting.GetConsumingEnumerable())
        {
            batch.Add(first);
            while (batch.Count < MaxPerCommit && _waiting.TryTake(out Item? next))
            {
                batch.Add(next);
            }

            try
            {
                _connection.Run("BEGIN IMMEDIATE");
                batch.ForEach(Attempt);
                Committing?.Invoke(_connection);
                _connection.Run("COMMIT");
                _isFailing = false;
                Committed?.Invoke();
                batch.ForEach(item => item.Done.TrySetResult());
            }
            catch (SqliteException error)
            {
                _isFailing = true;
                batch.ForEach(item => item.Done.TrySetException(error));
                RollBack();
            }

            bool isBusy = batch.Count > 1;
            batch.Clear();
            if (isBusy && _waiting.Count < MaxPerCommit)
            {
                Thread.Sleep(GatherMs);
            }
        }
    }

    private void Attempt(Item item)
    {
        _connection.Run("SAVEPOINT item");
        try
        {
            item.Work(_connection);
        }
        catch (Exception error)
            when (IsInTransaction() && error is not SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL })
        {
            _connection.Run("ROLLBACK TO item");
            item.Done.SetException(error);
        }

        _connection.Run("RELEASE item");
    }

    /// <summary>Faults of the disk end the whole transaction, not just the statement that met them.</summary>
    private bool IsInTransaction() => SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    private void RollBack()
    {
        if (IsInTransaction())
        {
            _connection.Run("ROLLBACK");
        }
    }

    private sealed record Item(Action<SqliteConnection> Work)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
