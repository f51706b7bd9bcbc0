using System.Globalization;
using System.Text.Json;
using Dapper;
using EmsNav.Files.Output;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Export;

/// <summary>
/// Writes a row for each unit sent to each incident, with its status times, and one for each incident that had none.
/// </summary>
public static class IncidentWriter
{
    private const string Query =
        """
        SELECT reference incident, address, text, latitude_e6 / 1e6 lat, longitude_e6 / 1e6 lon, call_sign callsign,
          raised_ms, assigned_ms, accepted_ms, mobile_ms, at_scene_ms, to_hospital_ms, clear_ms, cancelled_ms,
          (at_scene_ms - raised_ms) / 1e3 response_seconds, category, target_seconds + 0.0 target_seconds
        FROM worded_incidents i LEFT JOIN assignments a ON incident_id = i.id LEFT JOIN units u ON u.id = unit_id
        WHERE raised_ms >= @FromMs AND raised_ms < @UntilMs AND (@UnitId IS NULL OR unit_id = @UnitId)
        ORDER BY i.id, assigned_ms, a.id
        """;

    public static void Write(SqliteConnection db, ExportFilter filter, TextWriter output, bool asJsonLines)
    {
        using System.Data.IDataReader rows = db.ExecuteReader(Query, filter);
        string[] columns = [.. Enumerable.Range(0, rows.FieldCount).Select(rows.GetName)];
        string[] names = [.. columns.Select(column => column.Replace("_ms", ""))];
        output.Write(asJsonLines ? "" : string.Join(',', names) + "\n");
        while (rows.Read())
        {
            IEnumerable<object?> values = columns.Select((column, i) =>
                rows.IsDBNull(i) ? null : column == names[i] ? rows.GetValue(i) : TrackPoint.TimeText(rows.GetInt64(i)));
            string line = asJsonLines
                ? JsonSerializer.Serialize(names.Zip(values).ToDictionary())
                : string.Join(',', values.Select(Cell));
            output.Write(line + "\n");
        }
    }

    private static string Cell(object? value) => value switch
    {
        string text => CsvText.Cell(text),
        double number => number.ToString("0.######", CultureInfo.InvariantCulture),
        _ => "",
    };
}
