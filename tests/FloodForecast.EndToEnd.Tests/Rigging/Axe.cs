using Deque.AxeCore.Commons;

namespace FloodForecast.EndToEnd.Tests.Rigging;

/// <summary>Checks the page in a browser with axe-core, against WCAG 2.2 AA and axe's own best practices.</summary>
internal static class Axe
{
    private const string AllRules = """
        { runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'] }
        """;

    /// <summary>The dark scheme changes nothing but colours.</summary>
    private const string ColourRules = "{ runOnly: ['color-contrast', 'link-in-text-block'] }";

    private static readonly string Source = new BundledAxeScriptProvider().GetScript();

    /// <summary>A line for each element that breaks a rule, in light or in dark.</summary>
    public static List<string> Violations(this Chromium browser)
    {
        browser.Driver.ExecuteScript(Source);
        return [.. browser.Violations("light", AllRules), .. browser.Violations("dark", ColourRules)];
    }

    public static void UseScheme(this Chromium browser, string scheme)
    {
        Dictionary<string, object> feature = new() { ["name"] = "prefers-color-scheme", ["value"] = scheme };
        browser.Driver.ExecuteCdpCommand("Emulation.setEmulatedMedia", new() { ["features"] = new[] { feature } });
    }

    private static IEnumerable<string> Violations(this Chromium browser, string scheme, string rules)
    {
        browser.UseScheme(scheme);
        string script = $$"""
            return axe.run({ ...{{rules}}, resultTypes: ['violations'] }).then(results =>
                results.violations.flatMap(rule => rule.nodes.map(node =>
                    `${location.pathname}, {{scheme}}: ${rule.id} at ${node.target}. ${node.failureSummary}`)))
            """;
        return ((IEnumerable<object>)browser.Driver.ExecuteScript(script)!).Cast<string>();
    }
}
