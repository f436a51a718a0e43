using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.EndToEnd.Tests.Rigging;
using FloodForecast.Forecasting;
using OpenQA.Selenium;
using OpenQA.Selenium.Interactions;

namespace FloodForecast.EndToEnd.Tests;

public class DashboardTests
{
    private const string HostileName = "<img src=x onerror=alert(1)> \"Quay\" 'A'\n&amp;";
    private const double AboveWarning = 4.6;
    private const int DesktopWidth = 1100;
    private const int PhoneWidth = 360;
    private const int StepSeconds = 900;
    private const int StepsInTwoDays = 192;

    private static readonly string[] Pages = ["/", "/alerts", "/g/town"];

    private static readonly string[] HydrographParts =
    [
        "svg svg .observed",
        "svg svg .forecast",
        "svg svg .band",
        "svg svg .thin",
        "line.level",
        ".short svg svg .observed",
    ];

    [Fact]
    public async Task An_operator_sees_a_flood_come_takes_it_by_keyboard_and_is_told_when_the_daemon_dies()
    {
        using var browser = new Chromium(DesktopWidth);
        using Site site = await StartCalmSiteAsync();
        await browser.Driver.Navigate().GoToUrlAsync(site.Url);
        Assert.Equal(["✕ no data", "✓ no alert", "✓ reporting"], browser.Texts(".badge"));

        await site.ReadsAsync("town", AboveWarning);
        await browser.ShowsAsync("h1", "1 flood alert");
        Assert.Equal(HostileName, browser.Texts("h2 a")[0]);
        Assert.Equal("▲ warning reached", browser.Texts(".badge")[0]);
        Assert.Empty(browser.Texts("img"));

        AcknowledgeByKeyboard(browser, name: "<b>Duty</b>", token: "wrong");
        await browser.ShowsAsync("#refusal", "token is missing or wrong");
        RetypeToken(browser, Site.Token);
        await browser.ShowsAsync(".taken", "Acknowledged by <b>Duty</b>");

        Assert.Equal(201, await site.PostAsync("/api/v1/silences", """{"for":"2h","reason":"a new sensor"}"""));
        await browser.ShowsAsync("main", "a new sensor");

        site.Daemon.Dispose();
        await browser.ShowsAsync("#lost:not([hidden])", "No contact with the daemon");
    }

    [Fact]
    public async Task A_slip_is_questioned_on_a_phone_and_one_tap_answers_and_its_alert_ends_with_its_withdrawal()
    {
        using var browser = new Chromium(PhoneWidth);
        using Site site = await StartCalmSiteAsync();
        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/g/town");
        Tap(browser, "#staff");
        browser.Driver.FindElement(By.Name("by")).SendKeys($"Ada{Keys.Tab}{Site.Token}");
        browser.Driver.FindElement(By.Name("stage")).SendKeys($"22.5{Keys.Enter}");
        await browser.ShowsAsync("#refusal", "Did you mean 2.25 m?");

        Tap(browser, "#insist");
        await browser.ShowsAsync("h1 .badge", "warning");
        Tap(browser, "[id^=withdraw]");
        Tap(browser, "#send");
        await browser.ShowsAsync(".history", "the staff reading of 22.50 m");

        Tap(browser, "#staff");
        browser.Driver.FindElement(By.Name("stage")).SendKeys($"23.5{Keys.Enter}");
        await browser.ShowsAsync("#suggested", "I meant 2.35 m");
        Tap(browser, "#suggested");
        await browser.ShowsAsync("main", "Staff reading of 2.35 m");
    }

    [Fact]
    public async Task Every_page_fits_a_phone_and_the_hydrograph_has_all_its_parts()
    {
        using var browser = new Chromium(PhoneWidth);
        using Site site = await StartCalmSiteAsync();
        await site.ReadsAsync("town", AboveWarning);

        foreach (string page in Pages)
        {
            await browser.Driver.Navigate().GoToUrlAsync(site.Url + page);
            await browser.ShowsAsync("main button", "Acknowledge");
            Assert.Equal((long)PhoneWidth, browser.Driver.ExecuteScript("return document.documentElement.scrollWidth"));
            Assert.True(HasFetchedOnlyItself(browser));
        }

        Assert.All(HydrographParts, part => Assert.NotEmpty(browser.Texts(part)));
        Assert.Contains("typical error", browser.Texts("th"));
    }

