using CsCheck;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Tests.Notices;

public class NoticeTextTests
{
    [Fact]
    public void The_end_of_a_fault_is_no_all_clear_and_gives_no_orders()
    {
        var fault = new Alert("fault-1", "town", Alert.SystemLevel, Quay.Now)
        {
            Fault = "Not believed: it fell 2.5 m. Read the staff.",
            IsInHighWater = true,
        };

        var text = new NoticeText(fault.Noticed(AlertEvent.Cleared, Quay.Now), Quay.Settings("Quay"));

        Assert.Equal("Fault ended, Quay", text.Title);
        Assert.Equal(
            ["This is no all-clear for the river.", "The fault was: Not believed: it fell 2.5 m."],
            text.FullFacts
        );
    }

    [Fact]
    public void A_fault_gives_its_times_in_the_gauges_own_zone()
    {
        var fault = new Alert("fault-1", "town", Alert.SystemLevel, Quay.Now)
        {
            Fault = "No reading since 2026-07-05T22:30:00Z, so a flood there could go unseen.",
        };

        var text = new NoticeText(fault.Noticed(AlertEvent.Raised, Quay.Now), Quay.Settings("Quay"));

        Assert.Equal(["No reading since Mon 00:30 CEST, so a flood there could go unseen."], text.FullFacts);
    }

    [Fact]
    public void A_level_that_may_have_been_crossed_unseen_is_given_no_time()
    {
        Alert alert = Quay.Flood with { ExpectedFlood = Quay.Flood.ExpectedFlood! with { MayBeReached = true } };

        var text = new NoticeText(alert.Noticed(AlertEvent.Updated, Quay.Now), Quay.Settings("Quay"));

        Assert.Equal("Probably above 6.00 m.", text.FullFacts[0]);
    }

    [Theory]
    [InlineData(4.6, false, "Peak 4.60 m")]
    [InlineData(4.12, false, "Not expected to rise.")]
    [InlineData(3.5, false, "Not expected to rise.")]
    [InlineData(3.5, true, "Lower peak 3.50 m")]
    public void The_highest_point_of_a_forecast_is_told_against_the_reading(double top, bool isCrest, string expected)
    {
        var peak = new Peak(Quay.Now + Duration.FromHours(1), top, top - 1, top + 1, isCrest, IsStillRising: false);
        var steady = new PresentStage(Quay.Now, 4.12, RiseEachHour: 0);
        ExpectedFlood sound = Quay.Flood.ExpectedFlood! with { Peak = peak, Present = steady, Reasons = [] };
        Alert alert = Quay.Flood with { ExpectedFlood = sound };

        var text = new NoticeText(alert.Noticed(AlertEvent.Updated, Quay.Now), Quay.Settings("Quay"));

        Assert.StartsWith(expected, text.FullFacts[1]);
    }

    [Fact]
    public void The_short_text_says_what_where_and_when_in_the_gauges_own_time()
    {
        Assert.Equal(
            "DANGER Quay: 6.00 m expected Mon 08:00 CEST (83%). Peak 6.5 m (6.1-7.0) Mon 12:00 CEST. Now 4.12 m. "
                + "Degraded. https://floods.example/g/town",
            Quay.Raised("Quay").Short
        );
    }

    [Fact]
    public void The_full_text_has_a_sentence_to_a_line_and_ends_with_its_time()
    {
        string[] expected =
        [
            "6.00 m expected Mon 08:00 CEST (83%).",
            "Peak 6.54 m (6.10 to 7.02) Mon 12:00 CEST.",
            "Now 4.12 m, read Mon 03:00 CEST.",
            "The forecast is degraded: no reading from upper for 1h.",
            "As of Mon 6 Jul 03:00 CEST.",
        ];

        Assert.Equal(expected, Quay.Raised("Quay").Lines);
    }

    [Fact]
    public void No_name_makes_the_short_text_longer_than_two_segments_or_pushes_out_its_facts_or_link()
    {
        Gen<string> names = Gen.String[1, 300];

        names.Check(200, name =>
        {
            string text = ReminderAtGaugeNamed(name).Short;

            Assert.InRange(text.Length, 1, 306);
            Assert.EndsWith("Now 4.12 m. Degraded. https://floods.example/g/town", text);
            Assert.DoesNotContain(text, char.IsControl);
        });
    }

    [Fact]
    public void A_long_short_text_is_cut_after_a_whole_word()
    {
        for (int shift = 1; shift <= 12; shift++)
        {
            string words = $"{new string('x', shift)} {string.Join(' ', Enumerable.Repeat("unconfirmed.", 40))}";
            var fault = new Alert("fault-1", "town", Alert.SystemLevel, Quay.Now) { Fault = words };

            string text = new NoticeText(fault.Noticed(AlertEvent.Raised, Quay.Now), Quay.Settings("Quay")).Short;

            Assert.EndsWith(" unconfirmed... https://floods.example/g/town", text);
            Assert.InRange(text.Length, 291, 306);
        }
    }

    /// <summary>The name does not go through YAML, which could not hold every string.</summary>
    private static NoticeText ReminderAtGaugeNamed(string name)
    {
        SiteSettings plain = Quay.Settings("x");
        Gauge renamed = plain.Gauges[0] with { Name = name };
        var settings = new SiteSettings("", plain.Mqtt, plain.Http, [renamed], []);
        return new NoticeText(Quay.Flood.Noticed(AlertEvent.Reminder, Quay.Now), settings);
    }
}
