using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Cli.Commands.Records;

/// <summary>Writes some gauges' stored readings or forecasts, as CSV or as Delft-FEWS PI-XML.</summary>
internal sealed class StoreExport(Database database, SiteSettings settings, Gauge[] gauges)
{
    private const int NoLimit = -1;

    /// <summary>The period's first time. With neither end, only each reach's latest forecast is written.</summary>
    public Instant? From { get; init; }

    public Instant? Until { get; init; }

    private Instant First => From ?? Instant.MinValue;

    private Instant Last => Until ?? Instant.MaxValue;

    private IEnumerable<Reach> Reaches => settings.Reaches.Where(reach => gauges.Contains(reach.Downstream));

    public void WriteReadingsAsCsv(TextWriter csv)
    {
        csv.WriteLine("series,name,time,value,unit,flag");
        foreach (Gauge gauge in gauges)
        {
            string name = ResultCsv.Cell(gauge.Name);
            if (gauge.IsRain)
            {
                WriteRainAsCsv(csv, gauge, name);
                continue;
            }

            foreach ((Reading reading, ReadingFlag flag) in ReadingsOf(gauge))
            {
                csv.WriteLine($"{gauge.Id},{name},{reading.Time.Iso()},{reading.Value},{UnitOf(gauge)},{flag.Name()}");
            }
        }
    }

    public void WriteReadingsAsPiXml(TextWriter xml) =>
        PiXml.Write(xml, gauges.Select(gauge => gauge.IsRain ? RainSeriesOf(gauge) : RiverSeriesOf(gauge)));

    public void WriteForecastsAsCsv(TextWriter csv)
    {
        csv.WriteLine(ResultCsv.ForecastHeader);
        foreach (Reach reach in Reaches)
        {
            foreach (Forecast forecast in ForecastsOf(reach))
            {
                ResultCsv.Write(csv, forecast, reach);
            }
        }
    }

    public void WriteForecastsAsPiXml(TextWriter xml) => PiXml.Write(xml, Reaches.SelectMany(ForecastSeriesOf));

    /// <summary>Writes the rain forecasts that were in use in the period, as a replay reads them.</summary>
    public void WriteRainForecasts(TextWriter csv)
    {
        csv.WriteLine(RainForecastCsv.Header);
        foreach (Gauge gauge in gauges)
        {
            foreach (RainForecast forecast in database.RainForecastsBetween(gauge.Id, First, Last))
            {
                RainForecastCsv.Write(csv, gauge.Id, forecast);
            }
        }
    }

    private static string UnitOf(Gauge gauge) => gauge.HasDischargeAlone ? "m3/s" : "m";

    /// <summary>The series is named as rain, so that it is read back as amounts however the gauge reports.</summary>
    private void WriteRainAsCsv(TextWriter csv, Gauge gauge, string name)
    {
        foreach (RainRow row in database.RainRows(gauge.Id, First, Last))
        {
            csv.WriteLine(
                $"{SeriesNames.OfRain(gauge.Id)},{name},{row.Time.Iso()},{row.Millimetres},mm,{row.Flag.Name()}"
            );
        }
    }

    private PiSeries RainSeriesOf(Gauge gauge)
    {
        IEnumerable<FlaggedReading> amounts = database
            .RainRows(gauge.Id, First, Last)
            .Select(row => new FlaggedReading(new Reading(row.Time, row.Millimetres ?? double.NaN), row.Flag));
        return new PiSeries(gauge, "P.obs", "mm", [.. amounts]);
    }

    private PiSeries RiverSeriesOf(Gauge gauge) =>
        new(gauge, gauge.HasDischargeAlone ? "Q.obs" : "H.obs", UnitOf(gauge), ReadingsOf(gauge));

    private FlaggedReading[] ReadingsOf(Gauge gauge)
    {
        FlaggedReading Measured(FlaggedReading one) =>
            one with
            {
                Reading = one.Reading with { Value = gauge.Units.Measured(one.Reading.Value) },
            };

        return [.. database.Readings(gauge.Id, settings.LimitsOf(gauge), First, Last, NoLimit).Select(Measured)];
    }

    private IEnumerable<Forecast> ForecastsOf(Reach reach)
    {
        if (From is not null || Until is not null)
        {
            return database.ForecastsBetween(reach.Id, First, Last);
        }

        Forecast? latest = database.LatestForecast(reach.Id)?.Forecast;
        return latest is null ? [] : [latest];
    }

    private IEnumerable<PiSeries> ForecastSeriesOf(Reach reach)
    {
        foreach (Forecast forecast in ForecastsOf(reach))
        {
            yield return AsSeries(reach, forecast, "H.forecast", "m", point => point.Stage?.Median);
            yield return AsSeries(reach, forecast, "H.forecast.q05", "m", point => point.Stage?.Low);
            yield return AsSeries(reach, forecast, "H.forecast.q95", "m", point => point.Stage?.High);
            yield return AsSeries(reach, forecast, "Q.forecast", "m3/s", point => point.Discharge?.Median);
            yield return AsSeries(reach, forecast, "Q.forecast.q05", "m3/s", point => point.Discharge?.Low);
            yield return AsSeries(reach, forecast, "Q.forecast.q95", "m3/s", point => point.Discharge?.High);
        }
    }

    private static PiSeries AsSeries(
        Reach reach,
        Forecast forecast,
        string parameter,
        string unit,
        Func<PublishedPoint, double?> valueOf
    )
    {
        IEnumerable<Reading> points = PublishedPoint
            .AllOf(forecast, reach)
            .Where(point => valueOf(point) is not null)
            .Select(point => new Reading(point.Time, valueOf(point)!.Value));
        FlaggedReading[] flagged = [.. points.Select(point => new FlaggedReading(point, ReadingFlag.Ok))];
        return new PiSeries(reach.Downstream, parameter, unit, flagged, forecast.Issued);
    }
}
