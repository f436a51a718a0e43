using FloodForecast.Cli.Commands.Records;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>What a download got, and why that is less than was asked for.</summary>
internal sealed record DownloadSummary(
    IReadOnlyList<StationColumn> Columns,
    FetchedTable Table,
    WantedPeriod Period,
    Instant Now
)
{
    /// <summary>A record that misses an end of the period by less than this is taken as whole.</summary>
    private static readonly Duration Slack = Duration.FromDays(2);

    /// <summary>How many rows the service gave with no usable value, by the column's name.</summary>
    public required IReadOnlyDictionary<string, int> Unfit { get; init; }

    /// <summary>Why a service's archive could not give the older readings, as a clause, by the column's name.</summary>
    public required IReadOnlyDictionary<string, string> LostArchives { get; init; }

    public IEnumerable<Series> Series =>
        Columns.Select(column => column.ToSeries(Table.ReadingsOf(column.Name))).Where(one => one.Values.Length > 0);

    /// <summary>Sentences on each way in which the readings fall short of the period.</summary>
    public IEnumerable<string> Shortfalls => Columns.SelectMany(ShortfallsOf).Distinct();

    /// <summary>The credit and the terms of each provider.</summary>
    public static IEnumerable<string> Credits(IEnumerable<Provider> providers) =>
        providers.Distinct().Select(one => $"{one.Credit} {one.Terms}".Trim()).Where(line => line.Length > 0);

    /// <exception cref="InputException">There is no reading at all.</exception>
    public void CheckIsNotEmpty()
    {
        if (Table.IsEmpty)
        {
            throw new InputException(string.Join('\n', ["there are no readings to write.", .. Shortfalls]));
        }
    }

    public void Write(TextWriter output)
    {
        foreach (Series series in Series)
        {
            output.WriteLine(SeriesSummary.Of(series));
            if (Unfit.GetValueOrDefault(series.Name) is > 0 and var count)
            {
                output.WriteLine($"  left out {count} rows that have no value, or that the service flags as unfit");
            }
        }
    }

    private IEnumerable<string> ShortfallsOf(StationColumn column)
    {
        StationProvider provider = column.Station.Provider;
        (Instant from, Instant until) = Period.Asked(Now);
        Reading[] readings = Table.ReadingsOf(column.Name);
        bool startsLate = readings.Length == 0 || readings[0].Time > from + Slack;
        if (LostArchives.TryGetValue(column.Name, out string? cause))
        {
            yield return $"{column.Name} lacks older readings, since the service's archive failed: {cause}.";
        }
        else if (startsLate && Period.IsCutShortBy(provider, Now))
        {
            yield return $"{provider.Name} keeps only its last {provider.Keeps!.Value.TotalDays:F0} days, so nothing "
                + "older could be fetched. Ask the agency for a file of older readings.";
        }
        else if (startsLate && readings.Length > 0)
        {
            yield return $"{column.Name} starts only at {readings[0].Time.Iso()}: the service has nothing between "
                + $"{from.Iso()} and then.";
        }

        if (readings.Length == 0)
        {
            yield return $"{column.Name} has no readings from {from.Iso()} to {until.Iso()}.{Extent(column.Series)}";
        }
        else if (readings[^1].Time < Instant.Min(until, Now) - SlackAtEnd(provider, readings))
        {
            string doubt = Period.Until is null ? " The station may be late, broken or closed." : "";
            yield return $"{column.Name} ends at {readings[^1].Time.Iso()}.{doubt}";
        }
    }

    /// <summary>A record that is wanted up to now should be as fresh as a working station's.</summary>
    private Duration SlackAtEnd(StationProvider provider, Reading[] readings)
    {
        Duration interval = readings.Length > 1 ? readings.UsualInterval() : Duration.Zero;
        Duration usualAge = provider.Lateness + interval;
        return Period.Until is null ? usualAge : Duration.Max(Slack, usualAge);
    }

    private static string Extent(StationSeries series) =>
        series is { Begins: { } first, Ends: { } last }
            ? $" Its record runs from {first.Iso()} to {last.Iso()}: choose a period with --from and --until."
            : "";
}
