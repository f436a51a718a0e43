using CsCheck;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.State;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Replay;

/// <summary>The engine's promises, on a headwater that rain feeds and the reach below it.</summary>
public sealed class RainReplayTests
{
    private const int First = InventedValley.CalibratedHours + 1;
    private const int Last = First + 96;

    /// <summary>Records with holes of up to a day in each gauge, and rain forecasts that come at odd times.</summary>
    private static readonly Gen<NetworkReplay> Networks = Gen.Select(
        Gen.Select(Gen.Int[First, Last], Gen.Int[0, 24]).Array[4],
        Gen.Select(Gen.Int[First * 4, Last * 4], Gen.Double[0, 2].Array[1, 3]).Array[0, 12],
        (holes, issues) =>
            Ragged(holes, [.. issues.Select(one => InventedValley.ForecastAt(one.Item1 / 4.0, one.Item2))])
    );

    private static Reach Headwater => InventedValley.Headwater;

    private static Reach Below =>
        InventedRiver.Reach with
        {
            Upstream = [Headwater.Downstream],
            Step = Headwater.Step,
            Feeders = new Dictionary<string, Reach> { ["brook"] = Headwater },
        };

    [Fact]
    public void No_forecast_depends_on_a_later_reading_or_on_a_rain_forecast_that_came_later() =>
        Gen.Select(Networks, Gen.Int[First + 30, Last], Gen.Int[0, 1])
            .Check(cases: 12, drawn =>
            {
                NetworkReplay network = drawn.Item1 with { Latency = Duration.FromMinutes(90 * drawn.Item3) };
                Instant cut = At(drawn.Item2);
                NetworkReplay changed = WithAnotherFuture(network, cut);

                AssertSame(network.Run(Headwater, time => time <= cut), changed.Run(Headwater, time => time <= cut));
                AssertSame(network.Run(Below, time => time <= cut), changed.Run(Below, time => time <= cut));
            });

    [Fact]
    public void A_network_that_is_saved_and_restored_goes_on_as_if_it_had_not_stopped() =>
        Gen.Select(Networks, Gen.Int[First, Last - 30], Gen.Bool)
            .Check(cases: 12, drawn =>
            {
                NetworkReplay network = drawn.Item1 with { KnowsLaterRain = drawn.Item3 };
                Instant stop = At(drawn.Item2);
                NetworkReplay warmed = network.WarmedUntil(Below, stop);
                NetworkReplay restored = warmed with
                {
                    States = warmed.States.ToDictionary(
                        one => one.Key,
                        one => SavedState.FromBytes(one.Value.ToBytes())
                    ),
                };

                AssertSame(network.Run(Headwater, time => time > stop), restored.Run(Headwater, time => time > stop));
                AssertSame(network.Run(Below, time => time > stop), restored.Run(Below, time => time > stop));
            });

    [Fact]
    public void A_forecast_is_the_same_whether_or_not_the_steps_before_it_issued_any() =>
        Networks.Check(cases: 6, network =>
        {
            static bool IsWanted(Instant time) => time > At(Last - 30);

            IEnumerable<Forecast> ofAll = network.Run(Headwater, _ => true).Where(one => IsWanted(one.Issued));
            AssertSame(ofAll, network.Run(Headwater, IsWanted));
        });

    [Fact]
    public void The_reach_below_says_what_its_headwater_assumes_and_neither_is_degraded_by_it()
    {
        NetworkReplay network = Ragged(holes: [], [InventedValley.ForecastAt(First + 40.5, 1)]);

        foreach (Reach reach in new[] { Headwater, Below })
        {
            Dictionary<Instant, Forecast> issued = network.Run(reach, _ => true).ToDictionary(one => one.Issued);
            Assert.Equal(new RainAssumption(RainAhead.NoneAssumed), issued[At(First + 40)].Rain);
            Assert.Equal(new RainAssumption(RainAhead.Forecast), issued[At(First + 41)].Rain);
            Assert.Equal(new RainAssumption(RainAhead.Forecast, Until: At(First + 52)), issued[At(First + 47)].Rain);
            Assert.Equal(new RainAssumption(RainAhead.NoneAssumed), issued[At(First + 52)].Rain);
            Assert.Empty(issued[At(First + 52)].Reasons);
        }
    }

    [Fact]
    public void A_step_that_issues_nothing_allocates_nothing_with_an_ensemble()
    {
        const int WarmHours = 500;
        var record = InventedValley.Record(First, First + WarmHours + 100);
        var history = new RainForecastHistory(
            Enumerable.Range(0, 100).Select(i => InventedValley.ForecastAt(First + (6 * i), 0.5, 1, 2))
        );
        RainForecastSource source = (gauge, time) => gauge == 0 ? history.At(time) : null;
        ReadingQueue[] readings = [.. Headwater.Sensors.Select(gauge => new ReadingQueue(record[gauge.Id]))];
        var engine = new ReachEngine(Headwater with { ErrorModel = ErrorModelKind.Kalman });
        void TakeSteps(int count)
        {
            for (int i = 0; i < count; i++)
            {
                engine.Take(engine.NextStep(readings) ?? 0, readings, issue: false, futures: null, source);
            }
        }

        TakeSteps(WarmHours);
        long before = GC.GetAllocatedBytesForCurrentThread();

        TakeSteps(100);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <param name="holes">The first hour and the length of a hole in each gauge's record.</param>
    private static NetworkReplay Ragged((int From, int Hours)[] holes, RainForecast[] forecasts)
    {
        Dictionary<string, Reading[]> record = InventedValley.Record(First, Last);
        foreach ((string gauge, (int from, int hours)) in record.Keys.ToArray().Zip(holes))
        {
            record[gauge] = Array.FindAll(record[gauge], one => one.Time <= At(from) || one.Time > At(from + hours));
        }

        return new NetworkReplay(record) { RainForecasts = AtHill(forecasts) };
    }

    /// <summary>After a time every gauge reads higher, and a cloudburst's forecast arrives late.</summary>
    private static NetworkReplay WithAnotherFuture(NetworkReplay network, Instant cut)
    {
        Reading Raised(Reading reading) => reading.Time > cut ? reading with { Value = reading.Value + 1 } : reading;

        Reading[] cloudburst = [new Reading(cut + Duration.FromHours(6), 90)];
        var late = new RainForecast(cut + Duration.FromMilliseconds(1), cut, [cloudburst]) { Issued = cut };
        return network with
        {
            Stages = network.Stages.ToDictionary(one => one.Key, one => Array.ConvertAll(one.Value, Raised)),
            RainForecasts = AtHill([.. network.RainForecasts["hill"].All.Where(one => one.Arrived <= cut), late]),
        };
    }

    private static Dictionary<string, RainForecastHistory> AtHill(RainForecast[] forecasts) =>
        new() { ["hill"] = new RainForecastHistory(forecasts) };

    private static void AssertSame(IEnumerable<Forecast> expected, IEnumerable<Forecast> actual)
    {
        static string Whole(Forecast one) =>
            $"{one.Issued} {one.Rain} {string.Join(' ', one.Reasons)} {string.Join(' ', one.Points)}";

        string[] wanted = [.. expected.Select(Whole)];
        Assert.NotEmpty(wanted);
        Assert.Equal(wanted, actual.Select(Whole));
    }
}
