using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.State;
using static FloodForecast.Testing.InventedValley;

namespace FloodForecast.Forecasting.Tests.Engine;

public class RunoffForecastTests
{
    private const int BeforeStorm = 1006;
    private const int End = 1400;

    private static readonly int StormStart = Enumerable
        .Range(BeforeStorm, 60)
        .First(hour => Hill(hour) == 0 && Hill(hour + 1) > 0);

    [Fact]
    public void Fallen_rain_warns_of_the_rise_and_known_rain_does_far_better()
    {
        double unknown = SkillAt(lead: 3, Run(rain: null));
        double known = SkillAt(lead: 3, Run(Observed()));

        Assert.InRange(unknown, 0.5, 0.95);
        Assert.InRange(known, 0.98, 1);
    }

    [Fact]
    public void A_real_forecast_of_the_very_rain_that_fell_gets_a_wider_band_than_hindsight_does()
    {
        Forecast hindsight = At(StormStart, Run(Observed()));
        Forecast real = At(StormStart, Run(Members(1)));

        Assert.Equal((RainAhead.Observed, RainAhead.Forecast), (hindsight.RainAhead, real.RainAhead));
        Assert.InRange(WidthOf(real), 2 * WidthOf(hindsight), double.MaxValue);
    }

    [Fact]
    public void A_band_on_forecast_rain_learns_how_wrong_those_forecasts_are()
    {
        RainForecastSource wrong = (gauge, time) => Members(HourOf(time) / 31 % 2 == 0 ? 0.3 : 2)(gauge, time);

        Forecast[] trusty = [.. Run(Members(1)).TakeLast(100)];
        Forecast[] untrusty = [.. Run(wrong).TakeLast(100)];

        Assert.InRange(untrusty.Average(WidthOf), 1.3 * trusty.Average(WidthOf), double.MaxValue);
    }

    [Fact]
    public void An_ensemble_keeps_the_forecast_of_its_mean_and_its_band_holds_its_wettest_member()
    {
        Forecast mean = At(StormStart, Run(Members(1)));
        Forecast wettest = At(StormStart, Run(Members(4)));

        Forecast ensemble = At(StormStart, Run(Members(0, 0, 0, 4)));

        Assert.Equal(mean.Stages[^1], ensemble.Stages[^1], tolerance: 0.001);
        Assert.InRange(ensemble.Highs[^1], Math.Max(wettest.Stages[^1], mean.Highs[^1] + 0.1), double.MaxValue);
        Assert.InRange(ensemble.Lows[^1], double.MinValue, mean.Lows[^1]);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(30, false)]
    public void A_jump_awaits_the_next_reading_unless_heavy_rain_explains_it(double millimetres, bool isHeld)
    {
        Reading[][] record = RecordUntil(StormStart);
        record[0][^1] = record[0][^1] with { Value = record[0][^1].Value + 1.5 };
        record[1][^1] = record[1][^1] with { Value = millimetres };
        record[2][^1] = record[2][^1] with { Value = millimetres };

        Forecast last = ReachReplay.Run(Headwater, record, _ => true).Last();

        Assert.Equal(isHeld, last.Reasons.Any(reason => reason.Contains("awaits", StringComparison.Ordinal)));
        Assert.Equal(isHeld, last.Stages[0] < Brook(StormStart) + 1);
    }

