using System.Net;
using System.Net.Http.Headers;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Connections;

/// <summary>
/// The handler for every HTTP request to another server. It says who is calling, as RFC 9110 asks and some firewalls
/// require. It follows no redirect, since a POST would become a GET, whose success would pass for a delivery.
/// </summary>
/// <param name="unpacks">Whether it asks for compressed replies, and unpacks them.</param>
internal sealed class OutgoingHttp(TlsSettings tls, bool unpacks = false) : DelegatingHandler(NewSockets(tls, unpacks))
{
    /// <summary>Connections are made anew this often, so that a server's new address is noticed.</summary>
    private static readonly TimeSpan ConnectionLifetime = TimeSpan.FromMinutes(5);

    private static readonly ProductInfoHeaderValue Product = new(
        "FloodForecast",
        typeof(OutgoingHttp).Assembly.GetName().Version?.ToString(fieldCount: 3)
    );

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await base.SendAsync(Introduced(request), cancellationToken);
        }
        catch (HttpRequestException failure) when (IsUnexplainedSilence(failure))
        {
            throw NoHttpAnswer(request, failure);
        }
    }

    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        try
        {
            return base.Send(Introduced(request), cancellationToken);
        }
        catch (HttpRequestException failure) when (IsUnexplainedSilence(failure))
        {
            throw NoHttpAnswer(request, failure);
        }
    }

    private static SocketsHttpHandler NewSockets(TlsSettings tls, bool unpacks) =>
        new()
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = unpacks ? DecompressionMethods.GZip : DecompressionMethods.None,
            PooledConnectionLifetime = ConnectionLifetime,
            SslOptions = ClientTls.Options(tls),
        };

    private static HttpRequestMessage Introduced(HttpRequestMessage request)
    {
        // A comment says how to reach the user. A library's own name gives way to ours.
        ProductInfoHeaderValue[] comments = [.. request.Headers.UserAgent.Where(part => part.Comment is not null)];
        request.Headers.UserAgent.Clear();
        request.Headers.UserAgent.Add(Product);
        Array.ForEach(comments, request.Headers.UserAgent.Add);
        return request;
    }

    private static bool IsUnexplainedSilence(HttpRequestException failure)
    {
        bool isGarbled = failure.HttpRequestError is HttpRequestError.ResponseEnded or HttpRequestError.InvalidResponse;
        return (isGarbled || TlsAdvice.IsReset(failure)) && TlsAdvice.For(failure) is null;
    }

    private static HttpRequestException NoHttpAnswer(HttpRequestMessage request, HttpRequestException failure)
    {
        bool isSecure = request.RequestUri?.Scheme == Uri.UriSchemeHttps;
        string advice = TlsAdvice.AfterNoAnswer(isSecure, Uri.UriSchemeHttps);
        return new HttpRequestException(failure.HttpRequestError, $"it gave no answer in HTTP. {advice}");
    }
}