    [Fact]
    public async Task In_a_large_network_a_new_alert_comes_first_at_once_and_any_gauge_can_be_found()
    {
        string quietGauges = string.Concat(Enumerable.Range(0, 300).Select(i => $"  g{i}: {{}}\n"));
        using Site site = new Site().Configure($"gauges:\n{quietGauges}  town: {{ levels: {{ warning: 3 }} }}");
        await site.StartAsync();
        Assert.DoesNotContain("to-g299", await site.GetAsync("/"));

        await site.RaiseAsync(4, "warning");

        Assert.Matches("<h1>1 flood alert[^<]*</h1>\\s*<section[^>]*><h2><a id=\"to-town\"", await site.GetAsync("/"));
        Assert.Contains("to-g299", await site.GetAsync("/?find=G29"));
        Assert.DoesNotContain("<b>", await site.GetAsync("/?find=%3Cb%3E"));
    }

    /// <summary>Finds and clicks in one go, since the page replaces itself.</summary>
    private static void Tap(Chromium browser, string selector) =>
        browser.Driver.ExecuteScript("document.querySelector(arguments[0]).click()", selector);

    private static void AcknowledgeByKeyboard(Chromium browser, string name, string token)
    {
        // The first button comes after the two links of the navigation bar and the gauge's own.
        string tabsToButton = string.Concat(Enumerable.Repeat(Keys.Tab, 4));
        new Actions(browser.Driver)
            .SendKeys(tabsToButton + Keys.Enter)
            .SendKeys(name + Keys.Tab + token + Keys.Enter)
            .Perform();
    }

    private static void RetypeToken(Chromium browser, string token)
    {
        IWebElement field = browser.Driver.FindElement(By.Name("token"));
        field.Clear();
        field.SendKeys(token + Keys.Enter);
    }

    private static bool HasFetchedOnlyItself(Chromium browser)
    {
        const string Script =
            "return performance.getEntriesByType('resource').every(entry => entry.name == location.href)";
        return browser.Driver.ExecuteScript(Script) is true;
    }

    /// <summary>A site with two days of readings up to now, and one gauge that has never reported.</summary>
    internal static async Task<Site> StartCalmSiteAsync(string moreGauges = "")
    {
        string town = $"town: {{ name: {JsonSerializer.Serialize(HostileName)}, levels: {{ warning: 4.5 }} }}";
        string yaml = InventedRiver
            .Configuration(reachKeys: "grace: 1h")
            .Replace("town: {}", $"{town}\n  dead: {{}}{moreGauges}");
        Site site = new Site().Configure(yaml, moreHttp: "public_page: true");
        await site.StartAsync();

        long nowSeconds = TimeProvider.System.GetUtcNow().ToUnixTimeSeconds();
        Instant lastStep = Instant.FromUnixTimeSeconds(nowSeconds / StepSeconds * StepSeconds);
        await site.SendAsync(
            ("gauges/upper/stage", TwoDaysUntil(lastStep, InventedRiver.Upper)),
            ("gauges/town/stage", TwoDaysUntil(lastStep, InventedRiver.Town))
        );
        await Loopback.EventuallyAsync(async () =>
        {
            JsonNode forecast = await site.JsonAsync("/api/v1/reaches/upper-town/forecast");
            Assert.Equal(lastStep.Iso(), (string?)forecast["issued"]);
        });
        return site;
    }

    /// <summary>A gauge's readings, as one JSON message.</summary>
    private static string TwoDaysUntil(Instant end, Func<double, double> stageAtHour)
    {
        Instant start = end - Duration.FromSeconds(StepsInTwoDays * StepSeconds);
        List<object> readings = [];
        for (int step = 0; step <= StepsInTwoDays; step++)
        {
            Duration elapsed = Duration.FromSeconds(step * StepSeconds);
            readings.Add(new { time = (start + elapsed).Iso(), stage = stageAtHour(elapsed.TotalHours) });
        }

        return JsonSerializer.Serialize(readings);
    }
}
