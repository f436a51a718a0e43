using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Calibration.Networks;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Forecasting.Tests.Calibration.Networks.PlainBasin;

namespace FloodForecast.Forecasting.Tests.Calibration.Networks;

public sealed class BasinSurveyTests(ITestOutputHelper output)
{
    private const string TrueLinks = "bridge>town east>bridge west>bridge";

    private readonly PlainBasin _basin = new();

    [Fact]
    public void Each_gauge_flows_into_the_nearest_below_it_and_siblings_are_not_chained() =>
        Assert.Equal(TrueLinks, LinksOf(Map(_basin.Records)));

    [Fact]
    public void Names_and_order_change_no_link_and_no_chance()
    {
        GaugeRecord[] records = _basin.Records;
        string Renamed(string id) => new([.. id.Reverse()]);
        GaugeRecord[] others =
        [
            .. records.Reverse().Select(one => one with { Gauge = new Gauge(Renamed(one.Gauge.Id)) }),
        ];

        var expected = Map(records).Gauges.Select(gauge => (Renamed(gauge.Id), gauge.Outlet?.Chance));

        Assert.Equal(expected, Map(others).Gauges.Select(gauge => (gauge.Id, gauge.Outlet?.Chance)));
    }

    [Fact]
    public void A_separate_river_and_a_lone_gauge_stay_apart()
    {
        double[] spring = Runoff(_basin.Storms(), hours: 4);
        GaugeRecord[] others =
        [
            Record("spring", _basin.Stages(spring)),
            Record("mill", _basin.Stages(Routed(spring, lag: 6))),
            Record("lone", _basin.Stages(Runoff(_basin.Storms(), hours: 4))),
        ];

        Assert.Equal("bridge>town east>bridge spring>mill west>bridge", LinksOf(Map([.. _basin.Records, .. others])));
    }

    [Fact]
    public void A_gauge_gets_its_own_rain_and_rain_from_elsewhere_is_left_out()
    {
        BasinMap map = Map(_basin.Records, [RainRecord("far", _basin.Storms()), RainRecord("near", _basin.EastRain)]);

        Assert.Equal(["near"], map.Gauges.Single(gauge => gauge.Id == "east").Rain);
        Assert.Equal(["far"], map.LeftOut.Keys);
    }

    [Fact]
    public void A_second_sensor_a_discharge_under_another_name_and_copied_rain_are_duplicates()
    {
        GaugeRecord[] copies =
        [
            Record("radar", [.. _basin.Stages(_basin.Bridge)[..3000].Select(stage => stage + 40)]),
            new(Gauge.OfDischarge("weir"), Hourly([.. _basin.East[..3000].Select(EquivalentStage.Of)])),
        ];
        RainRecord[] rain = [RainRecord("rain-2", _basin.EastRain), RainRecord("rain", _basin.EastRain)];

        BasinMap map = Map([.. copies, .. _basin.Records], rain);

        Assert.Equal(TrueLinks, LinksOf(map));
        Assert.Equal("it is a duplicate of bridge", map.LeftOut["radar"]);
        Assert.Equal("it is a duplicate of east", map.LeftOut["weir"]);
        Assert.Equal("it is a duplicate of rain", map.LeftOut["rain-2"]);
    }

    [Fact]
    public void An_empty_a_flat_and_a_dry_record_are_left_out_with_their_reasons()
    {
        GaugeRecord[] useless = [Record("empty", []), Record("flat", [.. _basin.East.Select(_ => 1.5)])];

        BasinMap map = Map([.. useless, .. _basin.Records], [RainRecord("dry", Times(0, _basin.EastRain))]);

        Assert.Equal(TrueLinks, LinksOf(map));
        Assert.Contains("0 readings", map.LeftOut["empty"]);
        Assert.Contains("hardly moves", map.LeftOut["flat"]);
        Assert.Contains("no rain", map.LeftOut["dry"]);
    }

    [Fact]
    public void Records_that_never_overlap_give_no_link()
    {
        GaugeRecord early = Record("early", _basin.Stages(_basin.Bridge)[..1500]);
        GaugeRecord late = new(new Gauge("late"), Hourly(_basin.Stages(_basin.Town))[2000..]);

        Assert.Equal("", LinksOf(Map([early, late])));
    }

