using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>A resident's chart: the readings that are believed, the current forecast and the levels.</summary>
internal static class PublicHydrograph
{
    /// <summary>The shortest that the stage axis may be, in the gauge's display unit.</summary>
    private const double LeastStageSpan = 0.5;

    /// <summary>How far the stage axis goes above the next level up, m.</summary>
    private const double RoomAboveLevel = 0.15;

    private static readonly Duration Past = Duration.FromDays(1);
    private static readonly Duration FutureWithoutForecast = Duration.FromHours(1);

    public static Chart Of(PageSource source, GaugeStatus status, PublicWords words)
    {
        PhraseBook phrases = source.Settings.Phrases;
        Gauge gauge = status.Gauge;
        Instant from = source.Now - Past;
        Instant to = source.Now + (status.Reach?.Horizon ?? FutureWithoutForecast);
        var readings = BelievedReadings.Read(source, gauge, from, source.Now);
        ForecastPoint[] forecast = [.. status.Forecast?.Points ?? []];

        var chart = new Chart(
            phrases.Say("public.chart", ("place", gauge.Name)),
            TimeAxisIn(phrases, from, to, gauge.Zone),
            StageAxisIn(phrases, gauge.Units, StagesToShow(readings.Believed, forecast, status.Levels))
        );
        chart.AddBand(phrases.Say("public.chart_band"), forecast.Select(BandPoint.Of));
        foreach (Level level in status.Levels)
        {
            var look = LevelLook.Of(source.Settings, level.Name, isReached: words.Present?.Stage >= level.Stage);
            chart.AddLevel(words.NameAndHeight(level), level.Stage, look.Style);
        }

        chart.AddMoment(phrases.Say("public.chart_now"), source.Now);
        readings.DrawBelieved(chart, phrases.Say("public.chart_readings"));
        chart.AddLine(ChartStyle.Forecast, phrases.Say("public.chart_forecast"), forecast.Select(ChartPoint.Of));
        return chart;
    }

    private static List<double> StagesToShow(Reading[] readings, ForecastPoint[] forecast, IReadOnlyList<Level> levels)
    {
        List<double> stages =
        [
            .. readings.Select(reading => reading.Value),
            .. forecast.SelectMany(point => new[] { point.Low, point.High }),
        ];
        Level? nextLevel = levels.FirstOrDefault(level => stages.All(stage => level.Stage > stage));
        return nextLevel is null ? stages : [.. stages, nextLevel.Stage + RoomAboveLevel];
    }

    /// <summary>A midnight is labelled with its weekday.</summary>
    private static Axis TimeAxisIn(PhraseBook phrases, Instant from, Instant to, DateTimeZone zone)
    {
        Tick Relabelled(Tick tick)
        {
            ZonedDateTime local = Instant.FromUnixTimeSeconds((long)tick.Value).InZone(zone);
            return local.Hour == 0 ? tick with { Label = phrases.Weekday(local.DayOfWeek) } : tick;
        }

        Axis axis = TimeAxis.Between(from, to, zone);
        return axis with { Title = "", Ticks = [.. axis.Ticks.Select(Relabelled)] };
    }

    private static Axis StageAxisIn(PhraseBook phrases, DisplayUnits units, List<double> stages)
    {
        Axis axis = GaugeAxis.Around(stages, units, LeastStageSpan);
        return axis with
        {
            Title = phrases.Say(units.IsDischarge ? "public.chart_flow" : "public.chart_level", ("unit", units.Symbol)),
            Ticks = [.. axis.Ticks.Select(tick => tick with { Label = phrases.Figures(tick.Label) })],
        };
    }
}
