using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Flows;

public sealed class ComingRainTests
{
    private const int Leads = 4;

    private static readonly Reach Hourly = new(
        "r",
        [],
        new Gauge("brook"),
        Duration.FromHours(1),
        Duration.FromHours(Leads)
    )
    {
        Rain = [Gauge.OfRain("a"), Gauge.OfRain("b"), Gauge.OfRain("c")],
    };

    [Fact]
    public void An_interval_is_spread_over_its_steps_and_what_is_past_is_left_out()
    {
        ComingRain rain = Asked(hour: 2, Forecast(start: 0.5, hoursEach: 3, [6, 3]));

        Assert.Equal([0, 2, 1.5, 1, 1], rain.At(0).ToArray());
        Assert.Equal(new RainAssumption(RainAhead.Forecast), rain.Assumption);
    }

    [Fact]
    public void A_gauge_borrows_the_mean_of_the_others_wherever_it_has_no_forecast()
    {
        ComingRain rain = Asked(hour: 0, Forecast(0, 1, [1, 2, 3, 4]), Forecast(0, 1, [3, 0]));

        Assert.Equal([0, 3, 0, 3, 4], rain.At(1).ToArray());
        Assert.Equal([0, 2, 1, 3, 4], rain.At(2).ToArray());
    }

    [Fact]
    public void An_ensemble_gives_its_mean_and_then_each_member()
    {
        ComingRain rain = Asked(hour: 0, Forecast(0, 4, [4], [12]));
        Assert.Equal([0, 2, 2, 2, 2], rain.At(0).ToArray());

        rain.Choose(member: 1);

        Assert.Equal(2, rain.Members);
        Assert.Equal([0, 3, 3, 3, 3], rain.At(2).ToArray());
    }

    [Theory]
    [InlineData(23, 0, 48, true)]
    [InlineData(24, 0, 48, false)]
    [InlineData(6, 0, 6, false)]
    [InlineData(0, Leads, 6, false)]
    public void A_forecast_that_is_old_or_over_or_beyond_the_horizon_counts_as_none(
        int hour,
        int start,
        int hours,
        bool isUsed
    )
    {
        ComingRain rain = Asked(hour, Forecast(start, hours, [hours]));

        Assert.Equal(isUsed ? RainAhead.Forecast : RainAhead.NoneAssumed, rain.Kind);
        Assert.Equal(isUsed ? Leads : 0, rain.At(0).ToArray().Sum());
    }

    [Fact]
    public void A_late_start_and_an_early_end_are_said()
    {
        ComingRain rain = Asked(hour: 0, Forecast(start: 1, hoursEach: 2, [4]));

        Assert.Equal([0, 0, 2, 2, 0], rain.At(0).ToArray());
        Assert.Equal(new RainAssumption(RainAhead.Forecast, From: At(1), Until: At(3)), rain.Assumption);
    }

    private static RainForecast Forecast(double start, double hoursEach, params double[][] members)
    {
        Reading[] Dated(double[] amounts) =>
            [.. amounts.Select((amount, i) => new Reading(At(start + ((i + 1) * hoursEach)), amount))];

        return new RainForecast(Arrived: Start, At(start), Array.ConvertAll(members, Dated));
    }

    private static ComingRain Asked(double hour, params RainForecast[] byGauge)
    {
        var rain = new ComingRain(Hourly, Leads + 1);
        rain.Ask((gauge, _) => byGauge.ElementAtOrDefault(gauge), At(hour));
        return rain;
    }
}
