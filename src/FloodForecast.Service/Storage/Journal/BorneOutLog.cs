using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Keeps each gauge's <see cref="BorneOutReadings"/>.</summary>
internal static class BorneOutLog
{
    public static void BearOut(this Database database, string gauge, Reading reading) =>
        database.Execute("INSERT OR REPLACE INTO borne_out VALUES (?1, ?2, ?3)", gauge, reading.Time, reading.Value);

    /// <summary>Marks those of a gauge's readings that its reach has borne out.</summary>
    /// <param name="readings">In order of time.</param>
    public static Reading[] WithBorneOut(this Database database, string gauge, Reading[] readings)
    {
        if (readings.Length == 0)
        {
            return readings;
        }

        const string Sql = "SELECT time, stage FROM borne_out WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3";
        List<Reading> rows = database.Query(
            Sql,
            row => new Reading(row.GetInstant(0), row.GetDouble(1)),
            gauge,
            readings[0].Time,
            readings[^1].Time
        );
        var borneOut = new BorneOutReadings();
        rows.ForEach(borneOut.Add);
        return borneOut.MarkIn(readings);
    }
}
