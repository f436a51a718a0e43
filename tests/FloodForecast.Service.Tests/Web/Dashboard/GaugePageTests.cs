using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages.Charts;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;
using FloodForecast.Service.Tests.Pipeline;
using FloodForecast.Service.Web.Dashboard.GaugeDetail;
using FloodForecast.Service.Web.Dashboard.Layout;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Web.Dashboard;

public sealed class GaugePageTests : IDisposable
{
    private const double Hours = 12;
    private const string Gauges = """
        town: { levels: { warning: { stage: 8, impact: <b>Mill Lane floods, action: Close it }, danger: 9 } }
          bridge: { units: feet, time_zone: Asia/Kolkata, levels: { warning: 1, danger: 9 } }
        """;

    private readonly Rig _rig = new(At(Hours), Configuration().Replace("town: {}", Gauges));
    private readonly GaugePageCache _cache = new();

    public GaugePageTests() => _rig.Send(Rig.Messages(Record(Hours)));

    [Theory]
    [InlineData(new[] { 4.0, 5, 6 }, "and still rising")]
    [InlineData(new[] { 6.0, 4, 5 }, "rising again as the forecast ends")]
    [InlineData(new[] { 6.0, 5, 6 }, "and still rising")]
    [InlineData(new[] { 6.0 }, "and still rising")]
    public void A_river_that_is_rising_when_the_forecast_ends_is_given_no_ceiling(double[] stages, string expected)
    {
        Issue(stages);

        Assert.Contains(expected, Page("town").Card.Forecast);
        Assert.DoesNotContain("Up to", Page("town").Card.Forecast);
    }

    [Fact]
    public void A_river_that_crests_within_the_forecast_is_given_its_crest()
    {
        Issue([4, 6, 5]);

        Assert.StartsWith("Up to 6.00 m", Page("town").Card.Forecast);
    }

    [Fact]
    public void A_level_that_is_not_reached_looks_unlike_a_reached_one_and_does_not_hide_it()
    {
        Store("bridge", [(Hours - 0.5, 2), (Hours - 0.25, 2.01), (Hours, 2.02)]);
        _rig.Store.Write(database => database.SaveAlert("bridge", new Alert("b-1", "bridge", "danger", At(Hours))));

        GaugePage page = Page("bridge");

        Assert.Equal("△ danger in force", page.Card.Badge);
        Assert.Equal("▲ warning reached", page.Card.ReachedBelow?.Badge);
        Assert.Equal(["level-red expected", "level-orange reached"], page.Levels.Select(level => level.Style));
    }

    [Fact]
    public void A_levels_impact_and_action_are_text_in_its_list_and_on_the_card_of_its_alert()
    {
        Assert.Contains(">&lt;b&gt;Mill Lane floods</p>", _rig.PageOf("town"));
        Assert.DoesNotContain("Mill Lane", _rig.Overview());

        _rig.Store.Write(database => database.SaveAlert("town", new Alert("t-1", "town", "warning", At(Hours))));

        Assert.Contains("At warning: &lt;b&gt;Mill Lane floods</p>", _rig.Overview());
        Assert.Contains("</strong> Close it</p>", _rig.Overview());
    }

    [Fact]
    public void Past_crests_are_one_to_a_flood_and_leave_out_a_spike_and_a_period_marked_bad()
    {
        static double Flood(double hour, double day, double rise) => rise * Math.Exp(-Math.Pow((hour / 24) - day, 2));
        static double River(double hour) => 1 + (hour / 1e4) + Flood(hour, -30, 2) + Flood(hour, -20, 3);
        Store("bridge", Enumerable.Range(-800, 800).Select(hour => ((double)hour, hour == -200 ? 30 : River(hour))));

        Assert.Equal(["12 Dec 2019", "2 Dec 2019"], Page("bridge").Crests!.Rows.Take(2).Select(row => row[0]));
        Assert.Equal("12.97 ft", Page("bridge").Crests!.Rows[0][1]);

        _rig.Store.Write(database => database.AddBadPeriod("bridge", At(-560), At(-400), "Ada", "weed"));

        Assert.Equal("2 Dec 2019", Page("bridge").Crests!.Rows[0][0]);
    }

    [Fact]
    public void A_year_of_readings_is_thinned_and_keeps_its_highest_with_the_year_in_its_date()
    {
        static double River(int hour) => 2 + Math.Sin(hour / 50.0) + Math.Exp(-Math.Pow((hour + 5576) / 20.0, 2));
        Store("bridge", Enumerable.Range(-8000, 8000).Select(hour => ((double)hour, River(hour))));

        Readout[] readouts = Page("bridge", "year").Hydrograph.Readouts;

        Assert.InRange(readouts.Length, 100, 201);
        Assert.Equal("Mon 13 May 2019 21:30 IST: 13.12 ft.", readouts.MinBy(readout => readout.Top).Text);
    }

    [Fact]
    public void The_download_is_in_the_gauges_own_units_and_time_and_ends_with_the_forecast()
    {
        Store("bridge", [(Hours, 3.048)]);
        Issue([4, 5]);

        Assert.Equal(
            "time,stage_ft,forecast_ft,forecast_low_ft,forecast_high_ft,quality\r\n"
                + "2020-01-01T17:30:00+05:30,10,,,,ok\r\n",
            Csv("bridge")
        );
        Assert.EndsWith("2020-01-01T12:30:00Z,,5,4.5,5.5,\r\n", Csv("town"));
    }

    public void Dispose() => _rig.Dispose();

    private GaugePage Page(string gauge, string? period = null) =>
        Read(gauge, (source, one) =>
            GaugePage.Read(source, PageFrame.Read(source, []), one, ChartPeriod.Named(period)!, _cache)
        );

    private string Csv(string gauge) => Read(gauge, (source, one) => ChartCsv.Of(source, one, ChartPeriod.Latest));

    private T Read<T>(string gauge, Func<PageSource, Gauge, T> read) =>
        _rig.Store.Read(database =>
            read(new PageSource(database, _rig.Settings, At(Hours)), _rig.Settings.GaugeNamed(gauge))
        );

    private void Store(string gauge, IEnumerable<(double Hour, double Stage)> readings) =>
        _rig.Store.Write(database =>
        {
            foreach ((double hour, double stage) in readings)
            {
                database.AppendReading(gauge, new(new Reading(At(hour), stage), ReadingFlag.Ok), At(Hours));
            }
        });

    private void Issue(double[] stages)
    {
        Forecast forecast = _rig.Latest!.Forecast with
        {
            Stages = stages,
            Lows = Array.ConvertAll(stages, stage => stage - 0.5),
            Highs = Array.ConvertAll(stages, stage => stage + 0.5),
            Discharges = null,
        };
        _rig.Store.Write(database => database.AppendForecast(forecast, "town", At(Hours)));
    }
}
