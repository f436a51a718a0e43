using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Keeps every rain forecast that came into use, with the time at which it arrived.</summary>
internal static class RainForecastLog
{
    /// <summary>The columns that <see cref="ReadRow"/> expects, in its order.</summary>
    private const string Columns = "issued, arrived, start, amounts";

    /// <summary>The newest issue for gauge ?1 that had arrived by ?2, as in a replay.</summary>
    private const string InUse = """
        FROM rain_forecasts WHERE gauge = ?1 AND arrived <= ?2 ORDER BY issued DESC, arrived DESC LIMIT 1
        """;

    /// <returns>False if it does not supersede the one in use, and so is not kept.</returns>
    public static bool SaveRainForecast(this Database database, string gauge, RainForecast forecast)
    {
        if (!forecast.Supersedes(database.RainForecastAt(gauge, forecast.Arrived)))
        {
            return false;
        }

        const string Sql = $"INSERT OR REPLACE INTO rain_forecasts (gauge, {Columns}) VALUES (?1, ?2, ?3, ?4, ?5)";
        string amounts = StoredJson.Write(Amounts.Of(forecast));
        database.Execute(Sql, gauge, forecast.Issued, forecast.Arrived, forecast.Start, amounts);
        return true;
    }

    /// <summary>The one in use at a time, stale or not. Null if none had arrived.</summary>
    public static RainForecast? RainForecastAt(this Database database, string gauge, Instant time) =>
        database.Query($"SELECT {Columns} {InUse}", ReadRow, gauge, time).FirstOrDefault();

    /// <summary>The row of <see cref="RainForecastAt"/>, without reading it. No row's id is used twice.</summary>
    public static long? RainForecastRowAt(this Database database, string gauge, Instant time) =>
        database.Number($"SELECT id {InUse}", gauge, time);

    /// <summary>Those in use at any time in a period, in order of arrival. Each is read as it is asked for.</summary>
    public static IEnumerable<RainForecast> RainForecastsBetween(
        this Database database,
        string gauge,
        Instant from,
        Instant to
    )
    {
        const string Sql = $"""
            SELECT id FROM rain_forecasts
            WHERE gauge = ?1 AND (arrived BETWEEN ?2 AND ?3 OR id = (SELECT id {InUse}))
            ORDER BY arrived, issued
            """;
        List<long> ids = database.Query(Sql, row => row.GetInt64(0), gauge, from, to);
        return ids.SelectMany(id => database.Query($"SELECT {Columns} FROM rain_forecasts WHERE id = ?1", ReadRow, id));
    }

    /// <summary>Drops those that no step from a time on can use.</summary>
    public static void DropRainForecastsBefore(this Database database, string gauge, Instant time)
    {
        const string Sql =
            $"DELETE FROM rain_forecasts WHERE gauge = ?1 AND arrived < ?2 AND id <> (SELECT id {InUse})";
        database.Execute(Sql, gauge, time);
    }

    private static RainForecast ReadRow(SqliteDataReader row)
    {
        Amounts amounts = StoredJson.Read<Amounts>(row.GetString(3));
        return new RainForecast(Arrived: row.GetInstant(1), Start: row.GetInstant(2), amounts.ToMembers())
        {
            Issued = row.GetInstant(0),
        };
    }

    /// <param name="Times">Where each interval ends, in milliseconds since 1970.</param>
    /// <param name="Members">Each member's rain in each interval, mm.</param>
    private sealed record Amounts(long[] Times, double[][] Members)
    {
        public static Amounts Of(RainForecast forecast) =>
            new(
                Array.ConvertAll(forecast.Members[0], amount => amount.Time.ToUnixTimeMilliseconds()),
                [.. forecast.Members.Select(member => Array.ConvertAll(member, amount => amount.Value))]
            );

        public Reading[][] ToMembers() => Array.ConvertAll(Members, WithTimes);

        private Reading[] WithTimes(double[] member) =>
            [.. Times.Zip(member, (time, rain) => new Reading(Instant.FromUnixTimeMilliseconds(time), rain))];
    }
}
