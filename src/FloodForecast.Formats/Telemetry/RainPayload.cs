using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Converts between a rain gauge's readings and the numbers in its messages.</summary>
internal static class RainPayload
{
    /// <summary>No counter holds more than this, mm.</summary>
    private const double LargestTotal = 1e10;

    /// <summary>Writes a plain amount as such, and anything else in the finished form that every topic takes.</summary>
    public static byte[] Encode(Gauge gauge, Reading reading)
    {
        string time = reading.Time.Iso();
        RainForm form = reading.Form ?? RainForm.Amount;
        if (gauge.Sensor == Sensor.PlainRain && form == RainForm.Amount && !TopicFilter.HasWildcard(gauge.Topic))
        {
            return JsonSerializer.SerializeToUtf8Bytes(new { time, rain = reading.Value });
        }

        var finished = new
        {
            gauge = gauge.Id,
            time,
            rain_mm = reading.Value,
            reports = form.Name(),
        };
        return JsonSerializer.SerializeToUtf8Bytes(finished);
    }

    /// <summary>
    /// Turns what a gauge sent into millimetres, or those an hour. It is flagged only if it is out of range.
    /// </summary>
    /// <exception cref="FormatException">The message names a unit that does not fit the gauge.</exception>
    public static FlaggedReading Decode(Gauge gauge, Sample sample, Instant time)
    {
        Sensor sensor = gauge.Sensor;
        double size = sample.FinishedRain is null ? SampleUnits.Factor(gauge, sample.Unit) : 1;
        double value = Math.Clamp(sample.Value * size, -LargestTotal, LargestTotal);
        bool isFailure = value is < 0 or >= LargestTotal || ReadingPayload.IsMissing(sensor, sample);
        Reading reading = Reading.Rounded(time, value) with { Form = sample.FinishedRain ?? sensor.RainForm };
        return new FlaggedReading(reading, isFailure ? ReadingFlag.Range : ReadingFlag.Ok);
    }
}
