using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Tests.Trust;

/// <summary>Real rain gauges are seldom doubted, and one that is blocked soon is.</summary>
public class RealRainTests(ITestOutputHelper output)
{
    private static readonly StepGrid Hourly = new(Duration.FromHours(1));

    [Theory]
    [InlineData("wangsuk/series.csv")]
    [InlineData("nakdong/series.csv")]
    [InlineData("wye-cefnbrwyn/series.csv")]
    [InlineData("yellow-ion/series.csv")]
    public void No_sound_gauge_has_a_reading_rejected_or_is_doubted_by_its_neighbours(string file)
    {
        Reading[][] record = RainIn(file);

        Assert.Equal(0, record.SelectMany(readings => RainFilter.Screen(readings)).Count(one => !one.Flag.IsUsable()));
        Assert.All(DoubtedSteps(record), Assert.Empty);
    }

    /// <summary>In these two months Guilman caught 6 mm, and Timóteo 662.</summary>
    [Fact]
    public void A_gauge_that_was_really_blocked_is_doubted_and_its_neighbour_seldom_is()
    {
        long from = Hourly.Floor(Instant.FromUtc(2022, 1, 1, 0, 0));
        long until = Hourly.Floor(Instant.FromUtc(2022, 3, 1, 0, 0));
        Reading[][] record = RainIn("piracicaba-guilman-timoteo/rain.csv");

        List<long>[] doubted = DoubtedSteps(record);

        double share = (double)doubted[1].Count(step => step >= from && step < until) / (until - from);
        int hoursReported = record[0].DistinctBy(reading => Hourly.Floor(reading.Time)).Count();
        output.WriteLine($"Guilman: {share:P0} of then. Timóteo: {doubted[0].Count} of {hoursReported} hours.");
        Assert.InRange(share, 0.8, 1);
        Assert.InRange(doubted[0].Count, 0, 0.01 * hoursReported);
    }

    private static Reading[][] RainIn(string file)
    {
        Table table = HistoryFile.Read(Needs.Shared($"rivers/{file}"), new HistoryOptions(_ => { }));
        return [.. table.Series.Where(series => series.IsRain).Select(series => series.AsRain(Sensor.Plain))];
    }

    /// <summary>For each gauge, the hours at which it is doubted.</summary>
    private static List<long>[] DoubtedSteps(Reading[][] record)
    {
        var rain = new ReachRain([.. record.Select((_, i) => Gauge.OfRain($"hill-{i}"))], Hourly);
        ReadingQueue[] queues = [.. record.Select(readings => new ReadingQueue(readings))];
        List<long>[] doubted = [.. record.Select(_ => new List<long>())];
        for (long step = Hourly.Ceiling(record[0][0].Time); step <= Hourly.Floor(record[0][^1].Time); step++)
        {
            rain.Accept(queues, Hourly.TimeOf(step));
            rain.ForgetThrough(step);
            for (int gauge = 0; gauge < record.Length; gauge++)
            {
                if (rain.DoubtOf(gauge) is not null)
                {
                    doubted[gauge].Add(step);
                }
            }
        }

        return doubted;
    }
}
