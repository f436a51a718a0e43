using System.Net;
using System.Net.Http.Headers;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>One HTTP request and its whole reply, whatever its status.</summary>
/// <param name="Location">Where a redirect points.</param>
/// <param name="RetryAfter">The wait that the service asks for.</param>
internal sealed record WebExchange(SourceReply Reply, Uri? Location, TimeSpan? RetryAfter)
{
    /// <summary>The cap on a reply once it is unpacked.</summary>
    public const int MostBytes = 64 << 20;

    /// <summary>
    /// A daily allowance may be hours from its renewal, but one mistaken answer must not stop a source.
    /// </summary>
    public static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    /// <exception cref="SourceException">No whole reply came in time.</exception>
    public static async Task<WebExchange> RunAsync(
        HttpMessageInvoker http,
        HttpRequestMessage request,
        TimeSpan timeout,
        TimeProvider clock,
        CancellationToken stop
    )
    {
        using var timer = new CancellationTokenSource(timeout, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, stop);
        try
        {
            using HttpResponseMessage response = await http.SendAsync(request, either.Token);
            await response.Content.LoadIntoBufferAsync(MostBytes, either.Token);
            byte[] body = await response.Content.ReadAsByteArrayAsync(either.Token);
            var reply = new SourceReply(request.RequestUri!, (int)response.StatusCode, body)
            {
                LastModified = Verbatim(response.Content.Headers, "Last-Modified"),
                ETag = Verbatim(response.Headers, "ETag"),
                FreshFor = FreshFor(response, clock),
            };
            TimeSpan? retryAfter = Service.RetryAfter.Of(response.Headers, clock, LongestRetryAfter);
            return new WebExchange(
                reply,
                IsRedirect(response.StatusCode) ? response.Headers.Location : null,
                retryAfter
            );
        }
        catch (HttpRequestException failure)
            when (failure.HttpRequestError is HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new SourceException($"its reply is larger than {MostBytes >> 20} MiB");
        }
        catch (Exception failure) when (IsBrokenLink(failure))
        {
            stop.ThrowIfCancellationRequested();
            throw new SourceException(failure.Cause()) { IsOutage = true };
        }
    }

    /// <summary>Unpacking a reply that is cut short or garbled throws one of the last two.</summary>
    private static bool IsBrokenLink(Exception failure) =>
        failure
            is HttpRequestException
                or IOException
                or OperationCanceledException
                or InvalidDataException
                or InvalidOperationException;

    private static bool IsRedirect(HttpStatusCode status) => (int)status is 301 or 302 or 303 or 307 or 308;

    private static string? Verbatim(HttpHeaders headers, string name) =>
        headers.NonValidated.TryGetValues(name, out HeaderStringValues values) ? values.ToString() : null;

    private static Duration? FreshFor(HttpResponseMessage response, TimeProvider clock)
    {
        // The date is by the server's clock, which may not agree with ours.
        TimeSpan? fresh = response.Content.Headers.Expires - (response.Headers.Date ?? clock.GetUtcNow());
        return fresh > TimeSpan.Zero ? Duration.FromTimeSpan(fresh.Value) : null;
    }
}
