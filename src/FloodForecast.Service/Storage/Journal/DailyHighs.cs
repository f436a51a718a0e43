using static FloodForecast.Service.Storage.Journal.ReadingSql;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Finds the days worth a closer look in a record that is too long to read whole.</summary>
internal static class DailyHighs
{
    /// <summary>The highest usable row of each UTC day. It may be a spike, or have been corrected since.</summary>
    public static List<(Instant Day, double Stage)> HighestEachDay(this Database database, string gauge)
    {
        const string Sql = $"""
            SELECT time / ?2 * ?2 AS day, max(stage) FROM readings WHERE gauge = ?1 AND {IsInUse} GROUP BY day
            """;
        long day = NodaConstants.MillisecondsPerDay;
        return database.Query(Sql, row => (row.GetInstant(0), row.GetDouble(1)), gauge, day);
    }
}
