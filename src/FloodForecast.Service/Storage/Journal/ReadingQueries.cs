using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Service.Storage.Journal.ReadingSql;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Gives a gauge's record from the journal, with one reading for each time, oldest first.</summary>
internal static class ReadingQueries
{
    /// <summary>Given to <see cref="ReadingsFor"/> as the reach, it leaves out no reading as too late.</summary>
    public const string AnyReach = "";

    private const int NoLimit = -1;

    /// <summary>How many later readings the quality filter is shown, to judge the last ones of a range.</summary>
    private const int ReadingsAfterRange = 3;

    /// <summary>
    /// The time of a gauge's newest usable reading. One in a bad period or withdrawn counts too, because the rewind
    /// window and the retention are measured from here and must never move back.
    /// </summary>
    public static Instant? NewestReading(this Database database, string gauge)
    {
        const string Sql = $"""
            SELECT time FROM readings WHERE gauge = ?1 AND ({IsUsable} OR {IsWithdrawn}) ORDER BY time DESC LIMIT 1
            """;
        return database.Time(Sql, gauge);
    }

    /// <summary>A gauge's readings in use after one time and up to another, less those too late for a reach.</summary>
    /// <param name="reach">A reach's id, or <see cref="AnyReach"/>.</param>
    public static Reading[] ReadingsFor(
        this Database database,
        string reach,
        string gauge,
        Instant after,
        Instant through,
        int limit = NoLimit
    )
    {
        const string Sql = $"""
            SELECT time, stage, flag, form, max({Precedence})
            FROM readings
            WHERE gauge = ?2 AND time > ?3 AND time <= ?4 AND {IsInUse}
                AND NOT EXISTS (SELECT 1 FROM too_late WHERE reach = ?1 AND reading = id)
            GROUP BY time
            ORDER BY time LIMIT ?5
            """;
        return [.. database.Query(Sql, ReadReading, reach, gauge, after, through, limit)];
    }

    /// <summary>Those of a gauge's readings after one time and up to another that pass the quality tests.</summary>
    public static Reading[] PassedReadings(
        this Database database,
        string gauge,
        GaugeLimits limits,
        Instant after,
        Instant through
    )
    {
        Reading[] stored = database.ReadingsFor(AnyReach, gauge, after, through);
        return QualityFilter.Passed(database.WithBorneOut(gauge, stored), limits);
    }

    /// <summary>A gauge's last few readings in use, up to a time if one is given.</summary>
    public static Reading[] LastReadings(this Database database, string gauge, int count, Instant? through = null)
    {
        const string Sql = $"""
            SELECT time, stage, flag, form, max({Precedence})
            FROM readings
            WHERE gauge = ?1 AND time <= ?3 AND {IsInUse}
            GROUP BY time
            ORDER BY time DESC LIMIT ?2
            """;
        List<Reading> readings = database.Query(Sql, ReadReading, gauge, count, through ?? Instant.MaxValue);
        readings.Reverse();
        return database.WithBorneOut(gauge, [.. readings]);
    }

    /// <summary>As many of a gauge's readings up to a time as are needed to judge its stage at that time.</summary>
    public static Reading[] RecentReadings(this Database database, string gauge, Instant end) =>
        PresentStage.Recent(
            (count, through) => database.LastReadings(gauge, count, Instant.Min(through, end)),
            stage => database.LastTimeAtOtherStage(gauge, stage, end)
        );

    /// <summary>As many of a gauge's last readings as are needed to judge its present stage.</summary>
    public static Reading[] RecentReadings(this Database database, string gauge) =>
        database.RecentReadings(gauge, Instant.MaxValue);

    /// <summary>
    /// A gauge's readings in a range, both ends included, whether or not they are in use. Each has the flag that it
    /// would be given now, after bad periods and the quality filter.
    /// </summary>
    public static List<FlaggedReading> Readings(
        this Database database,
        string gauge,
        GaugeLimits limits,
        Instant from,
        Instant to,
        int limit
    )
    {
        List<FlaggedReading> rows = database.StoredReadings(gauge, from, to, limit);
        if (rows.Count == 0)
        {
            return rows;
        }

        Dictionary<Instant, ReadingFlag> rejections = QualityFilter
            .Screen(database.WithNeighbours(gauge, rows), limits)
            .Where(row => !row.Flag.IsUsable())
            .ToDictionary(row => row.Reading.Time, row => row.Flag);
        return [.. rows.Select(row => row with { Flag = rejections.GetValueOrDefault(row.Reading.Time, row.Flag) })];
    }

    /// <summary>The same before the quality filter, with only the flags of the journal and of bad periods.</summary>
    public static List<FlaggedReading> StoredReadings(
        this Database database,
        string gauge,
        Instant from,
        Instant to,
        int limit
    )
    {
        const string Sql = $"""
            SELECT time, stage, iif({IsUsable} AND NOT ({IsInUse}), ?5, flag), form, max({PrecedenceUsableFirst})
            FROM readings
            WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3
            GROUP BY time
            ORDER BY time LIMIT ?4
            """;
        return database.Query(Sql, ReadFlagged, gauge, from, to, limit, (int)ReadingFlag.Marked);
    }

    /// <summary>The usable rows with the readings on each side, which the quality filter judges them by.</summary>
    private static Reading[] WithNeighbours(this Database database, string gauge, List<FlaggedReading> rows)
    {
        Instant first = rows[0].Reading.Time;
        Instant last = rows[^1].Reading.Time;
        Reading[] before = database.RecentReadings(gauge, first - Duration.FromMilliseconds(1));
        IEnumerable<Reading> usable = rows.Where(row => row.Flag.IsUsable()).Select(row => row.Reading);
        Reading[] after = database.ReadingsFor(AnyReach, gauge, last, Instant.MaxValue, ReadingsAfterRange);
        return database.WithBorneOut(gauge, [.. before, .. usable, .. after]);
    }

    private static Instant? LastTimeAtOtherStage(this Database database, string gauge, double stage, Instant through)
    {
        const string Sql = $"""
            SELECT time FROM readings
            WHERE gauge = ?1 AND time <= ?3 AND stage <> ?2 AND {IsInUse}
            ORDER BY time DESC LIMIT 1
            """;
        return database.Time(Sql, gauge, stage, through);
    }
}
