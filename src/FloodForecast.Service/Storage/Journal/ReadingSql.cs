using FloodForecast.Forecasting.Readings;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>
/// The rules for the <c>readings</c> table, as pieces of SQL. Rows are only added, so one gauge and time may have
/// several. The last usable one counts, unless a person entered one.
/// </summary>
internal static class ReadingSql
{
    /// <summary>Every <see cref="ReadingFlag"/> below this number is usable.</summary>
    public const string FirstUnusableFlag = "10";

    public const string IsUsable = $"(flag < {FirstUnusableFlag})";

    /// <summary>The flag is <see cref="ReadingFlag.Manual"/>.</summary>
    public const string IsManual = "(flag = 2)";

    /// <summary>The flag is <see cref="ReadingFlag.Withdrawn"/>.</summary>
    public const string IsWithdrawn = "(flag = 14)";

    public const string IsInBadPeriod = """
        EXISTS (
            SELECT 1 FROM bad_periods AS bad
            WHERE bad.gauge = readings.gauge AND readings.time BETWEEN bad.first AND bad.last)
        """;

    /// <summary>A bad period blames the sensor, so it spares what a person entered.</summary>
    public const string IsInUse = $"{IsUsable} AND ({IsManual} OR NOT {IsInBadPeriod})";

    /// <summary>
    /// Ranks the rows of one time: manual before automatic, and then later before earlier. Selecting its
    /// <c>max</c> in a group makes SQLite take the other columns from the row that ranks highest.
    /// </summary>
    public const string Precedence = $"({IsManual} << 61) + id";

    /// <summary>Like <see cref="Precedence"/>, but any usable row outranks every unusable one.</summary>
    public const string PrecedenceUsableFirst = $"({IsUsable} << 62) + {Precedence}";

    /// <summary>Reads a row that begins with time, stage, flag and form.</summary>
    /// <remarks>The reader's own getters check each column's type twice, and alerts read many of these rows.</remarks>
    public static Reading ReadReading(SqliteDataReader row)
    {
        Instant time = Instant.FromUnixTimeMilliseconds(raw.sqlite3_column_int64(row.Handle, 0));
        double stage = raw.sqlite3_column_double(row.Handle, 1);
        var flag = (ReadingFlag)raw.sqlite3_column_int(row.Handle, 2);
        bool isRain = raw.sqlite3_column_type(row.Handle, 3) != raw.SQLITE_NULL;
        return new Reading(time, stage)
        {
            IsManual = flag == ReadingFlag.Manual,
            Form = isRain ? (RainForm)raw.sqlite3_column_int(row.Handle, 3) : null,
        };
    }

    /// <summary>Reads a row that begins with time, stage, flag and form.</summary>
    public static FlaggedReading ReadFlagged(SqliteDataReader row) =>
        new(ReadReading(row), (ReadingFlag)row.GetInt32(2));
}
