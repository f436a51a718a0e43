using FloodForecast.EndToEnd.Tests.Rigging;

namespace FloodForecast.EndToEnd.Tests.Delivery;

public class EscalationTests
{
    [Fact]
    public async Task Across_a_restart_an_unanswered_alert_reaches_the_later_channels_and_an_answered_one_does_not()
    {
        await using WebServer hooks = await new WebServer().StartAsync();
        string Configuration(string deputy, string chief) =>
            $$"""
                gauges:
                  town: { levels: { warning: 3 } }
                  mill: { levels: { warning: 3 } }
                notify:
                  - { name: duty, webhook: "{{hooks.Url}}/duty" }
                  - { name: deputy, webhook: "{{hooks.Url}}/deputy", after: {{deputy}}, system: false }
                  - { name: chief, webhook: "{{hooks.Url}}/chief", after: {{chief}}, system: false }
                """;
        IEnumerable<string> Heard(string path) => hooks.At(path).Select(one => $"{one["event"]} {one["gauge"]}");

        // The waits are long at first, so that a slow machine cannot miss the acknowledgement.
        using Site site = new Site().Configure(Configuration(deputy: "1h", chief: "2h"));
        await site.StartAsync();
        await site.ReadsAsync("mill", 4);
        await Loopback.EventuallyAsync(() => Assert.Contains("raised mill", Heard("/duty")));
        await site.ReadsAsync("town", 4);
        await Loopback.EventuallyAsync(() => Assert.Contains("raised town", Heard("/duty")));
        await AcknowledgeAsync(site, hooks.At("/duty")[0]["id"]);
        site.Daemon.Kill();

        await site.Configure(Configuration(deputy: "1s", chief: "3s")).StartAsync();
        await Loopback.EventuallyAsync(() => Assert.NotEmpty(Heard("/chief")));
        await AcknowledgeAsync(site, hooks.At("/chief")[0]["id"]);
        await Loopback.EventuallyAsync(() => Assert.Contains("acknowledged town", Heard("/deputy")));
        await Loopback.EventuallyAsync(() => Assert.Contains("acknowledged town", Heard("/chief")));

        Assert.Equal(["unanswered town", "acknowledged town"], Heard("/deputy"));
        Assert.Equal(["unanswered town", "acknowledged town"], Heard("/chief"));
        Assert.Equal(hooks.At("/duty")[1]["time"], hooks.At("/chief")[0]["unanswered_since"]);
    }

    private static async Task AcknowledgeAsync(Site site, string? id) =>
        Assert.Equal(204, await site.PostAsync($"/api/v1/alerts/{id}/acknowledge", """{"by":"Ann"}"""));
}
