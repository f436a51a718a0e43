using FloodForecast.Formats.Settings;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web.Access;

/// <summary>Who a request has proved to be from.</summary>
/// <param name="Name">Null for the token, which is shared.</param>
/// <param name="How">The audit log's word for the proof.</param>
/// <param name="IsSentUnasked">Whether a browser adds the proof even to a request from another site.</param>
internal sealed record Login(string? Name, UserRole Role, string How, bool IsSentUnasked)
{
    public const string ByToken = "token";
    public const string ByPassword = "password";
    public const string ByProxy = "proxy";

    /// <summary>Null if the request is anonymous, or has not been through the gate.</summary>
    public static Login? Of(HttpContext context) => context.Features.Get<Login>();
}
