using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>
/// Reads what a gauge is going to show, such as a dam's planned releases: an array of <c>{"time", "stage"}</c> or
/// <c>{"time", "discharge"}</c>.
/// </summary>
internal static class SchedulePayload
{
    /// <summary>A greater discharge is refused, m³/s.</summary>
    private const double LargestDischarge = 1e6;

    /// <summary>Reads a schedule with the gauge's own rating, or one that a calibration fitted.</summary>
    /// <param name="reaches">The reaches that the gauge is on. The first that can rate a discharge does.</param>
    /// <exception cref="FormatException">It cannot be read.</exception>
    public static Reading[] Decode(Gauge gauge, IEnumerable<Reach> reaches, ReadOnlyMemory<byte> payload)
    {
        return Decode(gauge, payload, RatedStage);

        double? RatedStage(Instant time, double discharge) =>
            reaches
                .Select(reach => reach.RatedStage(gauge, time, discharge))
                .FirstOrDefault(stage => stage is not null);
    }

    /// <summary>
    /// Reads all of a schedule or none, since half a schedule is a wrong one. An empty message or array withdraws it.
    /// </summary>
    /// <param name="stageOf">Gives the stage of a discharge at a time, or null if the gauge has no rating.</param>
    /// <returns>Stages in metres, in order of time and one for each time.</returns>
    /// <exception cref="FormatException">It cannot be read.</exception>
    public static Reading[] Decode(Gauge gauge, ReadOnlyMemory<byte> payload, Func<Instant, double, double?> stageOf)
    {
        string text = JsonPayload.Text(payload);
        if (text.Length == 0)
        {
            return [];
        }

        IEnumerable<Reading> points = JsonPayload.Items(text).Select(item => PointOf(item, gauge, stageOf));
        return [.. points.OrderBy(point => point.Time).DistinctBy(point => point.Time)];
    }

    private static Reading PointOf(JsonElement item, Gauge gauge, Func<Instant, double, double?> stageOf)
    {
        if (JsonPayload.Member(item, "time") is not { } writtenTime)
        {
            throw new FormatException("an item has no \"time\"");
        }

        Instant time = Timestamp.Parse(writtenTime).In(DateTimeZone.Utc);
        if (gauge.HasDischargeAlone)
        {
            return EquivalentStage.OfReported(time, DischargeIn(item, gauge));
        }

        double stage = StageIn(item, gauge, discharge => stageOf(time, discharge));
        if (!ReadingScreen.IsPossibleStage(stage))
        {
            throw new FormatException($"no river stands at {stage} m");
        }

        return Reading.Rounded(time, stage);
    }

    /// <summary>For a gauge with discharge alone, in m³/s. A bare number is in the unit of its readings.</summary>
    private static double DischargeIn(JsonElement item, Gauge gauge)
    {
        if (JsonPayload.Member(item, "discharge") is not { } written)
        {
            throw new FormatException("an item has no \"discharge\", and the gauge has no stage");
        }

        double unitSize = Quantities.HasUnit(written) ? 1 : gauge.Sensor.DischargePerUnit ?? 1;
        return (Quantities.Discharge(written) * unitSize).Within(-LargestDischarge, LargestDischarge, " m³/s");
    }

    private static double StageIn(JsonElement item, Gauge gauge, Func<double, double?> stageOf)
    {
        string? writtenStage = JsonPayload.Member(item, "stage");
        string? writtenDischarge = JsonPayload.Member(item, "discharge");
        if (writtenStage is not null)
        {
            return Quantities.Number(writtenStage) * gauge.MetresPerUnit;
        }

        if (writtenDischarge is null)
        {
            throw new FormatException("an item has neither \"stage\" nor \"discharge\"");
        }

        double discharge = Quantities.Discharge(writtenDischarge).Within(0, LargestDischarge, " m³/s");
        return stageOf(discharge) ?? throw new FormatException("it gives discharge, and the gauge has no rating");
    }
}
