using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Calibration.Tides;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using static FloodForecast.Forecasting.Tests.Tides.InventedEstuary;

namespace FloodForecast.Forecasting.Tests.Tides;

public class TidalCalibrationTests
{
    private const double Day = 24;

    [Theory]
    [InlineData("semidiurnal", 1, 0.1, 1, 60, 0, Explicit = true)]
    [InlineData("diurnal", 0.03, 0.5, 1, 60, 0)]
    [InlineData("mixed, and tidal upstream", 0.5, 0.4, 1, 60, 0.5)]
    [InlineData("large range", 4, 0.2, 1, 60, 0.3, Explicit = true)]
    [InlineData("each quarter of an hour, for three weeks", 2, 0.2, 0.25, 21, 0, Explicit = true)]
    [InlineData("every three hours", 3, 0.2, 3, 120, 0.3)]
    public void An_estuary_is_forecast_with_no_survey_and_its_sound_gauges_are_believed(
        string kind,
        double semidiurnal,
        double diurnal,
        double everyHours,
        double days,
        double tideAtUpper
    )
    {
        var estuary = new InventedEstuary(semidiurnal, diurnal, everyHours) { TideAtUpper = tideAtUpper };
        List<string> said = [];

        Reach reach = estuary.Calibrate(days, said.Add);

        Forecast[] forecasts = Later(reach, estuary.Record((days - 3) * Day, (days + 30) * Day), days);
        var scores = new EstuaryScores(forecasts, estuary.Town, leadHours: 6);
        TestContext.Current.TestOutputHelper?.WriteLine($"{kind}: {scores}");
        Assert.Contains(said, line => line.StartsWith("town: found a tide", StringComparison.Ordinal));
        Assert.Equal(tideAtUpper > 0, reach.TideAt("upper") is not null);
        Assert.Null(reach.TideAt("sea")!.Damping);
        Assert.Empty(forecasts.SelectMany(forecast => forecast.Reasons));
        Assert.InRange(scores.Skill, 0.98, 1);
        Assert.InRange(scores.Coverage, 0.85, 0.97);
    }

    [Fact]
    public void A_reach_may_have_the_sea_below_it_and_nothing_else()
    {
        var estuary = new InventedEstuary(Semidiurnal: 1, Diurnal: 0.2) { SurgeSize = 1 };
        double Quay(double hours) => 2 + estuary.Tide(hours - 1) + (0.8 * estuary.Surge(hours - 2));
        Reading[][] Record(double days) => [Read(estuary.Sea, 0, days * Day, 1, 1), Read(Quay, 0, days * Day, 1, 2)];

        Reach reach = new Calibrator(Request(Record(40), ["sea", "quay"], below: 1), _ => { }).Run().Reach;

        Curve backwater = reach.Model!.Backwaters[0].Downstream;
        Assert.Equal(0.8, (backwater.Extended(6.3) - backwater.Extended(5.7)) / 0.6, 0.12);
        Assert.InRange(new EstuaryScores(Later(reach, Record(60), days: 40), Quay, leadHours: 6).Skill, 0.99, 1);
    }

    [Fact]
    public void A_main_river_backs_up_a_tributary_only_when_it_is_high_and_its_known_future_is_followed()
    {
        static double Main(double hours) => 4 + (1.5 * Flood((0.6 * hours) + 50)) + (0.3 * Math.Sin(hours / 9));
        static double Upper(double hours) => 2 + (0.5 * Flood(hours));
        static double Town(double hours) => 1 + Upper(hours - 4) + (0.9 * Math.Max(0, Main(hours - 1) - 5));
        static Reading[][] Record(double days) =>
            [.. new[] { Upper, Main, Town }.Select((stage, seed) => Read(stage, 0, days * Day, 1, seed))];
        static ExpectedStages Ahead(int input, Instant issued)
        {
            double now = (issued - InventedRiver.Start).TotalHours;
            return new ExpectedStages(Read(input == 0 ? Upper : Main, now, now + 12, 1, input));
        }

        Reach reach = new Calibrator(Request(Record(70), ["upper", "main", "town"], below: 1), _ => { }).Run().Reach;

        Curve backwater = reach.Model!.Backwaters[0].Downstream;
        var held = new EstuaryScores(Later(reach, Record(110), days: 70), Town, leadHours: 12);
        var known = new EstuaryScores(Later(reach, Record(110), days: 70, Ahead), Town, leadHours: 12);
        TestContext.Current.TestOutputHelper?.WriteLine($"held: {held}\nknown: {known}");
        Assert.Null(reach.Model.Tide);
        Assert.Equal(0, backwater.Extended(4.4) - backwater.Extended(4), 0.05);
        Assert.Equal(0.9, backwater.Extended(7) - backwater.Extended(6), 0.15);
        Assert.InRange(known.Error, 0, 0.6 * held.Error);
    }

    [Theory]
    [InlineData("upper", "sea", false)]
    [InlineData("sea", "upper", true)]
    public void The_sea_is_warned_of_if_it_is_given_as_upstream(string upstream, string below, bool isWarned)
    {
        Reading[][] record = new InventedEstuary(Semidiurnal: 1, Diurnal: 0.2) { TideAtUpper = 0.5 }.Record(
            0,
            30 * Day
        );
        Reading[][] asGiven = upstream == "sea" ? [record[1], record[0], record[2]] : record;

        var choice = new InputChoice(Request(asGiven, [upstream, below, "town"], below: 1), Duration.FromHours(1));

        Assert.Equal(isWarned, choice.Warnings.Any(line => line.Contains($"{upstream} is most likely below town")));
    }

    [Fact]
    public void A_flood_damps_the_tide()
    {
        var estuary = new InventedEstuary(Semidiurnal: 0.25, Diurnal: 0) { SurgeSize = 0.1 };

        GaugeTide tide = estuary.Calibrate(days: 60).Model!.Tide!;

        // A flood of 2 m lifts the town to 7.1 m, and leaves a fifth of its tide.
        Assert.Equal(0.2, tide.GainAt(7.1), 0.1);
        Assert.Equal(1, tide.GainAt(5.5), 0.01);
    }

    [Fact]
    public void A_tide_is_still_right_ten_years_after_its_calibration()
    {
        var estuary = new InventedEstuary(Semidiurnal: 1, Diurnal: 1) { SurgeSize = 0.1 };
        Reading[] year = Read(estuary.Sea, 0, 366 * Day, everyHours: 1, seed: 0);

        GaugeTide tide = TideSearch.In(year)!.Tide;

        // With no nodal corrections it would be out by half a metre.
        IEnumerable<double> later = Enumerable.Range(0, 360).Select(hour => (3653 * Day) + hour);
        Assert.All(later, hours => Assert.Equal(estuary.Tide(hours), tide.UndampedAt(InventedRiver.At(hours)), 0.06));
    }

    private static Forecast[] Later(
        Reach reach,
        Reading[][] record,
        double days,
        ExpectedStagesSource? futures = null
    ) => [.. ReachReplay.Run(reach, record, time => time > InventedRiver.At(days * Day), futures: futures)];
}
