using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Makes the requests of one channel to its paging service.</summary>
internal sealed class PagingClient(ChannelSettings settings, TimeProvider clock) : IDisposable
{
    private const int LongestAnswer = 256 * 1024;
    private const int LongestCause = 300;

    /// <summary>A slow answer about an earlier notice must not keep a new one waiting for long.</summary>
    private static readonly TimeSpan LongestQuery = TimeSpan.FromSeconds(5);

    /// <summary>A stop waits this long for an answer. If it were lost, the next start would send again.</summary>
    private static readonly TimeSpan GraceAtStop = TimeSpan.FromSeconds(5);

    private readonly HttpClient _http = NewClient(settings.Tls);

    /// <param name="read">Gives null for an answer that it cannot read, which is then judged by its status.</param>
    /// <exception cref="Exception">As for <see cref="HttpAnswers.RequireSuccess"/>, or the link has failed.</exception>
    public async Task<T> AskAsync<T>(Post post, Func<Answer, T> read, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var patience = new CancellationTokenSource(post.IsQuery ? LongestQuery : Timeout.InfiniteTimeSpan);
        using CancellationTokenRegistration stop = cancellation.Register(() =>
            patience.CancelAfter(post.IsQuery ? TimeSpan.Zero : GraceAtStop)
        );

        using HttpRequestMessage request = HttpChannel.ToRequest(post);
        using HttpResponseMessage response = await _http.SendAsync(request, patience.Token);
        int status = (int)response.StatusCode;
        if (read(new Answer(status, await response.Content.ReadAsStringAsync(patience.Token))) is { } understood)
        {
            return understood;
        }

        HttpAnswers.RequireSuccess(response, clock);
        throw new ServiceException($"it answered {status}, but not as this service does. Check the address");
    }

    /// <summary>Makes a cause safe to log. A server may repeat the request, and the token is in that.</summary>
    public string Redact(string cause)
    {
        string token = settings.Credential?.Reveal().Trim() ?? "";
        string[] forms = token == "" ? [] : [token, Uri.EscapeDataString(token)];
        string safe = forms.Aggregate(cause, (text, form) => text.Replace(form, "...", StringComparison.Ordinal));
        return safe.Length <= LongestCause ? safe : string.Concat(safe.EnumerateRunes().Take(LongestCause));
    }

    public void Dispose() => _http.Dispose();

    private static HttpClient NewClient(TlsSettings tls)
    {
        HttpClient http = HttpChannel.NewClient(tls);
        http.MaxResponseContentBufferSize = LongestAnswer;
        return http;
    }
}
