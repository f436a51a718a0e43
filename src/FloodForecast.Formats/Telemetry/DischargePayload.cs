using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Converts between the readings of a gauge with discharge alone and the numbers in its messages.</summary>
internal static class DischargePayload
{
    private const int DecimalsSent = 9;

    /// <summary>Writes a reading as the gauge would send it, or else in the form that every topic takes.</summary>
    public static byte[] Encode(Gauge gauge, Reading reading)
    {
        string time = reading.Time.Iso();
        double discharge = EquivalentStage.Reported(reading.Value);
        if (gauge.Sensor.IsPlainDischarge && !TopicFilter.HasWildcard(gauge.Topic))
        {
            discharge = Math.Round(discharge / gauge.Sensor.DischargePerUnit!.Value, DecimalsSent);
            return JsonSerializer.SerializeToUtf8Bytes(new { time, discharge });
        }

        return JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                gauge = gauge.Id,
                time,
                discharge_m3s = discharge,
            }
        );
    }

    /// <summary>A flow may be negative, where a tide turns the river back.</summary>
    /// <param name="isMissing">Whether the number was a mark for no measurement.</param>
    /// <param name="discharge">What the sample comes to, m³/s.</param>
    /// <param name="flagOfTime">The flag that it has if its number is a possible one.</param>
    public static FlaggedReading Decode(bool isMissing, Instant time, double discharge, ReadingFlag flagOfTime)
    {
        bool isPossible = EquivalentStage.IsPossible(discharge) && !isMissing;
        return new FlaggedReading(
            EquivalentStage.OfReported(time, discharge),
            isPossible ? flagOfTime : ReadingFlag.Range
        );
    }
}
