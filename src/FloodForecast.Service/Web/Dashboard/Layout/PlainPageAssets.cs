using FloodForecast.Formats.Pages;

namespace FloodForecast.Service.Web.Dashboard.Layout;

/// <summary>The style sheet and the policy of the pages that have no script: a link's page and the audit log.</summary>
internal static class PlainPageAssets
{
    public static readonly EmbeddedAsset Style = new(typeof(PlainPageAssets), "plain.css");

    public static readonly string ContentSecurityPolicy = string.Join(
        "; ",
        "default-src 'none'",
        $"style-src {EmbeddedAsset.PageStyle.PolicySource()} {Style.PolicySource()}",
        "img-src data:",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'"
    );
}
