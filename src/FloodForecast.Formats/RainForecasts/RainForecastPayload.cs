using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>Reads a rain forecast that reaches the daemon in a message, a request or a followed file.</summary>
internal static class RainForecastPayload
{
    /// <summary>Clocks may differ by this much. A later issue would keep out every true one until its time.</summary>
    private static readonly Duration ClockTolerance = Duration.FromMinutes(10);

    /// <summary>Reads all of it or none. Of several forecasts, it takes the gauge's newest issue.</summary>
    /// <param name="payload">JSON or CSV, in UTF-8.</param>
    /// <exception cref="FormatException">It cannot be read, or holds no forecast for the gauge.</exception>
    public static RainForecast Decode(Gauge gauge, ReadOnlyMemory<byte> payload, Instant arrived)
    {
        string text = JsonPayload.Text(payload);
        using var csv = new StringReader(text);
        List<GaugeRainForecast> all = IsJson(text) ? RainForecastJson.Read(text) : RainForecastCsv.Read(csv);
        RainForecast? newest = GaugeRainForecast.For(gauge.Id, all).OrderBy(one => one.Issued).LastOrDefault();
        if (newest is null)
        {
            string others =
                all.Count == 0 ? "" : $", only for {Suggestion.List(all.Select(one => one.Gauge!).Distinct())}";
            throw new FormatException($"it holds no forecast for gauge {gauge.Id}{others}");
        }

        if (newest.Issued > arrived + ClockTolerance)
        {
            throw new FormatException(
                $"its 'issued', {newest.Issued.Iso()}, is in the future. A time with no offset is read as UTC"
            );
        }

        // The store keeps times to the millisecond.
        return newest with
        {
            Arrived = Instant.FromUnixTimeMilliseconds(arrived.ToUnixTimeMilliseconds()),
        };
    }

    /// <summary>Whether it is CSV whose last line has no end, as a file that was cut short would be.</summary>
    public static bool MayBeCutShort(ReadOnlyMemory<byte> payload) =>
        !IsJson(JsonPayload.Text(payload)) && payload.Span is [.., not ((byte)'\n' or (byte)'\r')];

    private static bool IsJson(string text) => text is ['{' or '[', ..];
}
