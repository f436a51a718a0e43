namespace FloodForecast.Formats.Tests.Configuration.Connections;

public class HttpUsersTests
{
    private const string Proxy = "proxy: { from: 127.0.0.1, user_header: X-User }";
    private const string Channel = "notify: [{ webhook: 'http://127.0.0.1:1' }]";

    [Theory]
    [InlineData("users: { ada: { role: operator } }", "'password_hash' is missing")]
    [InlineData(
        "users: { ada: { role: operator, password_hash: hunter2 } }",
        "what 'floodforecast hash-password' prints"
    )]
    [InlineData($"{Proxy}, users: {{ ada: {{}} }}", "'role' is missing")]
    [InlineData($"{Proxy}, users: {{ ada: {{ role: admin }} }}", "expected viewer or operator, not 'admin'")]
    [InlineData($"{Proxy}, users: {{ 'a:b': {{ role: viewer }} }}", "with no colon")]
    [InlineData($"{Proxy}, users: {{ ada: {{ role: viewer }}, Ada: {{ role: operator }} }}", "only by its capitals")]
    [InlineData("proxy: { user_header: X-User }", "'from' is missing")]
    [InlineData("proxy: { from: [] }", "it is empty")]
    [InlineData("proxy: { from: 10 }", "expected an address")]
    [InlineData("proxy: { from: proxy.example.org }", "expected an address")]
    [InlineData("proxy: { from: 0.0.0.0/0 }", "would believe anybody")]
    [InlineData("proxy: { from: 127.0.0.1, user_header: 'X User' }", "expected a header's name")]
    [InlineData("proxy: { from: 127.0.0.1, role: operator }", "give 'user_header' too")]
    [InlineData("listen: '0.0.0.0:80', users: {}", "could read its pages")]
    public void A_login_that_could_not_work_or_would_let_anyone_in_is_refused(string keys, string message)
    {
        string mistake = RiverYaml.OnlyMistake($"http: {{ {keys} }}\ngauges: {{ town: {{}} }}");

        Assert.Contains(message, mistake);
        Assert.DoesNotContain("hunter2", mistake);
    }

    [Theory]
    [InlineData(Channel, "a phone cannot open", true)]
    [InlineData($"{Channel}\nhttp: {{ public_url: 'http://localhost:8080' }}", "a phone cannot open", true)]
    [InlineData($"{Channel}\nhttp: {{ public_url: 'https://floods.example.org' }}", "a phone cannot open", false)]
    [InlineData($"{Channel}\nhttp: {{ {Proxy} }}", "and no operator", true)]
    [InlineData($"{Channel}\nhttp: {{ {Proxy}, users: {{ ada: {{ role: operator }} }} }}", "and no operator", false)]
    [InlineData($"cap: {{ contact: us }}\nhttp: {{ {Proxy}, allow_anonymous: false }}", "'public: true'", true)]
    [InlineData($"cap: {{ public: false }}\nhttp: {{ {Proxy}, allow_anonymous: false }}", "'public: true'", false)]
    public void What_nobody_could_reach_is_warned_of(string sections, string warning, bool isWarned)
    {
        IReadOnlyList<string> warnings = RiverYaml.Parse($"{sections}\ngauges: {{ town: {{}} }}").Warnings;

        Assert.Equal(isWarned, warnings.Any(one => one.Contains(warning, StringComparison.Ordinal)));
    }
}
