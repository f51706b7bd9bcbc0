using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Store;

/// <summary>Keeps the statements that every report runs compiled, since compiling one costs more than running it.</summary>
internal static class PreparedStatements
{
    private static readonly ConditionalWeakTable<SqliteConnection, Dictionary<string, SqliteCommand>> Commands = [];

    /// <summary>The connection's own command for a statement, with values for ?1, ?2 and so on. Do not dispose of it.</summary>
    public static SqliteCommand Prepared(this SqliteConnection db, string sql, params ReadOnlySpan<object?> values)
    {
        Dictionary<string, SqliteCommand> commands = Commands.GetOrCreateValue(db);
        if (!commands.TryGetValue(sql, out SqliteCommand? command))
        {
            command = commands[sql] = new SqliteCommand(sql, db);
            for (int i = 1; i <= values.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"?{i}" });
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }

    /// <summary>Runs such a statement, and returns how many rows it changed.</summary>
    public static int Run(this SqliteConnection db, string sql, params ReadOnlySpan<object?> values) =>
        db.Prepared(sql, values).ExecuteNonQuery();
}
