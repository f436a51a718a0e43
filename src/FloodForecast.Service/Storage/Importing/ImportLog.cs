using FloodForecast.Forecasting.Readings;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Importing;

/// <summary>
/// The record of imports. Each is one transaction, so its rows of the journal have one unbroken range of ids. What they
/// replace stays beneath them.
/// </summary>
internal static class ImportLog
{
    /// <summary>The row of <c>readings</c> came in an import that stands, and no logger has sent it since.</summary>
    public const string IsOnlyImported = """
        EXISTS (SELECT 1 FROM imports WHERE undone IS NULL AND readings.id BETWEEN first_reading AND last_reading)
        AND NOT EXISTS (SELECT 1 FROM sent_since_import WHERE reading = readings.id)
        """;

    /// <summary>Oldest first. It also reads a store of an earlier release, which kept no record of them.</summary>
    public static List<ImportRecord> Imports(this Database database)
    {
        const string Sql =
            "SELECT id, made, files, summary, first_reading, last_reading, undone FROM imports ORDER BY id";
        bool hasTable = database.Number("SELECT 1 FROM sqlite_schema WHERE name = 'imports'") is not null;
        return hasTable ? database.Query(Sql, ReadRow) : [];
    }

    /// <summary>Records the rows of the journal after one as an import.</summary>
    /// <returns>Its number.</returns>
    public static long AddImport(this Database database, long afterReading, string files, string summary, Instant now)
    {
        const string Sql = """
            INSERT INTO imports (made, files, summary, first_reading, last_reading)
            SELECT ?2, ?3, ?4, min(id), max(id) FROM readings WHERE id > ?1
            RETURNING id
            """;
        return database.Number(Sql, afterReading, now, files, summary)!.Value;
    }

    /// <summary>A repeat adds no row, so the imported row that it repeats is noted, and outlasts an undoing.</summary>
    public static void KeepIfImported(this Database database, string gauge, Reading repeat)
    {
        const string Sql = $"""
            INSERT INTO sent_since_import
            SELECT id FROM readings WHERE gauge = ?1 AND time = ?2 AND stage = ?3 AND {IsOnlyImported}
            """;
        database.Execute(Sql, gauge, repeat.Time, repeat.Value);
    }

    private static ImportRecord ReadRow(SqliteDataReader row) =>
        new(row.GetInt64(0), row.GetInstant(1), Files: row.GetString(2), Summary: row.GetString(3))
        {
            FirstReading = row.GetInt64(4),
            LastReading = row.GetInt64(5),
            Undone = row.GetInstantOrNull(6),
        };
}

/// <summary>One import that added readings.</summary>
/// <param name="Summary">What it did, with a line for each gauge.</param>
internal sealed record ImportRecord(long Number, Instant Made, string Files, string Summary)
{
    /// <summary>The id of its first row in the journal.</summary>
    public long FirstReading { get; init; }

    public long LastReading { get; init; }

    /// <summary>Null while it stands.</summary>
    public Instant? Undone { get; init; }
}