    [Fact]
    public void The_sea_backs_up_to_a_tidal_town_and_flows_into_nothing()
    {
        double[] surges = Times(0.004, Runoff(_basin.Storms(), hours: 8));
        double[] sea = [.. surges.Select((surge, hour) => surge + Math.Sin(2 * Math.PI * hour / 12.4206))];
        double[] town = Sum(_basin.Stages(_basin.Town), Times(0.6, Routed(sea, lag: 1)));

        BasinMap map = Map([.. _basin.Records[..3], Record("town", town), Record("harbour", sea)]);

        Assert.Equal(TrueLinks, LinksOf(map));
        Assert.Equal("harbour", map.Gauges.Single(gauge => gauge.IsSea).Id);
        Assert.Equal(
            ("town", "harbour"),
            map.Gauges.Select(gauge => (gauge.Id, gauge.Below)).Single(one => one.Below is not null)
        );
    }

    [Fact]
    public void A_main_river_backs_up_to_a_tributary_that_joins_it()
    {
        double[] brook = Times(0.4, Runoff(_basin.Storms(), hours: 2));
        double[] town = _basin.Stages(Sum(_basin.Town, Routed(brook, lag: 1)));
        double[] backedUp = [.. _basin.Stages(brook).Zip(town, (own, main) => own + (0.8 * Math.Max(0, main - 1.5)))];

        BasinMap map = Map([.. _basin.Records[..3], Record("town", town), Record("brook", backedUp)]);

        Assert.Equal("bridge>town brook>town east>bridge west>bridge", LinksOf(map));
        Assert.Equal(
            ("brook", "town"),
            map.Gauges.Select(gauge => (gauge.Id, gauge.Below)).Single(one => one.Below is not null)
        );
    }

    [Fact]
    public void A_correction_overrules_the_evidence()
    {
        var outlets = new Dictionary<string, string?> { ["east"] = "town", ["west"] = null };

        BasinMap map = new BasinSurvey(_basin.Records, [], new Corrections { Outlets = outlets }).ToMap();

        Assert.Equal("bridge>town east>town", LinksOf(map));
        Assert.Null(map.Gauges.Single(gauge => gauge.Id == "east").Outlet!.Chance);
    }

    /// <summary>With odds of 3 one way and 1 the other, the three forests weigh 3, 1 and, with no link, 1.</summary>
    [Fact]
    public void The_two_ways_of_a_link_share_their_chance()
    {
        double[] chances = ForestChances.Of([("a", "b", Math.Log(3)), ("b", "a", 0)], new Forest());

        Assert.Equal([0.6, 0.2], chances.Select(chance => Math.Round(chance, 9)));
    }

    [Fact]
    public void Most_links_of_random_basins_are_found() => CheckRandomBasins(count: 8);

    [Fact(Explicit = true)]
    public void Most_links_of_a_hundred_random_basins_are_found() => CheckRandomBasins(count: 100);

    private static BasinMap Map(IReadOnlyList<GaugeRecord> rivers, RainRecord[]? rain = null) =>
        new BasinSurvey(rivers, rain ?? [], new Corrections()).ToMap();

    private static string LinksOf(BasinMap map) =>
        string.Join(
            ' ',
            map.Gauges.Where(gauge => gauge.Outlet is not null)
                .Select(gauge => $"{gauge.Id}>{gauge.Outlet!.To}")
                .Order()
        );

    /// <summary>The weights of the evidence were fitted on seeds below 1000.</summary>
    private void CheckRandomBasins(int count)
    {
        List<(int Seed, double? Chance, bool IsRight)> gauges = [];
        foreach (int seed in Enumerable.Range(1000, count))
        {
            var basin = new InventedBasin(seed);
            foreach (MappedGauge gauge in Map(basin.Rivers, [.. basin.Rain]).Gauges)
            {
                gauges.Add((seed, gauge.Outlet?.Chance, gauge.Outlet?.To == basin.Outlets.GetValueOrDefault(gauge.Id)));
            }
        }

        int whole = gauges.GroupBy(gauge => gauge.Seed).Count(basin => basin.All(gauge => gauge.IsRight));
        output.WriteLine(
            $"{whole} whole basins, and {gauges.Count(gauge => gauge.IsRight)} of {gauges.Count} outlets."
        );
        Assert.InRange(gauges.Average(gauge => gauge.IsRight ? 1 : 0), 0.85, 1);
        Assert.InRange(gauges.Where(gauge => gauge.Chance >= 0.95).Average(gauge => gauge.IsRight ? 1 : 0), 0.95, 1);
    }
}