    [Theory]
    [InlineData(30, 1.5, true)]
    [InlineData(0, 1.5, false)]
    [InlineData(30, -1.5, false)]
    public void A_replayed_alert_goes_by_a_rise_that_rain_explains(double millimetres, double jump, bool isBelieved)
    {
        Dictionary<string, Reading[]> record = Record(StormStart - 50, StormStart);
        Reading jumped = record["brook"][^1] with { Value = record["brook"][^1].Value + jump };
        record["brook"][^1] = jumped;
        record["hill"][^1] = record["hill"][^1] with { Value = millimetres };
        record["ridge"][^1] = record["ridge"][^1] with { Value = millimetres };
        var network = new NetworkReplay(record);
        var evidence = new ReplayedEvidence(Headwater.Downstream, Headwater, network);

        Evidence beforeStep = evidence.At(jumped.Time);
        evidence.Add(network.Run(Headwater, time => time == jumped.Time).Single());
        Evidence afterStep = evidence.At(jumped.Time);

        Assert.Equal(jump > 0 ? jumped.Value : null, beforeStep.UnconfirmedRise);
        Assert.Equal(isBelieved, afterStep.Present!.Time == jumped.Time);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_error_model_learns_while_the_rain_is_unknown(bool isAdaptive)
    {
        ErrorModelKind kind = isAdaptive ? ErrorModelKind.Adaptive : ErrorModelKind.Autoregressive;
        Reach reach = Headwater with { ErrorModel = kind };

        // A band also keeps a tally of the river's heights, which needs no rain.
        Assert.All(PartsThatLearn(reach, isRainLost: true), part => Assert.EndsWith("band/learnt", part));
        Assert.Contains($"{kind.Name}/learnt", PartsThatLearn(reach, isRainLost: false));
    }

    /// <summary>The learnt parts that change once the forecasts from before any loss have fallen due.</summary>
    private static string[] PartsThatLearn(Reach reach, bool isRainLost)
    {
        const int Lost = 1040;
        Reading[][] record = RecordUntil(Lost + 80);
        Reading[] Heard(Reading[] rain) => isRainLost ? Array.FindAll(rain, one => HourOf(one.Time) < Lost) : rain;
        ReadingQueue[] queues = [new(record[0]), new(Heard(record[1])), new(Heard(record[2]))];
        var engine = new ReachEngine(reach);

        SavedState before = LearntBy(Lost + Headwater.Leads, engine, queues);
        SavedState after = LearntBy(Lost + 80, engine, queues);

        bool HasChanged(SavedPart part) => !part.Numbers.SequenceEqual(before.Find(part.Name)!.Numbers);
        return [.. after.Parts.Where(HasChanged).Select(part => part.Name)];
    }

    private static SavedState LearntBy(int hour, ReachEngine engine, ReadingQueue[] queues)
    {
        long last = Headwater.Grid.Floor(InventedRiver.At(hour));
        while (engine.NextStep(queues) is { } step && step <= last)
        {
            engine.Take(step, queues, issue: false);
        }

        return engine.SaveLearnt();
    }

    private static int HourOf(Instant time) => (int)(time - InventedRiver.Start).TotalHours;

    private static double WidthOf(Forecast forecast) => forecast.Highs[^1] - forecast.Lows[^1];

    private static Forecast At(int hour, IEnumerable<Forecast> forecasts) =>
        forecasts.First(forecast => HourOf(forecast.Issued) == hour);

    private static Reading[][] RecordUntil(int hour)
    {
        Dictionary<string, Reading[]> record = Record(CalibratedHours - 200, hour);
        return [record["brook"], record["hill"], record["ridge"]];
    }

    private static RainForecastSource Observed() => ObservedRain.Of(Headwater, RecordUntil(End + 12)[1..]);

    /// <summary>
    /// The rain is forecast only from the first storm that is tested, so its band has learnt nothing yet.
    /// </summary>
    private static RainForecastSource Members(params double[] shares) =>
        (gauge, time) => gauge == 0 && HourOf(time) >= StormStart ? ForecastAt(HourOf(time), shares) : null;

    private static IEnumerable<Forecast> Run(RainForecastSource? rain) =>
        ReachReplay.Run(Headwater, RecordUntil(End), time => HourOf(time) > CalibratedHours, rain: rain);

    private static double SkillAt(int lead, IEnumerable<Forecast> forecasts)
    {
        double errors = 0;
        double changes = 0;
        foreach (Forecast forecast in forecasts)
        {
            int hour = HourOf(forecast.Issued);
            errors += Math.Pow(forecast.Stages[lead - 1] - Brook(hour + lead), 2);
            changes += Math.Pow(Brook(hour) - Brook(hour + lead), 2);
        }

        return 1 - (errors / changes);
    }
}
