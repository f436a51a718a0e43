using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using static FloodForecast.Service.Tests.Web.Access.AccessSite;

namespace FloodForecast.Service.Tests.Web.Access;

/// <summary>One daemon answers them all. A test that reloads it puts it back.</summary>
public sealed partial class LoginTests(AccessSite site) : IClassFixture<AccessSite>
{
    private const string Silences = "/api/v1/silences";
    private const string Silence = """{"for":"1h","gauge":"mill","by":"Ada","reason":"<b>works</b>"}""";

    [Theory]
    [InlineData("ADA", Password, "ada", "password")]
    [InlineData("", Token, "Ada (by the shared token)", "token")]
    public async Task An_act_is_in_the_logins_name_whatever_it_claims(string name, string secret, string by, string how)
    {
        string login = name.Length == 0 ? AsToken : Authorization("Typed", name, secret);

        Answer answer = await site.PostAsync(Silences, Silence, login, "X-Forwarded-For: 192.0.2.1, 192.0.2.2");

        JsonNode id = JsonNode.Parse(answer.Body)!["id"]!;
        JsonNode silence = (await site.ListAsync(Silences)).Single(one => JsonNode.DeepEquals(one["id"], id));
        Assert.Equal(by, (string?)silence["by"]);
        Assert.Equal(
            $"{by}|{how}|192.0.2.2|silence|done|1|gauge: mill, for: 1h, reason: <b>works</b>",
            (await site.AuditAsync())[0]
        );
        Assert.Contains("&lt;b&gt;works", (await site.GetAsync("/audit", AsViewer)).Body);
    }

    [Fact]
    public async Task A_viewer_is_refused_on_every_route_that_is_not_for_reading_and_an_operators_try_is_audited()
    {
        (string Method, string Path)[] changes = [.. Routes().Where(route => route.Method is not ("GET" or "HEAD"))];
        Assert.Contains(("POST", "/api/v1/alerts/0/acknowledge"), changes);

        foreach ((string method, string path) in changes)
        {
            // A link and a logger's message have logins of their own, which no person's stands in for.
            int refusal = path switch
            {
                "/a/0" => 404,
                _ when path.Contains("/messages/", StringComparison.Ordinal) => 401,
                _ => 403,
            };
            string[] typed = [AsViewer, "X-Forwarded-For: 192.0.2.3"];
            Assert.Equal((path, refusal), (path, (await site.SendAsync(method, path, Silence, typed)).Status));
            Assert.Equal(refusal, (await site.SendAsync(method, path, Silence, "X-User: guest", OwnPage)).Status);
            if (refusal == 403)
            {
                await site.SendAsync(method, path, "{}", AsOperator);
                Assert.Matches(@"^ada\|password\|127.0.0.1\|[a-z ]+\|failed\|", (await site.AuditAsync())[0]);
            }
        }

        Assert.Contains(
            "vic|password|192.0.2.3|silence|refused|1|a viewer can change nothing",
            await site.AuditAsync()
        );
    }

    [Fact]
    public async Task A_stranger_reads_only_the_health_and_links_and_the_CAP_feed_if_it_is_public()
    {
        Assert.Equal(["/a/0", "/healthz"], await OpenToStrangersAsync());

        await site.ReloadAsync(isCapPublic: true);
        string[] open = await OpenToStrangersAsync();
        Answer feed = await site.GetAsync("/cap/feed.atom");
        await site.ReloadAsync();

        Assert.Equal(["/a/0", "/cap/0.xml", "/cap/feed.atom", "/healthz"], open);
        Assert.Equal(200, feed.Status);
    }

    [Fact]
    public async Task The_audit_log_needs_a_login_where_anyone_may_read_the_rest()
    {
        await site.ReloadAsync(isOpen: true);
        string[] paths = ["/alerts", "/audit", "/AUDIT/", "/api/v1/audit"];
        Answer[] answers = await Task.WhenAll(paths.Select(path => site.GetAsync(path)));
        Answer change = await site.PostAsync(Silences, Silence);
        await site.ReloadAsync();

        Assert.Equal([200, 401, 401, 401], answers.Select(answer => answer.Status));
        Assert.Equal(401, change.Status);
    }

