using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Intake.Files;
using FloodForecast.Service.Monitoring;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace FloodForecast.Service.Tests.Intake.Files;

public sealed class RainFileFollowerTests : IDisposable
{
    private const string Name = "rain.csv";

    private const string Whole = """
        issued,time,rain_mm
        2020-01-01T00:00Z,2020-01-01T01:00Z,1
        2020-01-01T00:00Z,2020-01-01T02:00Z,2
        2020-01-01T00:00Z,2020-01-01T03:00Z,35

        """;

    private readonly Scratch _scratch = new();
    private readonly FakeTimeProvider _clock = new(InventedRiver.Start.ToDateTimeOffset());
    private readonly Health _health;
    private readonly RainFileFollower _follower;

    public RainFileFollowerTests()
    {
        var feed = new RainForecastFeed(_scratch[Name], RainForecastFeed.UsualStaleAfter);
        _health = new Health(_clock, NullLogger<Health>.Instance);
        _follower = new RainFileFollower(
            Gauge.OfRain("hill") with
            {
                ForecastFeed = feed,
            },
            new Inbox(),
            _health,
            _clock
        );
    }

    [Fact]
    public void A_file_that_is_written_slowly_is_taken_once_and_only_when_it_is_whole()
    {
        for (int length = 0; length <= Whole.Length; length++)
        {
            _scratch.Write(Name, Whole[..length]);
            Assert.Null(_follower.Look());
            Assert.Null(LookAfter(SettlingFile.SettlesAfter / 2));
        }

        Assert.Equal([1, 2, 35], LookAfter(SettlingFile.SettlesAfter)!.Members[0].Select(amount => amount.Value));
        Assert.Null(LookAfter(SettlingFile.SettlesAfter));
        Assert.Empty(_health.Problems);
    }

    [Theory]
    [InlineData(null, "there is no such file")]
    [InlineData(0, "it is empty")]
    [InlineData(133, "it may be cut short")]
    public void A_file_that_stays_missing_or_cut_short_is_a_problem_until_it_is_mended(int? length, string cause)
    {
        if (length is not null)
        {
            _scratch.Write(Name, Whole[..length.Value]);
        }

        Assert.Null(LookUntilSettled());
        Assert.Contains(cause, Assert.Single(_health.Problems).Text, StringComparison.Ordinal);

        _scratch.Write(Name, Whole);
        Assert.NotNull(LookUntilSettled());
        Assert.Empty(_health.Problems);
    }

    [Fact]
    public void A_link_is_followed_to_the_file_that_changes()
    {
        File.CreateSymbolicLink(_scratch[Name], _scratch.Write("latest.csv", Whole));
        Assert.NotNull(LookUntilSettled());

        _scratch.Write("latest.csv", Whole.Replace(",35", ",4.5", StringComparison.Ordinal));

        Assert.Equal(4.5, LookUntilSettled()!.Members[0][^1].Value);
    }

    public void Dispose()
    {
        _follower.Dispose();
        _scratch.Dispose();
    }

    private RainForecast? LookUntilSettled() => _follower.Look()?.RainForecast ?? LookAfter(SettlingFile.SettlesAfter);

    private RainForecast? LookAfter(TimeSpan wait)
    {
        _clock.Advance(wait);
        _health.Pulse();
        return _follower.Look()?.RainForecast;
    }
}
