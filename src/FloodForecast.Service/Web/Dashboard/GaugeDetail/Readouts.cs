using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Storage.Doubts;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>Words what a gauge's hydrograph says under its cursor.</summary>
/// <param name="zone">That of the page, which an upstream gauge's chart shares.</param>
internal sealed class Readouts(Chart chart, Gauge gauge, DateTimeZone zone, Instant now)
{
    /// <summary>About as many as a finger can tell apart. Each one makes the page longer.</summary>
    public const int Most = 200;

    /// <summary>A time longer ago than this is given with its year.</summary>
    private static readonly Duration Recent = Duration.FromDays(31);

    public static string When(Instant time, DateTimeZone zone, Instant now) =>
        now - time > Recent ? TimeText.DateWithYear(time, zone) : TimeText.Date(time, zone);

    /// <param name="earlier">The past forecasts that the chart draws, oldest first.</param>
    public void AddReadings(Reading[] readings, List<DoubtedSpell> spells, List<Forecast> earlier)
    {
        foreach (Reading reading in Hydrographs.Thinned(readings, Most))
        {
            string kind = reading.IsManual ? ", a staff reading" : "";
            string doubt = spells.DoubtOf(reading) is null ? "" : ", not believed";
            string value = $"{gauge.Units.Height(reading.Value)}{kind}{doubt}.{Foretold(reading.Time, earlier)}";
            Add(reading.Time, reading.Value, value);
        }
    }

    public void AddBackup(Reading[] readings)
    {
        foreach (Reading reading in Hydrographs.Thinned(readings, Most))
        {
            Add(reading.Time, reading.Value, $"{gauge.Units.Height(reading.Value)}, from the backup.");
        }
    }

    public void AddForecast(string name, IEnumerable<ForecastPoint> points)
    {
        foreach (ForecastPoint point in points)
        {
            Add(point.Time, point.Stage, $"{name}, {gauge.Units.Band(point.Stage, point.Low, point.High)}.");
        }
    }

    private void Add(Instant time, double stage, string words) =>
        chart.AddReadout(new ChartPoint(TimeAxis.ValueOf(time), stage), $"{When(time, zone, now)}: {words}");

    /// <summary>What the oldest forecast that reached a time gave for it. Empty if none did.</summary>
    private string Foretold(Instant time, List<Forecast> earlier)
    {
        foreach (Forecast forecast in earlier)
        {
            int lead = (int)Math.Round((time - forecast.Issued) / forecast.Step);
            if (lead >= 1 && lead <= forecast.Stages.Length)
            {
                string stage = gauge.Units.Height(forecast.Stages[lead - 1]);
                return $" Forecast {(forecast.Step * lead).Brief()} before: {stage}.";
            }
        }

        return "";
    }
}
