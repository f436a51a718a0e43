using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Text;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Reaches;

/// <summary>Keeps every forecast issued, with every revision. Rows are added and never changed.</summary>
internal static class ForecastLog
{
    /// <summary>The columns that <see cref="ReadForecast"/> expects, in its order.</summary>
    private const string Columns = """
        id, revision, created, gauge, points,
        reach, issued, step, reasons, is_above_range, is_tentative, lateral_inflow, doubts, rain
        """;

    private const char BetweenReasons = '\n';

    /// <summary>Adds a forecast as the next revision for its reach and issue time.</summary>
    public static LoggedForecast AppendForecast(
        this Database database,
        Forecast forecast,
        string gauge,
        Instant created
    )
    {
        const string Sql = """
            INSERT INTO forecasts (
                reach, issued, created, gauge, step, reasons, points, is_above_range, lateral_inflow, is_tentative,
                doubts, rain, revision)
            VALUES (
                ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12,
                (SELECT coalesce(max(revision) + 1, 0) FROM forecasts WHERE reach = ?1 AND issued = ?2))
            RETURNING id, revision
            """;
        List<LoggedForecast> added = database.Query(
            Sql,
            row => new LoggedForecast(Id: row.GetInt64(0), forecast, Revision: row.GetInt32(1), created, gauge),
            forecast.Reach,
            forecast.Issued,
            created,
            gauge,
            (long)forecast.Step.TotalMilliseconds,
            string.Join(BetweenReasons, forecast.Reasons),
            ForecastPacking.Pack(forecast),
            forecast.IsAboveCalibratedRange,
            forecast.LateralInflow,
            forecast.IsTentative,
            forecast.Doubts.Count == 0 ? null : StoredJson.Write(forecast.Doubts),
            forecast.RainAhead == RainAhead.NotUsed ? null : StoredJson.Write(forecast.Rain)
        );
        return added[0];
    }

    /// <summary>The forecast that was added last for a reach, or null if it has none.</summary>
    public static LoggedForecast? LatestForecast(this Database database, string reach)
    {
        const string Sql = $"SELECT {Columns} FROM forecasts WHERE reach = ?1 ORDER BY id DESC LIMIT 1";
        return database.Query(Sql, ReadForecast, reach).FirstOrDefault();
    }

    /// <summary>The <see cref="Forecast.Doubts"/> of that forecast, without the cost of reading the rest.</summary>
    public static IReadOnlyList<GaugeDoubt> LatestDoubts(this Database database, string reach)
    {
        const string Sql = "SELECT ifnull(doubts, '') FROM forecasts WHERE reach = ?1 ORDER BY id DESC LIMIT 1";
        string? json = database.Query(Sql, row => row.GetString(0), reach).FirstOrDefault();
        return string.IsNullOrEmpty(json) ? [] : StoredJson.Read<GaugeDoubt[]>(json);
    }

    /// <summary>The last revision for an issue time, or null if nothing was issued then.</summary>
    public static LoggedForecast? ForecastIssued(this Database database, string reach, Instant issued)
    {
        const string Sql = $"""
            SELECT {Columns} FROM forecasts
            WHERE reach = ?1 AND issued = ?2
            ORDER BY revision DESC LIMIT 1
            """;
        return database.Query(Sql, ReadForecast, reach, issued).FirstOrDefault();
    }

    /// <summary>The last revision for each issue time in a range, both ends included, oldest first.</summary>
    /// <param name="every">If given, only issue times that are a multiple of it are taken.</param>
    public static IEnumerable<Forecast> ForecastsBetween(
        this Database database,
        string reach,
        Instant from,
        Instant to,
        Duration? every = null
    )
    {
        const string Sql = $"""
            SELECT {Columns} FROM forecasts
            WHERE reach = ?1 AND issued BETWEEN ?2 AND ?3 AND issued % ?4 = 0
            ORDER BY issued, revision DESC
            """;
        long everyMilliseconds = every is null ? 1 : (long)every.Value.TotalMilliseconds;
        List<LoggedForecast> lastRevisionsFirst = database.Query(Sql, ReadForecast, reach, from, to, everyMilliseconds);
        return lastRevisionsFirst.Select(logged => logged.Forecast).DistinctBy(forecast => forecast.Issued);
    }

    /// <summary>Like <see cref="ForecastsBetween"/>, but only those of the reach's present step and horizon.</summary>
    public static List<Forecast> ForecastsIssued(
        this Database database,
        Reach reach,
        Instant from,
        Instant to,
        Duration every
    )
    {
        IEnumerable<Forecast> forecasts = database.ForecastsBetween(reach.Id, from, to, every);
        return [.. forecasts.Where(forecast => forecast.Step == reach.Step && forecast.Stages.Length == reach.Leads)];
    }

    /// <summary>The forecast in a row, or null if it has been dropped or a later revision has replaced it.</summary>
    public static LoggedForecast? StandingForecast(this Database database, long id)
    {
        const string Sql = $"""
            SELECT {Columns} FROM forecasts AS wanted
            WHERE id = ?1 AND NOT EXISTS (
                SELECT 1 FROM forecasts
                WHERE reach = wanted.reach AND issued = wanted.issued AND revision > wanted.revision)
            """;
        return database.Query(Sql, ReadForecast, id).FirstOrDefault();
    }

    private static LoggedForecast ReadForecast(SqliteDataReader row) =>
        new(
            Id: row.GetInt64(0),
            Revision: row.GetInt32(1),
            Created: row.GetInstant(2),
            Gauge: row.GetString(3),
            Forecast: ForecastPacking.Unpack(ReadHeading(row), row.GetFieldValue<byte[]>(4))
        );

    /// <summary>The forecast without its numbers, which are packed into one column.</summary>
    private static Forecast ReadHeading(SqliteDataReader row) =>
        new(
            Reach: row.GetString(5),
            Issued: row.GetInstant(6),
            Step: Duration.FromMilliseconds(row.GetInt64(7)),
            Stages: [],
            Lows: [],
            Highs: [],
            Discharges: null,
            Reasons: row.GetString(8).Split(BetweenReasons, StringSplitOptions.RemoveEmptyEntries)
        )
        {
            IsAboveCalibratedRange = row.GetBoolean(9),
            IsTentative = row.GetBoolean(10),
            LateralInflow = row.IsDBNull(11) ? null : row.GetDouble(11),
            Doubts = row.IsDBNull(12) ? [] : StoredJson.Read<GaugeDoubt[]>(row.GetString(12)),
            Rain = row.IsDBNull(13) ? default : StoredJson.Read<RainAssumption>(row.GetString(13)),
        };
}
