using System.Globalization;
using System.Text;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;
using NodaTime.Text;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>
/// Every reading of a chart's period, and then the current forecast, as CSV in the gauge's own units and time. No cell
/// holds a user's text, so a spreadsheet finds no formula in it.
/// </summary>
internal sealed class ChartCsv
{
    private const int NoLimit = -1;

    private readonly StringBuilder _csv = new();
    private readonly PageSource _source;
    private readonly Gauge _gauge;
    private readonly ChartWindow _window;
    private readonly List<DoubtedSpell> _spells;

    private ChartCsv(PageSource source, Gauge gauge, ChartWindow window)
    {
        _source = source;
        _gauge = gauge;
        _window = window;
        _spells = source.Database.DoubtedSpells(source.Settings, gauge.Id, window.From);
    }

    public static string Of(PageSource source, Gauge gauge, ChartPeriod period)
    {
        var status = GaugeStatus.Read(source, gauge);
        var file = new ChartCsv(source, gauge, ChartWindow.For(status, period));
        if (gauge.IsRain)
        {
            file.AddRain();
        }
        else
        {
            file.AddReadings();
            file.AddForecast(status.Forecast);
        }

        return file._csv.ToString();
    }

    private static string Number(double? value) => value?.ToString("0.####", CultureInfo.InvariantCulture) ?? "";

    private void AddRain()
    {
        AddRow("time", $"rain_{_gauge.Units.RainUnit}", "quality");
        foreach (RainRow row in _source.Database.RainRows(_gauge.Id, _window.From, _window.To))
        {
            string amount = Number(row.Millimetres / _gauge.Units.MillimetresEach);
            AddRow(Time(row.Time), amount, Quality(row.Reported, row.Flag));
        }
    }

    private void AddReadings()
    {
        string unit = _gauge.Units.Symbol.Replace("³", "3").Replace("/", "");
        string[] values = [_gauge.Units.Quantity, "forecast", "forecast_low", "forecast_high"];
        AddRow(["time", .. values.Select(name => $"{name}_{unit}"), "quality"]);

        GaugeLimits limits = _source.Settings.LimitsOf(_gauge);
        List<FlaggedReading> rows = _source.Database.Readings(_gauge.Id, limits, _window.From, _window.To, NoLimit);
        foreach ((Reading reading, ReadingFlag flag) in rows)
        {
            AddRow(Time(reading.Time), Height(reading.Value), "", "", "", Quality(reading, flag));
        }
    }

    private void AddForecast(Forecast? forecast)
    {
        string quality = forecast?.IsDegraded == true ? "degraded" : "";
        foreach (ForecastPoint point in forecast?.Points ?? [])
        {
            AddRow(Time(point.Time), "", Height(point.Stage), Height(point.Low), Height(point.High), quality);
        }
    }

    private string Quality(Reading reading, ReadingFlag flag) =>
        flag.IsUsable() && _spells.DoubtOf(reading) is not null ? "doubted" : flag.Name();

    private string Height(double stage) => Number(_gauge.Units.Of(stage));

    private string Time(Instant time) =>
        OffsetDateTimePattern.Rfc3339.Format(time.InZone(_gauge.Zone).ToOffsetDateTime());

    private void AddRow(params string[] cells) => _csv.AppendJoin(',', cells).Append("\r\n");
}
