using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Uploads;

/// <summary>
/// Turns an uploaded series into a gauge's readings. A logger writes the same numbers in its files as in its messages,
/// so they need the same scale, offset and height, which a file of finished history does not.
/// </summary>
internal static class SensorSeries
{
    /// <exception cref="InputException">The series is unreadable, or is not what the gauge measures.</exception>
    public static FlaggedReading[] ReadingsOf(HistoryFiles files, Series series, Gauge gauge, Instant now)
    {
        if (!NeedsSensor(series, gauge))
        {
            return Array.ConvertAll(files.Stages(series, gauge), reading => Flagged(reading, now));
        }

        series = files.InZoneOf(gauge, series);
        RequireReadable(series, gauge);
        Gauge scaled = series.Unit is null ? gauge : WithoutChangeOfUnit(gauge);
        try
        {
            return Array.ConvertAll(series.Values, reading =>
                ReadingPayload.Decode(scaled, SampleOf(reading, series), now, mayBeOld: false)
            );
        }
        catch (FormatException failure)
        {
            throw new InputException(
                $"{series.Name.Quoted()} does not fit gauge {gauge.Id.Quoted()}: {failure.Message}."
            );
        }
    }

    /// <summary>
    /// Whether it is named as what a sensor above the water measures, and the gauge has such a sensor.
    /// </summary>
    public static bool IsDistance(Series series, Gauge gauge) =>
        gauge.Sensor.Height is not null && SeriesSearch.HasWholeWords(series.Name, "distance");

    private static bool NeedsSensor(Series series, Gauge gauge)
    {
        bool isFinishedStage = series.Unit is not null && SeriesSearch.HasWholeWords(series.Name, "stage");
        bool isOtherQuantity = series.IsDischarge
            ? gauge.Sensor.DischargePerUnit is null
            : IsStageOfFlowSensor(series, gauge);
        if (gauge.IsRain || isFinishedStage || isOtherQuantity)
        {
            return false;
        }

        return gauge.Sensor is not { Scale: 1, Offset: 0, Height: null, DischargePerUnit: null };
    }

    private static bool IsStageOfFlowSensor(Series series, Gauge gauge) =>
        gauge.Sensor.DischargePerUnit is not null && (series.Unit is not null || SeriesNames.IsStage(series.Name));

    private static void RequireReadable(Series series, Gauge gauge)
    {
        if (series.Fault is not null)
        {
            throw new InputException(series.Fault);
        }

        // A scale from milliamperes would make nonsense of a level that the logger has worked out itself.
        double scale = gauge.Sensor.Scale;
        if (Units.IsKnown(series.Unit ?? "") && !IsChangeOfUnit(scale) && !SampleUnits.IsCorrection(scale))
        {
            throw new InputException(
                $"{series.Name.Quoted()} has a unit, and the 'scale' of {gauge.Id.Quoted()} is for a raw signal. "
                    + "Name the column 'stage_m' if it is the finished stage, and otherwise give it no unit."
            );
        }

        // Read the wrong way up, a flood would look like a drought.
        bool isSensorsOwn = series.Name.Equals(gauge.Sensor.Format.Value, StringComparison.OrdinalIgnoreCase);
        if (gauge.Sensor.Height is not null && SeriesNames.IsStage(series.Name) && !isSensorsOwn)
        {
            throw new InputException(
                $"{series.Name.Quoted()} may be a stage, or the distance "
                    + $"that the sensor of {gauge.Id.Quoted()} measures. "
                    + "Name the column 'stage_m' or 'distance'."
            );
        }
    }

    /// <summary>
    /// A scale of 0.001 only turns millimetres into metres, which a file's own unit has done already.
    /// </summary>
    private static Gauge WithoutChangeOfUnit(Gauge gauge)
    {
        Sensor unscaled = gauge.Sensor with { Scale = Math.Sign(gauge.Sensor.Scale) };
        return IsChangeOfUnit(gauge.Sensor.Scale) ? gauge with { Sensor = unscaled } : gauge;
    }

    private static bool IsChangeOfUnit(double scale)
    {
        double size = Math.Abs(scale);
        return Units.Length.Values.Concat(Units.Discharge.Values).Contains(size) || double.IsInteger(Math.Log10(size));
    }

    private static Sample SampleOf(Reading reading, Series series) =>
        new(reading.Value, new Timestamp(reading.Time.InUtc().LocalDateTime, Offset.Zero)) { Unit = series.HeldUnit };

    private static FlaggedReading Flagged(Reading reading, Instant now)
    {
        if (reading is { Form: not null, Value: < 0 })
        {
            return new FlaggedReading(reading, ReadingFlag.Range);
        }

        return new FlaggedReading(
            reading,
            ReadingScreen.IsInFuture(reading.Time, now) ? ReadingFlag.Future : ReadingFlag.Ok
        );
    }
}
