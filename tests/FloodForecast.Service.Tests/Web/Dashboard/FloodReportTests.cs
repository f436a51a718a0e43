using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Pages;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Reaches;
using FloodForecast.Service.Tests.Pipeline.Alerts;
using FloodForecast.Service.Web.Dashboard.Reports;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>
/// The town's river stands at 3.05 m until 02:00, rises 0.4 m an hour to 4.25 m at 05:00, and falls as fast. So it is
/// above its warning level of 3.5 m in the readings from 03:15 to 06:45.
/// </summary>
public sealed class FloodReportTests : IDisposable
{
    private const string Hostile = "<img src=x>";
    private const string Mail = """
        notify:
          - { mail: "smtp://127.0.0.1:1", from: f@example.org, to: [duty@example.org, mayor@example.org] }
          - { webhook: "http://127.0.0.1:1/chief", after: 12h }
        """;

    private readonly WatchedSite _site = new($"{WatchedSite.LoneTown}\n{Mail}");

    private string AlertId => _site.Floods[0].Alert.Id;

    private FloodReport Report => _site.Rig.ReportOf(AlertId)!;

    [Fact]
    public void A_past_flood_has_its_crest_its_crossings_and_its_answer()
    {
        Flow(until: 3.75);
        _site.Acknowledge();
        Flow(until: 12);

        Assert.Contains("cleared on", Report.Summary[0]);
        Assert.Equal("The river crested at 4.25 m on Wed 05:00 UTC.", Report.Summary[1]);
        Assert.Equal(["danger 5.00 m", "–", "no", "–", "–"], Report.Levels.Rows[0]);
        Assert.Equal(
            ["warning 3.50 m", "Wed 03:15 UTC", "Wed 03:15 UTC", "moments after", "Wed 07:00 UTC"],
            Report.Levels.Rows[1]
        );
        Assert.Equal(["Wed 03:15 UTC", "warning", "Ann", "Wed 03:30 UTC", "15m"], Report.Answers.Rows[0]);

        // The river rose over 0.6 m more after Ann's answer, which rang again.
        Assert.Equal(["Ann", "nobody"], Report.Answers.Rows.Select(row => row[2]));
        Assert.Equal($"Nobody acknowledged the worse news of {Report.Answers.Rows[1][0]}.", Report.Summary[^1]);
        Assert.Contains($"href=\"reports/{AlertId}\"", _site.Rig.Alerts());
    }

    [Fact]
    public void A_river_that_is_rising_or_unmeasured_has_no_crest()
    {
        Flow(until: 4.25);
        Assert.Equal("The highest reading so far is 3.85 m on Wed 04:00 UTC.", Report.Summary[1]);
        Assert.Contains("Nobody acknowledged it.", Report.Summary);

        _site.Stand(2, town: null);
        Flow(until: 8);
        Assert.Contains("may have been higher", Report.Summary[1]);
    }

    [Fact]
    public void A_forecast_is_judged_by_the_crest_or_at_its_own_end_if_it_was_still_rising()
    {
        Flow(until: 12);
        _site.Reload(WatchedSite.Pair);
        Issue(At(2), [3.2, 3.6, 4.0]);
        Issue(At(4), [4.5, 4.1, 3.7]);

        IEnumerable<string> rows = Report.Forecasts!.Rows.Select(row => string.Join('|', row[1..]));

        Assert.Equal(
            [
                "4.00 m (3.70 to 4.30), rising|Wed 03:30 UTC|3.65 m|1h30m|+35 cm|no",
                "4.50 m (4.20 to 4.80)|Wed 04:30 UTC|4.25 m|1h|+25 cm|yes",
            ],
            rows
        );
    }

    [Fact]
    public void It_tells_who_took_each_notice_and_who_took_none()
    {
        Flow(until: 4);
        Instant taken = _site.Floods[0].Time + Duration.FromSeconds(40);
        _site.Rig.Store.Write(database =>
            database.AddReceipt(database.LastNoticeId(AlertId)!.Value, "mail", "duty@example.org", taken)
        );

        Assert.Equal(["duty@example.org, by mail: Wed 03:15 UTC, after 40s"], Report.Notices[0].Told);
        Assert.Equal(
            ["mayor@example.org, by mail: no notice is on record as delivered.", "mail has yet to deliver 1 notice."],
            Report.Unreached
        );
    }

    [Fact]
    public void Users_text_stays_text_even_once_the_gauge_is_gone()
    {
        var alert = new Alert("town-1", Hostile, Hostile, At(0)) { AcknowledgedBy = Hostile };
        _site.Rig.Store.Write(database =>
        {
            long raised = database.AppendNotice(new Notice(AlertEvent.Raised, At(0), alert), isPublic: false);
            database.AddReceipt(raised, Hostile, Hostile, At(0));
            database.AppendNotice(new Notice(AlertEvent.Acknowledged, At(0), alert), isPublic: false);
            Alert closed = alert with { Closure = new Closure(Hostile, Hostile) };
            database.AppendNotice(new Notice(AlertEvent.Closed, At(0), closed), isPublic: false);
        });

        string html = ViewRenderer.Render<FloodReportView>(_site.Rig.ReportOf("town-1")!);

        Assert.DoesNotContain("<img", html + _site.Rig.Alerts());
        Assert.DoesNotContain("NaN", html);
        Assert.Contains("closed by &lt;img src=x&gt;", html);
        Assert.Contains("the crest is not known", html);
    }

    [Fact]
    public void A_fault_and_an_unknown_id_have_no_report()
    {
        var fault = new Alert("fault-1", "town", Alert.SystemLevel, At(0)) { Fault = "It is silent." };
        _site.Rig.Store.Write(database => database.AppendNotice(new(AlertEvent.Raised, At(0), fault), isPublic: false));

        Assert.Null(_site.Rig.ReportOf("fault-1"));
        Assert.Null(_site.Rig.ReportOf("nothing"));
        Assert.DoesNotContain("reports/", _site.Rig.Alerts());
    }

    public void Dispose() => _site.Dispose();

    private void Flow(double until)
    {
        double began = _site.Hours;
        _site.Move(until - began, hours => Math.Max(3.05, 4.25 - (0.4 * Math.Abs(began + hours - 5))));
    }

    private void Issue(Instant issued, double[] stages)
    {
        double[] Moved(double by) => Array.ConvertAll(stages, stage => stage + by);

        var forecast = new Forecast(
            "upper-town",
            issued,
            Duration.FromMinutes(30),
            stages,
            Moved(-0.3),
            Moved(0.3),
            null,
            []
        );
        _site.Rig.Store.Write(database => database.AppendForecast(forecast, "town", issued));
    }
}
