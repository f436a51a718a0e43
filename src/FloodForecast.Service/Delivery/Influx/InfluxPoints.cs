using System.Globalization;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace FloodForecast.Service.Delivery.Influx;

/// <summary>
/// Words readings and forecasts in InfluxDB's line protocol. The names are published, so they never change. A point's
/// tags and time identify it, so writing it twice does no harm.
/// </summary>
internal static class InfluxPoints
{
    private const WritePrecision Precision = WritePrecision.Ms;

    /// <param name="discharge">In m³/s, or null if it is not known.</param>
    /// <param name="rejectedBeside">Another stage that came for the same time and is not used, if any did.</param>
    public static InfluxLine Line(ReadingPoint point, double? discharge, double? rejectedBeside)
    {
        double stage = point.Flagged.Reading.Value;
        PointData.Builder line = Start(point);
        if (point.IsGood)
        {
            line.Field("stage_m", stage).Field("usable", 1L).FieldIfKnown("discharge_m3s", discharge);
            line.FieldIfKnown("rejected_m", rejectedBeside);
        }
        else if (IsAwaitingVerdict(point))
        {
            // The next reading's verdict then only adds fields, which every version does reliably.
            line.Field("unconfirmed_m", stage);
        }
        else
        {
            // It has a field of its own, so that it cannot spoil a plot of the stage.
            line.Field("rejected_m", stage).Field("usable", 0L);
        }

        return new InfluxLine(line.ToPointData().ToLineProtocol(), point.Time);
    }

    /// <summary>A reading that measured no rain has none in <c>rain_mm</c>, so that a sum of those is right.</summary>
    public static InfluxLine Line(string gauge, RainRow row)
    {
        PointData.Builder line = PointData
            .Builder.Measurement("rain")
            .Tag("gauge", gauge)
            .Field("rain_mm", row.Millimetres ?? 0)
            .Field("reported", row.Reported.Value)
            .Field("usable", row.Rain is null ? 0L : 1L)
            .Timestamp(row.Time.ToUnixTimeMilliseconds(), Precision);
        return new InfluxLine(line.ToPointData().ToLineProtocol(), row.Time);
    }

    /// <summary>A reading of a gauge with discharge alone has the same fields, in m³/s, and none in metres.</summary>
    /// <param name="rejectedBeside">Another equivalent stage that came for the same time and is not used.</param>
    public static InfluxLine DischargeLine(ReadingPoint point, double? rejectedBeside)
    {
        double discharge = EquivalentStage.Reported(point.Flagged.Reading.Value);
        PointData.Builder line = Start(point);
        if (point.IsGood)
        {
            line.Field("discharge_m3s", discharge).Field("usable", 1L);
            line.FieldIfKnown("rejected_m3s", PublishedStage.Of(rejectedBeside, hasDischargeAlone: true).Discharge);
        }
        else if (IsAwaitingVerdict(point))
        {
            line.Field("unconfirmed_m3s", discharge);
        }
        else
        {
            line.Field("rejected_m3s", discharge).Field("usable", 0L);
        }

        return new InfluxLine(line.ToPointData().ToLineProtocol(), point.Time);
    }

    /// <summary>One line for each lead, at the time that it is a forecast for.</summary>
    /// <param name="reach">Null if it has left the configuration.</param>
    public static IEnumerable<InfluxLine> Lines(LoggedForecast logged, Reach? reach) =>
        PublishedPoint.AllOf(logged.Forecast, reach).Select(point => Line(logged, point));

    private static PointData.Builder Start(ReadingPoint point) =>
        PointData
            .Builder.Measurement("reading")
            .Tag("gauge", point.Gauge)
            .Timestamp(point.Time.ToUnixTimeMilliseconds(), Precision);

    private static bool IsAwaitingVerdict(ReadingPoint point) =>
        point.Flagged.Flag == ReadingFlag.Unconfirmed && !point.NeedsDeleting;

    private static InfluxLine Line(LoggedForecast logged, PublishedPoint point)
    {
        Forecast forecast = logged.Forecast;
        double leadMinutes = (point.Time - forecast.Issued).TotalMinutes;
        PointData.Builder line = PointData
            .Builder.Measurement("forecast")
            .Tag("reach", forecast.Reach)
            .Tag("gauge", logged.Gauge)
            .Tag("lead_minutes", leadMinutes.ToString(CultureInfo.InvariantCulture))
            .FieldIfKnown("stage_m", point.Stage?.Median)
            .FieldIfKnown("stage_q05_m", point.Stage?.Low)
            .FieldIfKnown("stage_q95_m", point.Stage?.High)
            .FieldIfKnown("discharge_m3s", point.Discharge?.Median)
            .FieldIfKnown("discharge_q05_m3s", point.Discharge?.Low)
            .FieldIfKnown("discharge_q95_m3s", point.Discharge?.High)
            .Field("issued", forecast.Issued.ToUnixTimeSeconds())
            .Field("revision", (long)logged.Revision)
            .Field("degraded", forecast.IsDegraded ? 1L : 0L)
            .Field("above_calibrated_range", forecast.IsAboveCalibratedRange ? 1L : 0L)
            .Timestamp(point.Time.ToUnixTimeMilliseconds(), Precision);
        if (forecast.RainAhead != RainAhead.NotUsed)
        {
            line.Field("assumes_no_rain", forecast.Rain.AssumesNoneAt(point.Time) ? 1L : 0L);
        }

        return new InfluxLine(line.ToPointData().ToLineProtocol(), point.Time);
    }

    private static PointData.Builder FieldIfKnown(this PointData.Builder line, string field, double? value) =>
        value is null ? line : line.Field(field, value.Value);
}
