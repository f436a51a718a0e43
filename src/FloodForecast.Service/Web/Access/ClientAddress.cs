using System.Net;
using FloodForecast.Formats.Settings;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web.Access;

/// <summary>Where a request came from.</summary>
internal static class ClientAddress
{
    /// <summary>The other end of the connection.</summary>
    public static IPAddress PeerOf(HttpRequest request) =>
        Plain(request.HttpContext.Connection.RemoteIpAddress ?? IPAddress.None);

    /// <summary>
    /// The peer, or whoever a trusted proxy was asked by. Each proxy adds its own peer to the end of the header, and
    /// what stands before that is the client's own claim.
    /// </summary>
    public static IPAddress Of(HttpRequest request, TrustedProxy proxy)
    {
        IPAddress address = PeerOf(request);
        Stack<string> hops = new(request.Headers.GetCommaSeparatedValues("X-Forwarded-For"));
        while (proxy.IsAt(address) && hops.TryPop(out string? hop) && IPEndPoint.TryParse(hop, out IPEndPoint? earlier))
        {
            address = Plain(earlier.Address);
        }

        return address;
    }

    private static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
}
