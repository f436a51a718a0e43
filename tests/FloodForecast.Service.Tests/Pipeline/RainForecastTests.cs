using System.Text;
using CsCheck;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Formats.ModelFiles;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Service.Delivery.Influx;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;
using FloodForecast.Service.Storage.Upkeep;
using FloodForecast.Service.Tests.Web.Dashboard;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Pipeline;

public sealed class RainForecastTests : IDisposable
{
    private const int First = InventedValley.CalibratedHours + 1;
    private const int Hours = 48;

    private readonly Scratch _scratch = new();

    /// <summary>
    /// Readings are up to five hours late. A rain forecast is issued up to nine hours before it arrives, so some are
    /// overtaken, and it may wait an hour to be stored. The daemon restarts once.
    /// </summary>
    [Fact]
    public void The_daemon_ends_as_a_replay_does_in_whatever_order_things_arrive() =>
        Gen.Select(
                Gen.Int[-9, 5].Select(hours => Math.Max(0, hours)).Array[4 * (Hours + 1)],
                Gen.Select(Gen.Int[0, Hours - 2], Gen.Int[0, 9], Gen.Int[0, 1]).Array[4, 10],
                Gen.Int[0, Hours]
            )
            .Check(cases: 4, drawn =>
            {
                (int[] delays, (int Hour, int Age, int Wait)[] issues, int restart) = drawn;
                var record = InventedValley.Record(First, First + Hours);
                var messages = record
                    .SelectMany(one => Message.From(one.Key, one.Value))
                    .Zip(delays)
                    .ToLookup(one => Math.Min(Hours, HourOf(one.First.Reading.Time) + one.Second), one => one.First);
                var forecasts = issues
                    .DistinctBy(one => one.Hour)
                    .ToLookup(one => one.Hour + one.Wait, one => Issue(one.Hour, one.Age));
                using Rig rig = Start();

                for (int hour = 0; hour <= Hours; hour++)
                {
                    rig.WaitUntil(At(First + hour + 0.5));
                    rig.Send(messages[hour]);
                    rig.Network.Record([
                        .. forecasts[hour].Select(one => new Arrival("hill", [], one.Arrived) { RainForecast = one }),
                    ]);
                    if (hour == restart)
                    {
                        rig.Restart();
                    }
                }

                rig.WaitUntil(At(First + Hours + 0.6));
                var history = new RainForecastHistory(forecasts.SelectMany(one => one));
                var replay = new NetworkReplay(record)
                {
                    RainForecasts = new Dictionary<string, RainForecastHistory> { ["hill"] = history },
                };
                Assert.All(rig.Settings.Reaches, reach => AssertLatestIsReplays(rig, reach, replay));
            });

    [Fact]
    public void People_and_programs_are_told_what_is_assumed_of_the_rain()
    {
        using Rig rig = Start();
        Feed(rig, from: 0, until: 3);
        Assert.DoesNotContain("class=\"coming-rain\"", rig.PageOf("town"), StringComparison.Ordinal);
        Assert.Contains("This assumes no more rain.", rig.PageOf("town"), StringComparison.Ordinal);
        Assert.All(InfluxPoints.Lines(Latest(rig, "headwater"), rig.Settings.Reaches[0]), line =>
            Assert.Contains("assumes_no_rain=1i", line.Text, StringComparison.Ordinal)
        );

        Publish(rig, InventedValley.ForecastAt(First + 3, 1));
        Feed(rig, from: 4, until: 4);
        Assert.Contains("class=\"coming-rain\"", rig.PageOf("town"), StringComparison.Ordinal);
        Assert.Contains("This uses the rain forecast.", rig.PageOf("town"), StringComparison.Ordinal);
        Assert.All(InfluxPoints.Lines(Latest(rig, "headwater"), rig.Settings.Reaches[0]), line =>
            Assert.Contains("assumes_no_rain=0i", line.Text, StringComparison.Ordinal)
        );

        Feed(rig, from: 5, until: 11);
        Assert.Contains("but assumes no rain after", rig.PageOf("brook"), StringComparison.Ordinal);

        Feed(rig, from: 12, until: 80);
        Notice flood = Notices(rig).Last(notice => notice is { Event: AlertEvent.Raised, Alert.Level: "warning" });
        Assert.Contains("This assumes no more rain.", new NoticeText(flood, rig.Settings).Lines);
        Assert.Contains("Assumes no more rain.", new NoticeText(flood, rig.Settings).Short, StringComparison.Ordinal);
    }

