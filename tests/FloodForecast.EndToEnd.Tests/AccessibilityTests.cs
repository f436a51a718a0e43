using FloodForecast.EndToEnd.Tests.Rigging;
using OpenQA.Selenium;
using OpenQA.Selenium.Interactions;

namespace FloodForecast.EndToEnd.Tests;

public class AccessibilityTests
{
    private const int PhoneWidth = 360;

    /// <summary>A new page needs only a line here.</summary>
    private static readonly string[] Pages = ["/", "/alerts", "/g/town", "/public/", "/public/g/town"];

    /// <summary>One flood in each colour of level, beside the calm town and a gauge that has never reported.</summary>
    private static readonly (string Gauge, double Stage)[] Floods = [("a", 1.5), ("b", 2.5), ("c", 3.5), ("d", 4.5)];

    [Fact]
    public async Task Every_page_passes_axe_in_light_and_dark_and_works_from_the_keyboard()
    {
        using var browser = new Chromium(PhoneWidth);
        using Site site = await StartFloodedSiteAsync();

        List<string> faults = [];
        foreach (string page in Pages)
        {
            await browser.Driver.Navigate().GoToUrlAsync(site.Url + page);
            StopRefreshing(browser);
            faults.AddRange(browser.Violations());
            faults.AddRange(ControlsThatTabMisses(browser).Select(control => $"{page}: Tab misses {control}"));
        }

        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/g/town");
        StopRefreshing(browser);
        browser.Driver.ExecuteScript("document.querySelector('#staff').click()");
        faults.AddRange(browser.Violations());
        Assert.True(faults.Count == 0, string.Join('\n', faults));

        await AssertChartAnswersAndOutlastsARefreshAsync(browser, site);
    }

    private static async Task AssertChartAnswersAndOutlastsARefreshAsync(Chromium browser, Site site)
    {
        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/g/town?period=week");
        StopRefreshing(browser);
        browser.Driver.FindElement(By.Id("chart-upper")).Click();
        Assert.Matches(@": \d\.\d\d m\.", browser.Texts(".readout")[1]);

        browser.Driver.ExecuteScript("document.getElementById('chart-town').focus()");
        new Actions(browser.Driver).SendKeys(Keys.End).Perform();
        Assert.Contains("forecast, ", browser.Texts(".readout")[0]);
        new Actions(browser.Driver).SendKeys(Keys.Home).Perform();
        string first = browser.Texts(".readout")[0];
        Assert.EndsWith($": {InventedRiver.Town(0):F2} m.", first);

        Assert.Equal(201, await site.PostAsync("/api/v1/silences", """{"for":"2h","reason":"a new sensor"}"""));
        browser.Driver.ExecuteScript("window.fetch = window.realFetch; return refresh()");
        await browser.ShowsAsync("main", "a new sensor");
        Assert.Equal(["Week"], browser.Texts(".periods [aria-current]"));
        Assert.Equal("chart-town", browser.Driver.ExecuteScript("return document.activeElement.id"));
        Assert.Equal(first, browser.Texts(".readout")[0]);
        Assert.StartsWith("time,stage_m,", await site.GetAsync("/g/town/chart.csv?period=week"));
        Assert.Equal(400, (await site.TryGetAsync("/g/town?period=ever")).Status);
    }

    /// <summary>Keeps the page from replacing the elements that are being checked.</summary>
    private static void StopRefreshing(Chromium browser) =>
        browser.Driver.ExecuteScript("window.realFetch = fetch; window.fetch = () => new Promise(() => {})");

    /// <summary>Presses Tab once for each control. One counts as reached only if it shows that it has focus.</summary>
    private static IEnumerable<string> ControlsThatTabMisses(Chromium browser)
    {
        const string Watch = """
            const controls = document.querySelectorAll('a, button, input, select, summary, [role=slider], .scroll');
            window.missed = new Set([...controls].filter(control => control.checkVisibility()));
            document.addEventListener('focusin', ({ target }) =>
                getComputedStyle(target).outlineStyle !== 'none' && missed.delete(target));
            return missed.size;
            """;
        int controls = (int)(long)browser.Driver.ExecuteScript(Watch)!;
        new Actions(browser.Driver).SendKeys(string.Concat(Enumerable.Repeat(Keys.Tab, controls))).Perform();
        object missed = browser.Driver.ExecuteScript(
            "return [...missed].map(control => control.cloneNode().outerHTML)"
        )!;
        return ((IEnumerable<object>)missed).Cast<string>();
    }

    private static async Task<Site> StartFloodedSiteAsync()
    {
        const string Levels = "{ levels: { action: 1, minor: 2, moderate: 3, major: 4 } }";
        Site site = await DashboardTests.StartCalmSiteAsync(
            string.Concat(Floods.Select(flood => $"\n  {flood.Gauge}: {Levels}"))
        );
        foreach ((string gauge, double stage) in Floods)
        {
            await site.ReadsAsync(gauge, stage);
        }

        await site.ShowsAsync("/", "4 flood alerts");
        return site;
    }
}
