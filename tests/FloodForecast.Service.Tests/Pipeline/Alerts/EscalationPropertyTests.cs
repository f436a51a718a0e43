using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Service.Tests.Pipeline.Alerts;

/// <summary>
/// The rule, on an alert that is known only as it is stored, against a stopwatch that the test keeps.
/// </summary>
public class EscalationPropertyTests
{
    private const int Stories = 200;
    private const int MinutesInStory = 120;

    private static readonly Instant Start = Instant.FromUtc(2026, 7, 6, 1, 0);

    [Theory]
    [InlineData("low", 30)]
    [InlineData("warning", 30)]
    [InlineData("danger", 5)]
    [InlineData("severe", 5)]
    [InlineData("system", 30)]
    public void A_level_that_is_not_named_waits_as_the_one_below_or_else_longest(string level, int minutes)
    {
        Level[] levels = [new("low", 1), new("warning", 2), new("danger", 3), new("severe", 4)];

        Duration wait = Waits(warning: 30, danger: 5).For(new Alert("id", "town", level, Start), levels);

        Assert.Equal(minutes, wait.TotalMinutes);
    }

    [Fact]
    public void Each_channel_is_called_once_at_the_first_review_after_its_wait_whatever_the_outages()
    {
        int calls = Enumerable.Range(0, Stories).Sum(seed => CallsInStory(new Random(seed)));

        Assert.InRange(calls, Stories, (3 * Stories) - 1);
    }

    private static EscalationWaits Waits(int warning, int danger) =>
        EscalationWaits.Of(
            new Dictionary<string, Duration>
            {
                ["warning"] = Duration.FromMinutes(warning),
                ["danger"] = Duration.FromMinutes(danger),
            }
        );

    private static int CallsInStory(Random random)
    {
        var waiting = "abc".ToDictionary(
            name => $"{name}",
            _ => (Warning: random.Next(1, 90), Danger: random.Next(1, 30))
        );
        var waits = waiting.ToDictionary(one => one.Key, one => Waits(one.Value.Warning, one.Value.Danger));
        Alert alert = Decide(new Alert("id", "town", "warning", Start), AlertEvent.Raised, Start);
        int? rungAt = 0;
        for (int minute = 1; minute < MinutesInStory; minute += IsOutage(random) ? random.Next(2, 40) : 1)
        {
            Instant now = Start + Duration.FromMinutes(minute);
            alert = StoredJson.Read<Alert>(StoredJson.Write(alert));
            switch (random.Next(30))
            {
                case 0:
                    alert = Decide(alert with { AcknowledgedBy = "Ann" }, AlertEvent.Acknowledged, now);
                    rungAt = null;
                    break;
                case 1:
                    Alert worse = alert.Escalating(now) with { Level = "danger", Levels = ["warning", "danger"] };
                    alert = Decide(worse, AlertEvent.Escalated, now);
                    rungAt ??= minute;
                    break;
            }

            int WaitOf((int Warning, int Danger) given) =>
                alert.Level == "danger" ? Math.Min(given.Warning, given.Danger) : given.Warning;
            string[] expected = [.. waiting.Where(one => minute - rungAt >= WaitOf(one.Value)).Select(one => one.Key)];
            Array.ForEach(expected, channel => waiting.Remove(channel));

            string[] due = EscalationRule.Due(alert, LadderOf(alert, waits), now);
            Assert.Equal(expected, due);
            alert = due.Length == 0 ? alert : EscalationRule.PassOn("town", alert, today: null, due, now).Open!;
        }

        return alert.PassedTo.Count;
    }

    private static bool IsOutage(Random random) => random.Next(20) == 0;

    private static Rung[] LadderOf(Alert alert, Dictionary<string, EscalationWaits> waits) =>
        [
            .. waits.Select(one => new Rung(
                one.Key,
                one.Value.For(alert, levels: []),
                IsTold: alert.PassedTo.Contains(one.Key),
                HasFailed: false
            )),
        ];

    private static Alert Decide(Alert alert, AlertEvent happened, Instant now) =>
        SilenceRule.Decide(new AlertChange("town", alert, happened), silences: [], now).Open!;
}
