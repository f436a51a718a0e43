using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Tests.Flows;

public class ReachRainTests
{
    private static readonly StepGrid Hourly = new(Duration.FromHours(1));

    [Fact]
    public void Rain_that_is_read_between_the_steps_is_shared_among_them()
    {
        Reading[] atQuarterPast = Shifted(Hours(0, 0, 8, 0, 0), Duration.FromMinutes(15));

        RainTable table = TableOf(atQuarterPast);

        Assert.Equal([0, 6, 2, 0], [table.At(0, 1), table.At(0, 2), table.At(0, 3), table.At(0, 4)]);
    }

    [Fact]
    public void A_daily_gauges_rain_is_spread_over_its_whole_day()
    {
        Reading[] daily =
        [
            .. new double[] { 0, 0, 48, 0 }.Select((mm, day) => new Reading(Hourly.TimeOf(24 * day), mm)),
        ];

        RainTable table = TableOf(daily);

        Assert.All(Enumerable.Range(25, 24), step => Assert.Equal(2, table.At(0, step)));
    }

    [Fact]
    public void A_neighbour_stands_in_for_a_silent_gauge()
    {
        RainTable table = TableOf(Hours(0, 0, 1, null, null, 1), Hours(0, 0, 2, 5, 7, 2));

        Assert.Equal([1, 5, 7, 1], [table.At(0, 2), table.At(0, 3), table.At(0, 4), table.At(0, 5)]);
        Assert.True(table.IsMeasured(3));
    }

    [Fact]
    public void With_no_neighbour_a_silence_is_neither_measured_nor_dry()
    {
        RainTable table = TableOf(Hours([0, 0, 10, .. new double?[30], 0]));

        Assert.False(table.IsMeasured(3));
        Assert.InRange(table.At(0, 3), 5, 10);
        Assert.Equal(0.1, table.At(0, 30), precision: 3);
    }

    [Fact]
    public void A_gauge_that_stays_dry_through_its_neighbours_long_rain_is_passed_over_until_it_catches_some()
    {
        RainTable table = TableOf(Hours(0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0), Hours(0, 6, 5, 6, 5, 6, 5, 6, 5, 6, 5));

        Assert.Equal([0, 0, 0, 0, 0, 5, 6, 5, 1, 0], Enumerable.Range(1, 10).Select(step => table.At(0, step)));
    }

    [Fact]
    public void One_thunderstorm_may_miss_a_gauge()
    {
        RainTable table = TableOf(Hours(0, 0, 0, 0, 0), Hours(0, 40, 50, 20, 5));

        Assert.Equal(0, table.At(0, 4));
    }

    [Fact]
    public void A_dry_neighbour_speaks_for_a_dry_gauge()
    {
        Reading[] dry = Hours(0, 0, 0, 0, 0, 0, 0, 0, 0);

        RainTable table = TableOf(dry, dry, Hours(0, 6, 5, 6, 5, 6, 5, 6, 5));

        Assert.Equal(0, table.At(0, 8));
    }

    [Fact]
    public void Tips_fall_in_their_own_steps_and_the_quiet_between_them_is_dry()
    {
        Reading[] tips = Array.ConvertAll(Hours(0, null, 1, null, null, 1), tip => tip with { Form = RainForm.Tips });

        RainTable table = TableOf(Shifted(tips, Duration.FromMinutes(1)));

        Assert.Equal([0, 1, 0, 0, 1], Enumerable.Range(2, 5).Select(step => table.At(0, step)));
        Assert.All(Enumerable.Range(2, 5), step => Assert.True(table.IsMeasured(step)));
    }

    private static RainTable TableOf(params Reading[][] record) =>
        new([.. record.Select((_, i) => Gauge.OfRain($"hill-{i}"))], Hourly, record);

    private static Reading[] Shifted(Reading[] readings, Duration by) =>
        Array.ConvertAll(readings, reading => reading with { Time = reading.Time + by });

    private static Reading[] Hours(params double?[] amounts) =>
        [
            .. amounts
                .Index()
                .Where(hour => hour.Item is not null)
                .Select(hour => new Reading(Hourly.TimeOf(hour.Index), hour.Item!.Value)),
        ];
}
