using FloodForecast.Formats.Pages;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>The public page's style sheet and script, and the policy that lets a browser use no others.</summary>
internal static class PublicAssets
{
    public static readonly EmbeddedAsset Style = new(typeof(PublicAssets), "public.css");
    public static readonly EmbeddedAsset Script = new(typeof(PublicAssets), "public.js");

    /// <summary>The page has no control to misuse, so a town's own site may show it in a frame.</summary>
    public static readonly string ContentSecurityPolicy = string.Join(
        "; ",
        "default-src 'none'",
        $"style-src {EmbeddedAsset.PageStyle.PolicySource()} {Style.PolicySource()}",
        $"script-src {Script.PolicySource()}",
        "img-src data:",
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'"
    );
}
