using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Tests.Readings;

public class RainFilterTests
{
    private const long Minute = NodaConstants.MillisecondsPerMinute;

    private static readonly Instant Start = Instant.FromUtc(2026, 6, 1, 0, 0);

    [Theory]
    [InlineData("a plain count", new[] { 10, 10.2, 11, 11 }, new[] { 0.2, 0.8, 0 })]
    [InlineData("a reset", new[] { 12, 14, 0, 1.5 }, new[] { 2, 0, 1.5 })]
    [InlineData("a reset in a storm", new[] { 50, 70, 24, 30.0 }, new[] { 20, 24, 6.0 })]
    [InlineData("a reset of a small total", new[] { 0.4, 0, 0, 0, 0, 0.2 }, new[] { 0, 0, 0, 0, 0.2 })]
    [InlineData("a rollover", new[] { 997, 999.8, 1.4, 2 }, new[] { 2.8, 1.4, 0.6 })]
    [InlineData("jitter", new[] { 80, 79.7, 80, 79.8, 80.1 }, new[] { 0, 0, 0, 0.1 })]
    [InlineData("a glitch to zero", new[] { 80, 81, 0, 83, 84.0 }, new[] { 1, 0, 2, 1.0 })]
    [InlineData("a long glitch", new[] { 80, 0, 0, 0, 0, 0, 81.0 }, new[] { 0, 0, 0, 0, 0, 1.0 })]
    [InlineData("a cloudburst after a reset", new[] { 30, 0, 0, 0, 0, 0, 45.0 }, new[] { 0, 0, 0, 0, 0, 45.0 })]
    [InlineData("a glitch to another number", new[] { 300, 128, 301, 302.0 }, new[] { 1, 1.0 })]
    [InlineData("a glitch upward", new[] { 80, 8000, 81, 82.0 }, new[] { 1, 1.0 })]
    [InlineData("a new logger", new[] { 80, 8000, 8001, 8003.0 }, new[] { 2.0 })]
    [InlineData("a negative total", new[] { 80, -1, 82.0 }, new[] { 2.0 })]
    public void A_running_total_gives_the_rain_that_fell(string through, double[] totals, double[] expected)
    {
        double[] amounts = Amounts(Every(15, RainForm.Total, totals));

        Assert.True(expected.SequenceEqual(amounts), $"{through}: {string.Join(' ', amounts)}");
    }

    [Fact]
    public void A_total_that_is_reset_each_midnight_loses_next_to_nothing_of_a_years_rain()
    {
        var random = new Random(14);
        List<double> totals = [0];
        double fallen = 0;
        bool isWet = false;
        for (int quarter = 1; quarter <= 365 * 96; quarter++)
        {
            isWet = random.NextDouble() < (isWet ? 0.9 : 0.005);
            double amount = isWet ? 0.2 * random.Next(8) : 0;
            fallen += amount;
            totals.Add(Math.Round((quarter % 96 == 1 ? 0 : totals[^1]) + amount, 1));
        }

        Assert.InRange(Amounts(Every(15, RainForm.Total, [.. totals])).Sum(), 0.995 * fallen, fallen + 1e-6);
    }

    [Fact]
    public void A_total_measures_through_a_missed_reading_and_an_amount_does_not()
    {
        int[] minutes = [0, 15, 30, 45, 105];

        Assert.Equal(60 * Minute, RainFilter.Intervals(At(minutes, RainForm.Total, [0, 0, 0, 0, 4]))[^1].Length);
        Assert.Equal(15 * Minute, RainFilter.Intervals(At(minutes, RainForm.Amount, [0, 0, 0, 0, 4]))[^1].Length);
    }

    [Fact]
    public void Jittered_times_leave_no_hole_and_a_logger_that_slows_down_leaves_one()
    {
        int[] minutes = [0, 30, 61, 89, 120, 180, 240, 301];

        RainInterval[] rain = RainFilter.Intervals(At(minutes, RainForm.Amount, new double[minutes.Length]));

        Assert.Equal([30, 31, 28, 31, 31, 60, 61], rain.Select(interval => interval.Length / Minute));
    }

    [Fact]
    public void An_intensity_is_multiplied_by_its_interval() =>
        Assert.Equal([3, 0, 0.5], Amounts(Every(15, RainForm.Intensity, [0, 12, 0, 2])));

    [Fact]
    public void A_gauge_that_reports_tips_is_dry_between_them_but_not_through_days_of_silence()
    {
        RainInterval[] rain = RainFilter.Intervals(At([0, 600, 601, 6000], RainForm.Tips, [0, 0.2, 0.2, 0.2]));

        Assert.Equal(0.6, rain.Sum(interval => interval.Millimetres), precision: 9);
        Assert.Equal(601, rain.Sum(interval => interval.Length) / Minute);
    }

    [Theory]
    [InlineData(-0.2, 60, false)]
    [InlineData(201.9, 60, true)] // Zhengzhou, 2021
    [InlineData(201.9, 5, false)]
    [InlineData(655.35, 60, false)]
    public void An_amount_must_be_possible_in_its_interval(double millimetres, int minutes, bool isPossible)
    {
        ReadingFlag flag = RainFilter.Screen(Every(minutes, RainForm.Amount, [0, 0, millimetres]))[^1].Flag;

        Assert.Equal(isPossible ? ReadingFlag.Ok : ReadingFlag.Range, flag);
    }

    [Theory]
    [InlineData(0.2, 15, 48)]
    [InlineData(1, 60, 12)]
    [InlineData(20, 15, 8)]
    [InlineData(0, 60, 500)]
    public void An_amount_that_repeats_is_believed_only_so_often(double millimetres, int minutes, int believed)
    {
        double[] values = [0, .. Enumerable.Repeat(millimetres, 500), 0.7];

        RainVerdict[] verdicts = RainFilter.Screen(Every(minutes, RainForm.Amount, values));

        Assert.Equal(500 - believed, verdicts.Count(verdict => verdict.Flag == ReadingFlag.Stuck));
        Assert.Equal(ReadingFlag.Ok, verdicts[^1].Flag);
    }

    [Fact]
    public void No_test_of_a_stage_applies_to_rain()
    {
        double[] burstInDrought = [.. new double[400], 35, 0, 0];

        FlaggedReading[] screened = QualityFilter.Screen(Every(60, RainForm.Amount, burstInDrought), new GaugeLimits());

        Assert.All(screened, one => Assert.Equal(ReadingFlag.Ok, one.Flag));
    }

    [Fact]
    public void Amounts_from_a_file_and_then_live_totals_count_nothing_twice()
    {
        Reading[] readings =
        [
            .. At([0, 15, 30], RainForm.Amount, [0, 1, 2]),
            .. At([45, 60], RainForm.Total, [90, 93]),
        ];

        Assert.Equal([1, 2, 3], Amounts(readings));
    }

    private static double[] Amounts(Reading[] readings) =>
        [.. RainFilter.Intervals(readings).Select(interval => interval.Millimetres)];

    private static Reading[] Every(int minutes, RainForm form, double[] values) =>
        At([.. values.Select((_, i) => i * minutes)], form, values);

    private static Reading[] At(int[] minutes, RainForm form, double[] values) =>
        [
            .. minutes.Zip(values, (minute, value) =>
                new Reading(Start + Duration.FromMinutes(minute), value) { Form = form }
            ),
        ];
}
