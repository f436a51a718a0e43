using System.Net;
using System.Text.Json.Nodes;
using static FloodForecast.Service.Tests.Web.Access.AccessSite;

namespace FloodForecast.Service.Tests.Web.Access;

/// <summary>One daemon answers them all, and each test has gauges of its own.</summary>
public sealed class LinkTests(AccessSite site) : IClassFixture<AccessSite>
{
    private const string Button = "<button>";

    [Fact]
    public async Task A_link_outlives_a_restart_changes_nothing_until_it_is_posted_and_is_written_nowhere()
    {
        JsonNode notice = await site.RaiseAsync("town", 4.2, "warning");
        string link = LinkIn(notice);
        await site.RestartAsync();

        Answer page = await site.GetAsync(link);
        await site.SendAsync("HEAD", link, body: null);
        Assert.Null(await AcknowledgerAsync("town"));
        Answer posted = await site.PostAsync(link, "by=somebody+else");

        Assert.Matches("^/a/[0-9A-Za-z]{22}$", link);
        Assert.Contains("&lt;i&gt;Quay&lt;/i&gt;", page.Body);
        Assert.Contains(Button, page.Body);
        Assert.DoesNotMatch("<script|<a |mill", page.Body.Split("<body>")[1]);
        Assert.Contains("Referrer-Policy: no-referrer", page.Headers);
        Assert.Contains("Acknowledged by duty", posted.Body);
        Assert.DoesNotContain(Button, posted.Body);
        Assert.Equal("duty", await AcknowledgerAsync("town"));
        Assert.Contains($"duty|link|127.0.0.1|acknowledge|done|1|{notice["id"]}", await site.AuditAsync());
        Assert.Null((await site.NoticeAsync("town", "event", "acknowledged"))["acknowledge_link"]);

        string code = link["/a/".Length..];
        string[] paths =
        [
            "/",
            "/alerts",
            "/audit",
            "/metrics",
            "/cap/feed.atom",
            $"/api/v1/alerts/{notice["id"]}/notices",
        ];
        Answer[] answers = await Task.WhenAll(paths.Select(path => site.GetAsync(path, AsToken)));
        Assert.All(answers, answer => Assert.Equal(200, answer.Status));
        Assert.All([.. answers, page, posted], answer => Assert.DoesNotContain(code, answer.Body));
        Assert.DoesNotContain(code, site.Log);
    }

    [Fact]
    public async Task A_link_with_any_character_changed_or_with_anothers_signature_does_nothing()
    {
        string link = LinkIn(await site.RaiseAsync("mill", 4.2, "warning"));
        string other = LinkIn(await site.RaiseAsync("weir", 4.2, "warning"));
        string Changed(int at) => $"{link[..at]}{(link[at] == '1' ? '2' : '1')}{link[(at + 1)..]}";
        string[] altered =
        [
            .. Enumerable.Range(3, 22).Select(Changed),
            other[..11] + link[11..],
            link[..^1],
            link + "0",
            "/a/zzzzzzzzzzzzzzzzzzzzzz",
            "/a/%3Cb%3E",
        ];

        foreach (string path in altered)
        {
            Answer answer = await site.PostAsync(path);
            Assert.Equal(404, answer.Status);
            Assert.Contains("This link is not valid", answer.Body);
        }

        Assert.Null(await AcknowledgerAsync("mill"));
        Assert.Contains("|link|127.0.0.1|acknowledge|refused|27|the link is not valid", await site.AuditAsync());

        await site.PostAsync(link);
        Assert.Equal("duty", await AcknowledgerAsync("mill"));
        Assert.Null(await AcknowledgerAsync("weir"));
    }

    [Fact]
    public async Task A_warnings_link_does_not_acknowledge_the_danger_that_follows()
    {
        string warning = LinkIn(await site.RaiseAsync("ford", 4.2, "warning"));
        string danger = LinkIn(await site.RaiseAsync("ford", 5.2, "danger"));

        Answer answer = await site.PostAsync(warning);

        Assert.Equal(409, answer.Status);
        Assert.Contains("DANGER", answer.Body);
        Assert.Contains("has got worse", answer.Body);
        Assert.Null(await AcknowledgerAsync("ford"));
        await site.PostAsync(danger);
        Assert.Equal("duty", await AcknowledgerAsync("ford"));
    }

    [Fact]
    public async Task The_link_of_an_alert_that_has_ended_does_nothing()
    {
        JsonNode notice = await site.RaiseAsync("lock", 4.2, "warning");
        await site.PostAsync($"/api/v1/alerts/{notice["id"]}/close", """{"reason":"a drill"}""", AsToken);

        Answer answer = await site.PostAsync(LinkIn(notice));

        Assert.Equal(410, answer.Status);
        Assert.Contains("This alert has ended", answer.Body);
    }

    [Fact]
    public async Task After_two_days_a_link_shows_nothing_and_does_nothing()
    {
        string link = LinkIn(await site.RaiseAsync("dock", 4.2, "warning"));

        site.Ahead = TimeSpan.FromHours(47);
        Answer early = await site.GetAsync(link);
        site.Ahead = TimeSpan.FromHours(48);
        Answer late = await site.PostAsync(link);
        site.Ahead = TimeSpan.Zero;

        Assert.Contains(Button, early.Body);
        Assert.Equal(410, late.Status);
        Assert.Contains("This link has expired", late.Body);
        Assert.DoesNotContain("dock", late.Body);
        Assert.Null(await AcknowledgerAsync("dock"));
    }

    [Fact]
    public async Task The_page_is_in_the_agencys_language_and_the_levels_colour()
    {
        string link = LinkIn(await site.RaiseAsync("pier", 5.2, "danger"));

        await site.ReloadInAsync("de");
        string waiting = WebUtility.HtmlDecode((await site.GetAsync(link)).Body);
        string taken = WebUtility.HtmlDecode((await site.PostAsync(link)).Body);
        string invalid = WebUtility.HtmlDecode((await site.GetAsync(link[..^1])).Body);
        await site.ReloadAsync();

        Assert.Contains("<html lang=\"de\">", waiting);
        Assert.Matches("<h1 class=\"badge level-red reached\">.*▲.*GEFAHR pier</h1>", waiting);
        Assert.Contains("<button>Quittieren</button>", waiting);
        Assert.Contains("dass duty den Alarm übernommen hat", waiting);
        Assert.Contains("Quittiert von duty.", taken);
        Assert.Contains("Dieser Link ist ungültig", invalid);
        Assert.DoesNotMatch("(?i)acknowledge", waiting + taken + invalid);
    }

    private static string LinkIn(JsonNode notice) => new Uri((string)notice["acknowledge_link"]!).AbsolutePath;

    private async Task<string?> AcknowledgerAsync(string gauge)
    {
        JsonNode[] alerts = await site.ListAsync("/api/v1/alerts");
        return (string?)alerts.Single(alert => (string?)alert["gauge"] == gauge)["acknowledged_by"];
    }
}
