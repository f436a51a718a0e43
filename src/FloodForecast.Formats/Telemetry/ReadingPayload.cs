using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Converts between a gauge's readings and the numbers in its messages.</summary>
internal static class ReadingPayload
{
    /// <summary>Any number is held within this, so that no arithmetic on it can reach infinity.</summary>
    private const double LargestValue = 1e300;

    /// <summary>No greater discharge is put to a rating, m³/s.</summary>
    private const double LargestDischarge = 1e12;

    /// <summary>
    /// A sensor that hears no echo reports no distance, or a token one such as 20 mm, which would put the water at the
    /// sensor. Ultrasonic and radar sensors cannot measure so near, m.
    /// </summary>
    private const double ShortestDistance = 0.0201;

    private const int DecimalsSent = 9;

    /// <summary>
    /// Writes a reading as its gauge would send it or, if the gauge's messages have a form of their own, as the
    /// finished stage that every topic takes.
    /// </summary>
    public static (string Topic, byte[] Payload) Encode(Gauge gauge, Reading reading)
    {
        if (gauge.IsRain)
        {
            return (TopicOf(gauge), RainPayload.Encode(gauge, reading));
        }

        if (gauge.HasDischargeAlone)
        {
            return (TopicOf(gauge), DischargePayload.Encode(gauge, reading));
        }

        string time = reading.Time.Iso();
        if (gauge.Sensor == Sensor.Plain && !TopicFilter.HasWildcard(gauge.Topic))
        {
            double stage = Math.Round(reading.Value / gauge.MetresPerUnit, DecimalsSent);
            return (gauge.Topic, JsonSerializer.SerializeToUtf8Bytes(new { time, stage }));
        }

        var finished = new
        {
            gauge = gauge.Id,
            time,
            stage_m = reading.Value,
        };
        return (TopicOf(gauge), JsonSerializer.SerializeToUtf8Bytes(finished));
    }

    /// <summary>Turns what a sensor measured into a stage in metres, and flags it.</summary>
    /// <param name="mayBeOld">The message may have waited at the broker, so its arrival does not date it.</param>
    /// <exception cref="FormatException">The message names a unit that does not fit the gauge.</exception>
    public static FlaggedReading Decode(Gauge gauge, Sample sample, Instant received, bool mayBeOld)
    {
        FlaggedReading flagged = Convert(gauge, sample, received, mayBeOld);
        bool isBad = StatedQuality.Judge(gauge.Sensor, sample.Quality) == Quality.Bad;
        return isBad ? flagged with { Flag = ReadingFlag.Bad } : flagged;
    }

    /// <summary>Whether a sample's number is a mark for no measurement.</summary>
    public static bool IsMissing(Sensor sensor, Sample sample)
    {
        if (sample.IsStage || sample.FinishedRain is not null)
        {
            // The sensor's own marks are not in the unit of a finished value.
            return !sample.IsStage && ReadingScreen.IsMissingMark(sample.Value);
        }

        return sensor.IsMissingMark(sample.Value) || GapMarks.IsGap(sample.Value);
    }

    private static FlaggedReading Convert(Gauge gauge, Sample sample, Instant received, bool mayBeOld)
    {
        Instant time = sample.Time?.In(gauge.MessageZone) ?? received;
        RequireOwnQuantity(gauge, sample);
        if (gauge.IsRain)
        {
            FlaggedReading rain = RainPayload.Decode(gauge, sample, time);
            return rain.Flag.IsUsable() ? rain with { Flag = FlagOfTime(sample, time, received, mayBeOld) } : rain;
        }

        double measured = Bounded(sample.Value * SampleUnits.Factor(gauge, sample.Unit));
        if (gauge.HasDischargeAlone)
        {
            double discharge = sample.IsStage ? Bounded(sample.Value) : measured;
            return DischargePayload.Decode(
                IsMissing(gauge.Sensor, sample),
                time,
                discharge,
                FlagOfTime(sample, time, received, mayBeOld)
            );
        }

        if (!sample.IsStage && IsSensorFailure(gauge.Sensor, sample, measured))
        {
            return new FlaggedReading(Reading.Rounded(time, measured), ReadingFlag.Range);
        }

        double stage = sample.IsStage ? Bounded(sample.Value) : StageOf(gauge, time, measured);
        ReadingFlag flag = ReadingScreen.IsPossibleStage(stage)
            ? FlagOfTime(sample, time, received, mayBeOld)
            : ReadingFlag.Range;
        return new FlaggedReading(Reading.Rounded(time, stage), flag);
    }

    private static string TopicOf(Gauge gauge) =>
        gauge.Topic.Replace('#', '+').Replace("+", gauge.Sensor.Device ?? gauge.Id, StringComparison.Ordinal);

    private static void RequireOwnQuantity(Gauge gauge, Sample sample)
    {
        if (gauge.IsRain ? sample.IsStage : sample.FinishedRain is not null)
        {
            string measures = gauge.IsRain ? "measures rain, and not the river" : "does not measure rain";
            throw new FormatException($"gauge {gauge.Id.Quoted()} {measures}");
        }

        if (sample.IsStage && sample.IsDischarge != gauge.HasDischargeAlone)
        {
            string given = sample.IsDischarge ? "a discharge" : "a stage";
            throw new FormatException($"it gives {given}, which gauge {gauge.Id.Quoted()} does not measure");
        }
    }

    private static bool IsSensorFailure(Sensor sensor, Sample sample, double measured)
    {
        bool isLostEcho = sensor.Height is not null && measured <= ShortestDistance;
        bool isNegativeFlow = sensor.DischargePerUnit is not null && measured < 0;
        return isLostEcho || isNegativeFlow || IsMissing(sensor, sample);
    }

    /// <param name="measured">A discharge, a distance down to the water, or a level, in SI.</param>
    private static double StageOf(Gauge gauge, Instant time, double measured)
    {
        Sensor sensor = gauge.Sensor;
        if (sensor.DischargePerUnit is not null)
        {
            return gauge.StageOf(time, Math.Min(measured, LargestDischarge)) ?? 0;
        }

        double level = sensor.Height is { } height ? height - measured : measured;
        return level + sensor.Offset;
    }

    private static ReadingFlag FlagOfTime(Sample sample, Instant time, Instant received, bool mayBeOld)
    {
        if (ReadingScreen.IsInFuture(time, received))
        {
            return ReadingFlag.Future;
        }

        if (sample.Time is not null && !sample.IsRelative)
        {
            return ReadingFlag.Ok;
        }

        return mayBeOld ? ReadingFlag.Undated : ReadingFlag.Stamped;
    }

    private static double Bounded(double value) => Math.Clamp(value, -LargestValue, LargestValue);
}
