using System.Reflection;
using Dapper;
using EmsNav.Files.Input;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Store;

/// <summary>The SQLite database in a data folder. The server and the other commands may all use it at once.</summary>
public sealed class FleetDatabase
{
    public const string FileName = "fleet.db";

    /// <summary>"EmsN".</summary>
    internal const int ApplicationId = 0x456D734E;

    private const int ScrubTries = 20;

    private readonly string _connectionString;

    static FleetDatabase() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    private FleetDatabase(string folder, string? memoryName = null)
    {
        Folder = Path.GetFullPath(folder);

        // A pool would keep the file open after its last user, and opening takes well under a millisecond.
        _connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = memoryName is null ? Path.Combine(Folder, FileName) : $"file:/{memoryName}?vfs=memdb",
            Mode = memoryName is null ? SqliteOpenMode.ReadWrite : SqliteOpenMode.ReadWriteCreate,
            Pooling = false,
            ForeignKeys = true,
        }.ToString();
    }

    public string Folder { get; }
    public string GraphFolder => Path.Combine(Folder, "graphs");

    /// <summary>Opens the folder's database and brings it up to this version, first making both if need be.</summary>
    public static FleetDatabase OpenOrCreate(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"'{folder}' is not a folder.");
        }

        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, FileName);

        // Closing any handle on a file drops the process's POSIX locks on it, so an existing database is never opened here.
        if (!File.Exists(path))
        {
            using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            SecretFile.Restrict(file);
        }

        return Open(folder);
    }

    /// <summary>Opens a database that must exist, and brings it up to this version.</summary>
    public static FleetDatabase Open(string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            throw new InputException($"There is no {FileName} in {folder}. 'emsnav enroll' or 'emsnav serve' starts one.");
        }

        var database = new FleetDatabase(folder);
        try
        {
            BackupMark.DiscardForeignLog(Path.GetFullPath(path));
            database.Migrate(path);
        }
        catch (SqliteException error)
        {
            throw new InputException($"Cannot use {path}: {error.Message}", error);
        }

        return database;
    }

    /// <summary>An empty database that has no file, and lasts until <paramref name="keeper"/> is closed.</summary>
    internal static FleetDatabase InMemory(out SqliteConnection keeper)
    {
        string name = Guid.NewGuid().ToString("N");
        var database = new FleetDatabase(AppContext.BaseDirectory, name);
        keeper = database.Connect();
        database.Migrate(name);
        return database;
    }

    /// <summary>
    /// An open connection whose commits are on the disk when they return. The server writes through its queue instead.
    /// </summary>
    public SqliteConnection Connect()
    {
        var connection = new SqliteConnection(_connectionString);
        try
        {
            connection.Open();

            // With a timeout of its own SQLite tries for a lock every few milliseconds, where the library would sleep for 150.
            connection.Execute(
                "PRAGMA busy_timeout = 100; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Does some work in one transaction, for a command that runs beside the server.</summary>
    public T Write<T>(Func<SqliteConnection, T> work)
    {
        using SqliteConnection connection = Connect();
        connection.Execute("BEGIN IMMEDIATE");
        T result = work(connection);
        connection.Execute("COMMIT");
        return result;
    }

    /// <summary>
    /// Makes what has been erased vanish from the files, by emptying the write-ahead log. False if a long read, such as an
    /// export, still needs it.
    /// </summary>
    public bool TryScrub()
    {
        using SqliteConnection connection = Connect();
        if (connection.ExecuteScalar<bool>("SELECT needs_vacuum FROM settings"))
        {
            connection.Execute("VACUUM; UPDATE settings SET needs_vacuum = 0");
        }

        for (int tries = 0; tries < ScrubTries; tries++)
        {
            bool isBusy = connection.ExecuteScalar<bool>("PRAGMA wal_checkpoint(TRUNCATE)");
            if (!isBusy)
            {
                return true;
            }

            // Each try holds up the units' reports, so they get a turn.
            Thread.Sleep(100);
        }

        return false;
    }

    private void Migrate(string path)
    {
        Assembly assembly = typeof(FleetDatabase).Assembly;
        string[] migrations =
            [.. assembly.GetManifestResourceNames().Where(name => name.StartsWith("Migrations/", StringComparison.Ordinal))
                .Order()];
        using SqliteConnection connection = Connect();
        if (VersionOf(connection, path, migrations.Length) == migrations.Length)
        {
            return;
        }

        bool isBackup = BackupMark.IsOn(connection);
        connection.Execute(isBackup ? "BEGIN IMMEDIATE" : "PRAGMA journal_mode = WAL; BEGIN IMMEDIATE");

        // Asked again under the lock, since another process may have got there first.
        int version = VersionOf(connection, path, migrations.Length);
        bool isUpgrade = version > 0 && version < migrations.Length;
        if (isUpgrade)
        {
            FileStream unserved = ServerLock.TryTake(Folder)
                ?? throw new InputException($"An older EmsNav is serving {Folder}. Stop it, so that this one can upgrade it.");
            unserved.Dispose();
        }

        foreach (string name in migrations.Skip(version))
        {
            using var script = new StreamReader(assembly.GetManifestResourceStream(name)!);
            connection.Execute(script.ReadToEnd());
        }

        int applicationId = isBackup ? BackupMark.ApplicationId : ApplicationId;
        connection.Execute($"PRAGMA application_id = {applicationId}; PRAGMA user_version = {migrations.Length}; COMMIT");
        if (isUpgrade)
        {
            ScrubAfterUpgrade();
        }
    }

    /// <summary>Rebuilding a large file takes minutes, and this is the one time that no server is waiting for it.</summary>
    private void ScrubAfterUpgrade()
    {
        try
        {
            TryScrub();
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_FULL)
        {
            // The upgrade stands, and the first erasure tries again.
        }
    }

    private static int VersionOf(SqliteConnection connection, string path, int latest)
    {
        (int application, int version, int tables) = connection.QuerySingle<(int, int, int)>(
            """
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
            FROM pragma_application_id, pragma_user_version
            """);
        if (tables > 0 && application is not (ApplicationId or BackupMark.ApplicationId))
        {
            throw new InputException($"{path} is not an EmsNav database.");
        }

        return version <= latest
            ? version
            : throw new InputException(
                $"{path} was written by a newer EmsNav: it is version {version} and this one knows {latest}.");
    }
}
