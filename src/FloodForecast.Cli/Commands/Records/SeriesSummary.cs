using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Records;

/// <summary>Says in a few lines how a series was read, so that a person can see a wrong unit or zone.</summary>
internal static class SeriesSummary
{
    /// <summary>A span longer than this many usual intervals has at least one reading missing.</summary>
    private const double IntervalsInAGap = 1.5;

    public static string Of(Series series)
    {
        string description = series.Description.Length > 0 ? $" ({series.Description.OneLine()})" : "";
        string heading = $"series {series.Name.Quoted()}{description}";
        if (series.Fault is not null)
        {
            return $"{heading}\n  cannot be used";
        }

        if (series.Values.Length == 0)
        {
            return $"{heading}\n  no readings";
        }

        return $"{heading}\n  {UnitAndRange(series)}\n  {Period(series.Values)}";
    }

    private static string UnitAndRange(Series series)
    {
        string unit = series.Unit?.OneLine() ?? "none named. Use --unit if it is not SI";
        if (series.Unit is not null && Units.IsUnheardOf(series.Unit))
        {
            unit += ", which is not known, so the values are as written";
        }

        double lowest = series.Values.Min(reading => reading.Value);
        double highest = series.Values.Max(reading => reading.Value);
        return $"unit: {unit}; zone: {series.Zone}; from {lowest:G7} to {highest:G7} {series.HeldUnit?.OneLine()}";
    }

    private static string Period(Reading[] readings)
    {
        string period = $"{readings.Length} readings from {readings[0].Time.Iso()} to {readings[^1].Time.Iso()}";
        if (readings.Length == 1)
        {
            return period;
        }

        Duration interval = readings.UsualInterval();
        return $"{period}, every {interval.Brief()}; {Gaps(readings, interval)}";
    }

    private static string Gaps(Reading[] readings, Duration interval)
    {
        IEnumerable<Duration> spans = readings.Zip(readings.Skip(1), (earlier, later) => later.Time - earlier.Time);
        Duration[] gaps = [.. spans.Where(span => span > interval * IntervalsInAGap)];
        return gaps.Length switch
        {
            0 => "no gaps",
            1 => $"a gap of {gaps[0].Brief()}",
            _ => $"{gaps.Length} gaps, of up to {gaps.Max().Brief()}",
        };
    }
}
