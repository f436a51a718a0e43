using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Tests.Notices;

public class FloodSentencesTests
{
    /// <summary>The river is steady at 4.2 m, above a level of 4 m, and its forecast only falls.</summary>
    private static readonly ExpectedFlood Crested = new(
        LevelStage: 4,
        Crossing: null,
        Probability: 1,
        new PresentStage(Quay.Now, 4.2, RiseEachHour: 0),
        new Peak(Quay.Now + Duration.FromHours(1), 4.1, 3.9, 5.5, IsCrest: false, IsStillRising: false)
    );

    private static readonly ExpectedFlood Rising = Crested with { Present = new PresentStage(Quay.Now, 4.2, 0.3) };

    [Fact]
    public void A_sound_forecast_of_a_steady_river_reassures() =>
        Assert.Equal("Above 4.00 m. Not expected to rise. Now 4.20 m.", Brief(Crested));

    [Fact]
    public void A_degraded_one_does_not() =>
        Assert.Equal("Above 4.00 m. Now 4.20 m. Degraded.", Brief(Crested with { Reasons = ["no rain is known"] }));

    [Fact]
    public void A_river_that_is_rising_is_said_to_be() =>
        Assert.Equal("Above 4.00 m. Still rising, but forecast to stop. Now 4.20 m.", Brief(Rising));

    [Fact]
    public void A_peak_that_the_rising_river_has_passed_is_not_given() =>
        Assert.Equal(
            "Above 4.00 m. Rising faster than forecast. Now 4.20 m.",
            Brief(Rising with { Peak = Rising.Peak! with { IsCrest = true }, HasOutrunForecast = true })
        );

    [Fact]
    public void A_rise_that_awaits_the_next_reading_is_told_as_that() =>
        Assert.Equal("Above 4.00 m. Now 5.10 m, unconfirmed.", Brief(Crested with { UnconfirmedRise = 5.1 }));

    [Fact]
    public void A_reading_of_two_hours_ago_is_not_called_now() =>
        Assert.EndsWith(
            "Last read 4.20 m Sun 23:00 UTC.",
            Brief(Crested with { Present = new PresentStage(Quay.Now - Duration.FromHours(2), 4.2, 0) })
        );

    private static string Brief(ExpectedFlood flood)
    {
        var teller = new Teller(PhraseBook.English, DateTimeZone.Utc, Quay.Now);
        var sentences = new FloodSentences(flood, DisplayUnits.Metric, teller, isBrief: true);
        return string.Join(' ', sentences.For(AlertEvent.Reminder));
    }
}
