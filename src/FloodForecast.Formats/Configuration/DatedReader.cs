using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration;

/// <summary>Reads a setting that may change by date.</summary>
internal static class DatedReader
{
    /// <summary>One value, or a list of <c>{ from: DATE, value: ... }</c>.</summary>
    public static Dated<T>? Read<T>(Setting? setting, Func<Setting, T> read)
    {
        if (setting?.Node.Items is null)
        {
            return setting is null ? null : new Dated<T>(read(setting));
        }

        List<(Instant From, T Value)> periods = [];
        foreach (Setting item in setting.Items())
        {
            item.Map(period =>
            {
                Setting? from = periods.Count == 0 ? period["from"] : period.Required("from", "2026-01-31");
                Instant? start = from?.Value(text => Timestamp.Parse(text).In(DateTimeZone.Utc));
                if (periods.Count > 0 && start <= periods[^1].From)
                {
                    from?.Mistake($"the dates must increase, and this one is not after {periods[^1].From.Iso()}");
                }

                if (period.Required("value", "...") is { } value)
                {
                    periods.Add((start ?? Instant.MinValue, read(value with { Label = setting.Label })));
                }

                return start;
            });
        }

        if (setting.Node.Items.Count == 0)
        {
            setting.Mistake("the list is empty");
        }

        return periods.Count == 0 ? null : new Dated<T>(periods);
    }
}
