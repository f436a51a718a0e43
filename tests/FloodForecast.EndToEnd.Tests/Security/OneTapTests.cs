using System.Text;
using FloodForecast.EndToEnd.Tests.Rigging;
using OpenQA.Selenium;

namespace FloodForecast.EndToEnd.Tests.Security;

public class OneTapTests
{
    private const int PhoneWidth = 360;
    private const int PhoneHeight = 800;
    private const string Closed = "allow_anonymous: false, users:";

    /// <summary>Of "a password with ü", with few iterations so that it is quick.</summary>
    private const string Hash =
        "pbkdf2-sha256:1000:5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a:"
        + "b704795e54d791992be8afbea76ab41d598fdce89989b9b47fc09b4b2c81b744";

    [Fact]
    public async Task On_a_phone_a_notices_link_and_an_operators_password_each_lead_to_the_audit_log()
    {
        await using WebServer hook = await new WebServer().StartAsync();
        using Site site = new Site().Configure(
            $$"""
            notify: [{ name: duty, webhook: '{{hook.Url}}/duty' }]
            gauges: { town: { name: Mill Lane, levels: { warning: 4, danger: 5 } } }
            """,
            moreHttp: $"users: {{ Zoë: {{ role: operator, password_hash: '{Hash}' }} }}"
        );
        await site.StartAsync();
        using var browser = new Chromium(PhoneWidth);
        await site.RaiseAsync(4.2, "warning");
        await Loopback.EventuallyAsync(() => Assert.NotEmpty(hook.At("/duty")));

        await browser.Driver.Navigate().GoToUrlAsync(hook.At("/duty")[0]["acknowledge_link"]!);
        await browser.ShowsAsync("h1", "Mill Lane");
        IWebElement button = browser.Driver.FindElement(By.TagName("button"));
        Assert.InRange(button.Location.Y + button.Size.Height, 0, PhoneHeight);
        Assert.InRange(button.Size.Width, PhoneWidth * 0.8, PhoneWidth);
        Assert.Null((await site.JsonAsync("/api/v1/alerts"))[0]!["acknowledged_by"]);
        Assert.Empty(browser.Violations());
        button.Click();
        await browser.ShowsAsync("[role=status]", "Acknowledged by duty");

        await site.RaiseAsync(5.2, "danger");
        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/alerts");
        browser.Driver.ExecuteScript("document.querySelector('[id^=take-]').click()");
        browser.Driver.FindElement(By.Name("by")).SendKeys($"Zoë{Keys.Tab}a password with ü{Keys.Enter}");
        await browser.ShowsAsync("main", "Acknowledged by Zoë");
        Assert.Equal("", browser.Driver.ExecuteScript("return localStorage.token"));

        LogInAsAtThePrompt(browser, "Zoë:a password with ü");
        site.Daemon.Dispose();
        File.WriteAllText(site.Configuration, File.ReadAllText(site.Configuration).Replace("users:", Closed));
        await site.StartAsync();
        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/alerts");
        Assert.Empty(browser.Texts("[name=token]"));
        browser.Driver.ExecuteScript("document.querySelector('[data-post$=silences]').click()");
        browser.Driver.FindElement(By.Id("send")).Click();
        await Loopback.EventuallyAsync(() => Assert.Empty(browser.Texts("dialog[open]")));

        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/audit");
        Assert.Equal(["✓ Zoë: silence", "✓ Zoë: acknowledge", "✓ duty: acknowledge"], browser.Texts("li strong"));
        Assert.EndsWith("by link, from 127.0.0.1", browser.Texts("li .faint")[^1]);
        Assert.Equal((long)PhoneWidth, browser.Driver.ExecuteScript("return document.documentElement.scrollWidth"));
        Assert.Empty(browser.Violations());

        await browser.Driver.Navigate().GoToUrlAsync($"{site.Url}/reports/{hook.At("/duty")[0]["id"]}");
        await browser.ShowsAsync("main", "Zoë");
        Assert.Empty(browser.Violations());
    }

    /// <summary>Has the browser add a login to each request, as it does once its prompt is answered.</summary>
    private static void LogInAsAtThePrompt(Chromium browser, string login)
    {
        string basic = $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(login))}";
        var headers = new Dictionary<string, object> { ["Authorization"] = basic };
        browser.Driver.ExecuteCdpCommand("Network.enable", []);
        browser.Driver.ExecuteCdpCommand("Network.setExtraHTTPHeaders", new() { ["headers"] = headers });
    }
}
