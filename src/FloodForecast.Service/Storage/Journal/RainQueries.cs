using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Works out a rain gauge's amounts from what the journal holds, which is what the gauge said.</summary>
internal static class RainQueries
{
    /// <summary>
    /// A gauge's readings in a range, both ends included, whether or not they are in use. Each has the flag that it
    /// would be given now.
    /// </summary>
    public static List<RainRow> RainRows(this Database database, string gauge, Instant from, Instant to, int limit = -1)
    {
        List<FlaggedReading> rows = database.StoredReadings(gauge, from, to, limit);
        if (rows.Count == 0)
        {
            return [];
        }

        IEnumerable<Reading> inUse = rows.Where(row => row.Flag.IsUsable()).Select(row => row.Reading);
        Reading[] readings = [.. database.ReadingsBefore(gauge, rows[0].Reading.Time), .. inUse];
        Dictionary<Instant, RainVerdict> verdicts = readings
            .Select(reading => reading.Time)
            .Zip(RainFilter.Screen(readings))
            .ToDictionary();
        return rows.ConvertAll(row => Judged(row, verdicts.GetValueOrDefault(row.Reading.Time)));
    }

    /// <summary>The rain that a gauge measured between two times, and perhaps a little before.</summary>
    public static RainInterval[] RainBetween(this Database database, string gauge, Instant from, Instant to)
    {
        Reading[] before = database.RecentReadings(gauge, from);
        return RainFilter.Intervals([.. before, .. database.ReadingsFor(ReadingQueries.AnyReach, gauge, from, to)]);
    }

    private static Reading[] ReadingsBefore(this Database database, string gauge, Instant time) =>
        database.RecentReadings(gauge, time - Duration.FromMilliseconds(1));

    private static RainRow Judged(FlaggedReading row, RainVerdict verdict) =>
        new(row.Reading, verdict.Flag.IsUsable() ? row.Flag : verdict.Flag, verdict.Rain);
}

/// <summary>One reading of a rain gauge, with what it measured.</summary>
/// <param name="Reported">As the gauge gave it, in millimetres or those an hour.</param>
/// <param name="Rain">Null if it measured none.</param>
internal sealed record RainRow(Reading Reported, ReadingFlag Flag, RainInterval? Rain)
{
    public Instant Time => Reported.Time;

    public RainForm Form => Reported.Form ?? RainForm.Amount;

    /// <summary>Of the interval that ends at its time.</summary>
    public double? Millimetres => Rain is { } rain ? Math.Round(rain.Millimetres, Reading.Decimals) : null;
}
