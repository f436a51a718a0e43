using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web.Access;

/// <summary>What the audit log calls the change that a request asks for.</summary>
internal static class AuditedAction
{
    public const string Acknowledge = "acknowledge";

    /// <summary>A route that has no words here goes by its pattern.</summary>
    public static string NameOf(HttpRequest request)
    {
        string pattern = (request.HttpContext.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText ?? "";
        return pattern.Split('/')[^1] switch
        {
            "acknowledge" => Acknowledge,
            "close" => "close alert",
            "silences" => "silence",
            "end" => "end silence",
            "readings" => "enter staff reading",
            "withdraw" => "withdraw staff reading",
            "confirm" => "confirm sensor",
            "bad-periods" => "mark bad period",
            "remove" => "remove bad period",
            "rain-forecast" => "post rain forecast",
            _ => pattern,
        };
    }
}
