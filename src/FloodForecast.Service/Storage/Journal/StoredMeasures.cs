using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Remembers what each gauge's stored readings are of, so that no edit can have them misread.</summary>
internal static class StoredMeasures
{
    /// <summary>It also reads a store or a backup of an earlier release, which has stages alone.</summary>
    public static Measure MeasureOf(this Database database, string gauge)
    {
        if (database.Number("SELECT 1 FROM sqlite_schema WHERE name = 'measures'") is null)
        {
            return Measure.Stage;
        }

        // A reading of rain says so itself.
        const string Sql = """
            SELECT coalesce(
                (SELECT measure FROM measures WHERE gauge = ?1),
                (SELECT iif(form IS NULL, NULL, 'Rain') FROM readings WHERE gauge = ?1 LIMIT 1),
                'Stage')
            """;
        return database.Query(Sql, row => Enum.Parse<Measure>(row.GetString(0)), gauge)[0];
    }

    /// <exception cref="InputException">A gauge has stored readings of what it no longer measures.</exception>
    public static void RequireSameMeasures(this Database database, IEnumerable<Gauge> gauges)
    {
        foreach (Gauge gauge in gauges)
        {
            Measure stored = database.MeasureOf(gauge.Id);
            if (stored != gauge.Measures && database.HasReadings(gauge.Id))
            {
                throw new InputException(
                    $"gauge {gauge.Id.Quoted()} now measures {NameOf(gauge.Measures)}, "
                        + $"and its stored readings are of {NameOf(stored)}. "
                        + $"Give it a new id, which starts a new record, or say 'measures: {NameOf(stored)}' again."
                );
            }
        }
    }

    /// <summary>Notes what the gauges measure, before any reading of theirs is stored.</summary>
    /// <inheritdoc cref="RequireSameMeasures" path="/exception"/>
    public static void RememberMeasures(this Database database, IReadOnlyList<Gauge> gauges)
    {
        database.RequireSameMeasures(gauges);
        foreach (Gauge gauge in gauges.Where(gauge => gauge.Measures != database.MeasureOf(gauge.Id)))
        {
            database.Execute("INSERT OR REPLACE INTO measures VALUES (?1, ?2)", gauge.Id, $"{gauge.Measures}");
            database.Execute("DELETE FROM schedules WHERE gauge = ?1", gauge.Id);
        }
    }

    private static bool HasReadings(this Database database, string gauge) =>
        database.Number("SELECT 1 FROM readings WHERE gauge = ?1 LIMIT 1", gauge) is not null;

    private static string NameOf(Measure measure) => measure.ToString().ToLowerInvariant();
}
