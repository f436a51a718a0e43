using System.Text;
using FloodForecast.Service.Monitoring;

namespace FloodForecast.Service.Tests.Pipeline;

/// <summary>In July, when Berlin is two hours ahead of UTC and Chicago five behind.</summary>
public class ZoneWatchTests
{
    private const string InBerlin = "gauges: { town: { time_zone: Europe/Berlin } }";

    private static readonly Instant Start = Instant.FromUtc(2027, 7, 1, 6, 0);

    [Theory]
    [InlineData(InBerlin, 0, "2h old", "UTC")]
    [InlineData(InBerlin, 1, "1h old", "UTC+01")]
    [InlineData("version: 1\n" + InBerlin, 2, "2h in the future", "Europe/Berlin")]
    [InlineData("gauges: { town: { time_zone: America/Chicago } }", 0, "5h in the future", "UTC")]
    [InlineData("time_zone: America/Chicago\ngauges: { town: {} }", -5, "5h old", "America/Chicago")]
    public void Times_that_keep_coming_off_by_a_zone_are_a_problem_that_names_the_setting(
        string configuration,
        int loggersOffset,
        string off,
        string zone
    )
    {
        using var rig = new Rig(Start, configuration);

        Send(rig, messages: 4, loggersOffset);

        Assert.StartsWith($"Its times keep arriving {off}.", ClockProblem(rig)?.Text);
        Assert.EndsWith($"write 'time_zone: {zone}' under the gauge's 'payload'.", ClockProblem(rig)?.Text);
        Assert.Equal(zone, Formats.Text.Timestamp.Zone(zone).Id);
    }

    [Theory]
    [InlineData(2, "")]
    [InlineData(-1, "")]
    [InlineData(-2, "Z")]
    public void Times_that_are_right_or_just_late_are_no_problem(int loggersOffset, string suffix)
    {
        using var rig = new Rig(Start, InBerlin);

        Send(rig, messages: 6, loggersOffset, suffix);

        Assert.Null(ClockProblem(rig));
    }

    [Fact]
    public void The_first_report_of_times_in_the_future_already_names_the_zone()
    {
        using var rig = new Rig(Start, "version: 1\n" + InBerlin);

        Send(rig, messages: 1, loggersOffset: 2);

        Assert.Contains("time_zone: Europe/Berlin", ClockProblem(rig)?.Text);
    }

    [Fact]
    public void A_backlog_that_passes_through_the_offset_is_no_problem()
    {
        using var rig = new Rig(Start, InBerlin);

        for (int minute = -20; minute < 5; minute++)
        {
            Publish(rig, Start + Duration.FromMinutes(minute), "");
            Assert.Null(ClockProblem(rig));
        }
    }

    [Fact]
    public void The_problem_outlasts_one_late_message_and_ends_with_a_right_one()
    {
        using var rig = new Rig(Start, InBerlin);
        Send(rig, messages: 4, loggersOffset: 0);

        Send(rig, messages: 1, loggersOffset: -3);
        Assert.NotNull(ClockProblem(rig));

        Send(rig, messages: 1, loggersOffset: 2);
        Assert.Null(ClockProblem(rig));
    }

    [Fact]
    public void A_note_on_a_loggers_messages_is_logged_once_a_day()
    {
        using var rig = new Rig(Start, InBerlin);
        byte[] message = """{"time":"2027-07-01T05:00Z","stage":1,"quality":24}"""u8.ToArray();
        int Notes() => rig.Log.Split('\n').Count(line => line.Contains("quality '24'", StringComparison.Ordinal));

        rig.Publish("gauges/town/stage", message);
        rig.Publish("gauges/town/stage", message);
        Assert.Equal(1, Notes());

        rig.Clock.SetUtcNow((Start + Duration.FromDays(1)).ToDateTimeOffset());
        rig.Publish("gauges/town/stage", message);
        Assert.Equal(2, Notes());
    }

    private static Problem? ClockProblem(Rig rig) =>
        rig.Health.Problems.SingleOrDefault(problem => problem.Subject == "clock of town");

    /// <summary>Sends a reading every quarter of an hour, each a minute after it was taken.</summary>
    private static void Send(Rig rig, int messages, int loggersOffset, string suffix = "")
    {
        for (int i = 0; i < messages; i++)
        {
            Instant now = rig.Clock.Now() + Duration.FromMinutes(15);
            rig.Clock.SetUtcNow(now.ToDateTimeOffset());
            Publish(rig, now - Duration.FromMinutes(1) + Duration.FromHours(loggersOffset), suffix);
        }
    }

    private static void Publish(Rig rig, Instant written, string suffix) =>
        rig.Publish(
            "gauges/town/stage",
            Encoding.UTF8.GetBytes($$"""{"time":"{{written:uuuu-MM-dd HH:mm}}{{suffix}}","stage":2}""")
        );
}
