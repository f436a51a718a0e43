using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Alerts;
using FloodForecast.Service.Web.Dashboard.GaugeDetail;
using FloodForecast.Service.Web.Dashboard.Layout;
using FloodForecast.Service.Web.Dashboard.Overview;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>Draws every view of the dashboard, from a store that has markup wherever a user can write.</summary>
public sealed class PageTests : IDisposable
{
    private const string Hostile = "\"><img src=x>";
    private const string Escaped = "&quot;&gt;&lt;img src=x&gt;";

    private static readonly Instant Now = InventedRiver.Start;

    private readonly Scratch _scratch = new();
    private readonly SiteSettings _settings = SettingsWithHostileNames();
    private readonly Store _store;

    public PageTests()
    {
        _store = new Store(_scratch.Folder);
        _store.Write(database =>
        {
            var alert = new Alert("town-1", "town", Hostile, Now) { AcknowledgedBy = Hostile };
            database.SaveAlert("town", alert);
            database.AppendNotice(new Notice(AlertEvent.Acknowledged, Now, alert), isPublic: false);
            database.AddSilence(new("town", Now, Now + Duration.FromHours(1)), Hostile, Hostile);
            database.AddBadPeriod("town", Now, Now, Hostile, Hostile);
        });
    }

    [Fact]
    public void The_overview_keeps_users_text_as_text()
    {
        var ranking = new Ranking(_settings, _store, TimeProvider.System);

        string html = Render<OverviewPageView>((source, frame) => OverviewPage.OfWorst(source, frame, ranking));

        Assert.DoesNotContain("<img", html);
        Assert.Contains("<h1>1 flood alert, and no data from 2 gauges</h1>", html);
        Assert.Contains($"href=\"g/town\">{Escaped}</a>", html);
        Assert.Contains($"<p>{Escaped}: {Escaped}</p>", html);
        Assert.Contains($"Notices for {Escaped} are silenced", html);
    }

    [Fact]
    public void A_search_keeps_what_was_sought_as_text()
    {
        string html = Render<OverviewPageView>((source, frame) => OverviewPage.OfSearch(source, frame, Hostile));

        Assert.DoesNotContain("<img", html);
        Assert.Contains($"<title>{Escaped} - FloodForecast</title>", html);
        Assert.Contains($"<h1>2 found for “{Escaped}”</h1>", html);
    }

    [Fact]
    public void The_alerts_page_keeps_users_text_as_text()
    {
        string html = Render<AlertsPageView>(AlertsPage.Read);

        Assert.DoesNotContain("<img", html);
        Assert.Contains($"Acknowledged by {Escaped}</p>", html);
        Assert.Contains($"Taken by {Escaped}.", html);
    }

    [Fact]
    public void The_alerts_page_shows_the_highest_level_in_the_overviews_colour()
    {
        _store.Write(database => database.SaveAlert("town", new Alert("town-2", "town", "warning", Now)));

        var ranking = new Ranking(_settings, _store, TimeProvider.System);

        string overview = Render<OverviewPageView>((source, frame) => OverviewPage.OfWorst(source, frame, ranking));

        string style = Regex.Match(overview, "class=\"card level-[^\"]+\"").Value;
        Assert.NotEmpty(style);
        Assert.Contains(style, Render<AlertsPageView>(AlertsPage.Read));
    }

    [Fact]
    public void The_page_of_a_gauge_that_has_never_reported_is_whole_and_keeps_users_text_as_text()
    {
        string html = Render<GaugePageView>(
            (source, frame) => GaugePage.Read(source, frame, _settings.GaugeById("town")!)
        );

        Assert.DoesNotContain("<img", html);
        Assert.DoesNotContain("NaN", html);
        Assert.Contains("No reading yet", html);
        Assert.Contains("No forecast has been checked", html);
        Assert.Contains($"href=\"g/upper\">{Escaped}</a>", html);
        Assert.Contains($"by {Escaped}. {Escaped}", html);
    }

    [Fact]
    public void The_security_policy_allows_each_style_and_script_exactly_as_the_page_has_it()
    {
        string html = Render<AlertsPageView>(AlertsPage.Read);

        MatchCollection inline = Regex.Matches(html, "<(style|script)>(?<text>.*?)</\\1>", RegexOptions.Singleline);
        Assert.Equal(4, inline.Count);
        foreach (Match element in inline)
        {
            byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(element.Groups["text"].Value));
            Assert.Contains($"'sha256-{Convert.ToBase64String(hash)}'", DashboardAssets.ContentSecurityPolicy);
        }
    }

    public void Dispose()
    {
        _store.Dispose();
        _scratch.Dispose();
    }

    private static SiteSettings SettingsWithHostileNames()
    {
        string name = JsonSerializer.Serialize(Hostile);
        string yaml = InventedRiver
            .Configuration()
            .Replace("upper: {}", $"upper: {{ name: {name} }}")
            .Replace("town: {}", $"town: {{ name: {name}, levels: {{ warning: 4.5 }} }}");
        return new ConfigurationFile("a.yaml").Parse(yaml);
    }

    private string Render<TView>(Func<PageSource, PageFrame, object> readModel)
        where TView : View
    {
        object model = _store.Read(database =>
        {
            var source = new PageSource(database, _settings, Now);
            return readModel(source, PageFrame.Read(source, [new Problem(Hostile, Hostile)]));
        });
        return ViewRenderer.Render<TView>(model);
    }
}
