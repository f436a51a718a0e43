using FloodForecast.Formats.Pages;

namespace FloodForecast.Service.Web.Dashboard.Layout;

/// <summary>The dashboard's style sheet and script, and the policy that lets a browser use no others.</summary>
internal static class DashboardAssets
{
    public static readonly EmbeddedAsset Style = new(typeof(DashboardAssets), "dashboard.css");
    public static readonly EmbeddedAsset OverviewStyle = new(typeof(DashboardAssets), "overview.css");
    public static readonly EmbeddedAsset Script = new(typeof(DashboardAssets), "dashboard.js");
    public static readonly EmbeddedAsset ChartScript = new(typeof(DashboardAssets), "chart.js");

    public static readonly string ContentSecurityPolicy = string.Join(
        "; ",
        "default-src 'none'",
        $"style-src {EmbeddedAsset.PageStyle.PolicySource()} {Style.PolicySource()} {OverviewStyle.PolicySource()}",
        $"script-src {Script.PolicySource()} {ChartScript.PolicySource()}",
        "img-src data:",
        "connect-src 'self'",
        "base-uri 'self'",
        "form-action 'self'",
        "frame-ancestors 'none'"
    );
}