    [Fact]
    public async Task A_login_that_a_browser_sends_unasked_changes_nothing_for_another_site()
    {
        foreach (string login in new[] { Authorization("Basic", "ada", Password), "X-User: sam@example.org" })
        {
            Assert.DoesNotContain("name=\"token\"", (await site.GetAsync("/alerts", login)).Body);
            Assert.Equal(403, (await site.PostAsync(Silences, Silence, login)).Status);
            Assert.Equal(
                403,
                (await site.PostAsync(Silences, Silence, login, OwnPage, "Sec-Fetch-Site: same-site")).Status
            );
            Assert.Equal(
                201,
                (await site.PostAsync(Silences, Silence, login, OwnPage, "Sec-Fetch-Site: same-origin")).Status
            );
        }

        Assert.StartsWith("sam@example.org|proxy|127.0.0.1|silence|done", (await site.AuditAsync())[0]);
        Assert.Equal(
            401,
            (await site.PostAsync(Silences, Silence, Authorization("Basic", "x", Token), OwnPage)).Status
        );
    }

    [Fact]
    public async Task Only_the_proxys_own_address_can_name_a_user_or_a_client()
    {
        await site.ReloadAsync(proxy: "192.0.2.0/24");
        Answer named = await site.GetAsync("/alerts", "X-User: sam@example.org", "X-Forwarded-For: 192.0.2.4");
        await site.PostAsync(Silences, Silence, AsOperator, "X-Forwarded-For: 192.0.2.4");
        await site.ReloadAsync();

        Assert.Equal(401, named.Status);
        Assert.StartsWith("ada|password|127.0.0.1|", (await site.AuditAsync())[0]);
    }

    [Fact]
    public async Task Guesses_sent_together_are_stopped_and_the_duty_officer_elsewhere_is_not()
    {
        const string Stranger = "X-Forwarded-For: 192.0.2.5";
        Task<Answer> Guess(int number) =>
            site.GetAsync(Silences, Authorization("Basic", "ada", $"guess{number}"), Stranger);

        Answer[] answers = await Task.WhenAll(Enumerable.Range(0, 30).Select(Guess));

        // On a busy machine a wait may pass meanwhile, and earn one more try.
        int tried = answers.Count(answer => answer.Status == 401);
        Assert.InRange(tried, 5, 8);
        Assert.Equal(
            30 - tried,
            answers.Count(answer => answer.Headers.Contains("Retry-After", StringComparison.Ordinal))
        );
        Assert.Equal(200, (await site.GetAsync(Silences, AsOperator, "X-Forwarded-For: 192.0.2.6")).Status);
        Assert.Equal(200, (await site.GetAsync(Silences, AsViewer, Stranger)).Status);
        Assert.Contains(
            $"ada|password|192.0.2.5|log in|refused|{tried}|the password is wrong",
            await site.AuditAsync()
        );
        Assert.DoesNotContain("guess", site.Log);
    }

    [Fact]
    public async Task Where_everyone_has_the_proxys_address_a_stranger_locks_nobody_out()
    {
        for (int guess = 0; guess < 5; guess++)
        {
            await site.GetAsync(Silences, Authorization("Basic", "ada", $"guess{guess}"));
        }

        Answer officer = await site.GetAsync(Silences, AsOperator);
        await site.ReloadAsync();

        Assert.Equal(200, officer.Status);
    }

    [Fact]
    public async Task A_name_that_is_nobodys_is_not_recorded_since_it_may_be_a_password()
    {
        await site.GetAsync("/", Authorization("Basic", "hunter2", "ada"), "X-Forwarded-For: 192.0.2.7");

        Assert.Equal("|token|192.0.2.7|log in|refused|1|the name or the token is wrong", (await site.AuditAsync())[0]);
        Assert.DoesNotContain("hunter2", site.Log);
    }

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter();

    /// <summary>Every route that the daemon has, with 0, which is no id, for each parameter.</summary>
    private IEnumerable<(string Method, string Path)> Routes() =>
        site
            .Daemon.Endpoints.OfType<RouteEndpoint>()
            .SelectMany(
                endpoint => endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods,
                (endpoint, method) => (method, Parameter().Replace(endpoint.RoutePattern.RawText!, "0"))
            );

    private async Task<string[]> OpenToStrangersAsync()
    {
        List<string> open = [];
        foreach ((_, string path) in Routes().Where(route => route.Method == "GET"))
        {
            if ((await site.GetAsync(path)).Status != 401)
            {
                open.Add(path);
            }
        }

        return [.. open.Order(StringComparer.Ordinal)];
    }
}