    [Fact]
    public void A_feed_that_goes_stale_is_a_fault_until_a_fresh_forecast_comes_and_a_repeat_is_not_fresh()
    {
        using Rig rig = Start("forecast_topic: weather/hill, forecast_stale_after: 3h");
        RainForecast first = InventedValley.ForecastAt(First, 1);
        Publish(rig, first);
        Feed(rig, from: 0, until: 2);
        Assert.Empty(FeedEvents(rig));

        Publish(rig, first);
        Feed(rig, from: 3, until: 4);
        Assert.Equal([AlertEvent.Raised], FeedEvents(rig));
        Assert.Equal(RainAhead.NoneAssumed, Latest(rig, "headwater").Forecast.RainAhead);

        Publish(rig, InventedValley.ForecastAt(First + 4, 1));
        Feed(rig, from: 5, until: 6);
        Assert.Equal([AlertEvent.Raised, AlertEvent.Cleared], FeedEvents(rig));
        Assert.Equal(2, rig.Count("rain_forecasts"));
    }

    [Fact]
    public void A_feed_that_never_starts_shows_at_once_and_is_a_fault_that_no_restart_clears()
    {
        using Rig rig = Start("forecast_stale_after: 3h");
        Feed(rig, from: 0, until: 2);
        Assert.Contains(rig.Health.Problems, problem =>
            problem is { Subject: "rain forecast hill", IsForPeople: false }
        );

        Feed(rig, from: 3, until: 4);
        rig.Restart();
        Feed(rig, from: 5, until: 6);

        Assert.Equal([AlertEvent.Raised], FeedEvents(rig));
    }

    [Fact]
    public void Retention_keeps_the_forecast_that_was_in_use_when_the_kept_readings_begin()
    {
        using Rig rig = Start();
        foreach (int hour in new[] { 0, 6, 12, 18 })
        {
            rig.Store.Write(database => database.SaveRainForecast("gone", InventedValley.ForecastAt(First + hour, 1)));
        }

        new RetentionSweep(rig.Settings, rig.Store, now: At(First + 8) + rig.Settings.Retention.Readings).Run();

        int[] kept = rig.Store.Read(database =>
            database
                .RainForecastsBetween("gone", Instant.MinValue, Instant.MaxValue)
                .Select(one => HourOf(one.Issued))
                .ToArray()
        );
        Assert.Equal([6, 12, 18], kept);
    }

    public void Dispose() => _scratch.Dispose();

    private static int HourOf(Instant time) => (int)(time - At(First)).TotalHours;

    private static RainForecast Issue(int hour, int age) =>
        InventedValley.ForecastAt(First + hour + 0.4, 0.5, 1 + (0.1 * age)) with
        {
            Issued = At(First + hour - age),
        };

    private static LoggedForecast Latest(Rig rig, string reach) =>
        rig.Store.Read(database => database.LatestForecast(reach))!;

    private static void AssertLatestIsReplays(Rig rig, Reach reach, NetworkReplay replay)
    {
        Forecast replayed = replay.Run(reach, time => time == At(First + Hours)).Single();
        Assert.Equal(replayed.Points, Latest(rig, reach.Id).Forecast.Points);
        Assert.Equal(replayed.Rain, Latest(rig, reach.Id).Forecast.Rain);
    }

    private static void Feed(Rig rig, int from, int until)
    {
        var record = InventedValley.Record(First + from, First + until);
        foreach (
            var ofHour in record.SelectMany(one => Message.From(one.Key, one.Value)).GroupBy(one => one.Reading.Time)
        )
        {
            rig.WaitUntil(ofHour.Key + Duration.FromSeconds(1));
            rig.Send(ofHour);
        }
    }

    private static void Publish(Rig rig, RainForecast forecast)
    {
        using var csv = new StringWriter();
        csv.WriteLine(RainForecastCsv.Header);
        RainForecastCsv.Write(csv, "hill", forecast);
        rig.Publish("weather/hill", Encoding.UTF8.GetBytes(csv.ToString()));
    }

    private static IEnumerable<Notice> Notices(Rig rig) =>
        rig.Store.Read(database => database.RecentNotices(limit: 1000)).OrderBy(notice => notice.Time);

    private static AlertEvent[] FeedEvents(Rig rig) =>
        [
            .. Notices(rig)
                .Where(notice => notice.Alert.Id.StartsWith("fault-rain_forecast_hill-", StringComparison.Ordinal))
                .Select(notice => notice.Event)
                .Where(happened => happened != AlertEvent.Reminder),
        ];

    private Rig Start(string hillKeys = "forecast_topic: weather/hill")
    {
        string model = _scratch.Write("headwater.json", ModelFile.Write(InventedValley.Headwater.Model!));
        return new Rig(At(First), InventedValley.Configuration(model, hillKeys));
    }
}
