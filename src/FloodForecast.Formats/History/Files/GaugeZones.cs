using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.History.Files;

/// <summary>Reads a series in its gauge's own zone, where neither its file nor the user has settled one.</summary>
internal sealed class GaugeZones(Action<string> note)
{
    private readonly Dictionary<(Series, DateTimeZone), Series> _done = [];

    /// <summary>
    /// Gives the series itself if its gauge has no say. A time that the zone lacks becomes its fault.
    /// </summary>
    public Series Apply(Gauge gauge, Series series)
    {
        if (gauge.ClockZone is not { } zone || !PartsOf(series).Any(part => part.OpenTimes is not null))
        {
            return series;
        }

        if (!_done.TryGetValue((series, zone), out Series? moved))
        {
            note($"{series.Name.Quoted()} is read in {zone.Id}, the time_zone of gauge {gauge.Id.Quoted()}.");
            moved = InZone(series, zone);
            _done.Add((series, zone), moved);
        }

        return moved;
    }

    /// <summary>Does the same for one file's series, whose gauge is known only by its zone.</summary>
    public Series Apply(DateTimeZone? zone, Series series) =>
        zone is null || series.OpenTimes is null ? series : InZone(series, zone);

    /// <summary>Gives the times of a table's rows, in the zone that was applied to any of its series.</summary>
    public IEnumerable<Instant> TimesOf(Table table)
    {
        foreach (((Series series, DateTimeZone zone), Series moved) in _done)
        {
            Series? part = PartsOf(series).FirstOrDefault(one => IsOpenIn(table, one));
            if (part?.OpenTimes is { } open)
            {
                IEnumerable<Instant> rows = table.Times.Select(time => open.AsWritten(time).In(zone));
                return rows.Concat(moved.Values.Select(reading => reading.Time));
            }
        }

        return table.Times;
    }

    private static bool IsOpenIn(Table table, Series part) =>
        part.OpenTimes is not null && table.Series.Any(one => ReferenceEquals(one.OpenTimes, part.OpenTimes));

    private static Series[] PartsOf(Series series) => series.JoinedFrom ?? [series];

    private Series InZone(Series series, DateTimeZone zone)
    {
        Series[] parts = PartsOf(series);
        IEnumerable<string?> faults = parts.Select(part => part.OpenTimes is { } open ? open.Fault : part.Fault);
        Series settled = series with
        {
            Zone = zone.Id,
            Fault = faults.FirstOrDefault(fault => fault is not null),
            OpenTimes = null,
            JoinedFrom = null,
        };
        try
        {
            List<Reading> values = [.. parts.SelectMany(part => part.OpenTimes?.In(zone) ?? [.. part.Values])];
            return TimeOrder.Fill(settled, values, note);
        }
        catch (FormatException failure)
        {
            return settled with { Fault = $"{series.File}: in {series.Name.Quoted()}, {failure.Message}." };
        }
    }
}
