using System.Net.Http.Headers;
using System.Text;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Connections;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Sends notices for any kind of channel that posts to a URL. The kind says what to post.</summary>
internal sealed class HttpChannel(PostingKind kind, ChannelSettings settings, TimeProvider clock) : IChannel
{
    /// <summary>An answer shows by its start whether it is a failure.</summary>
    private const int AnswerBytesRead = 1024;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);

    private readonly HttpClient _http = NewClient(settings.Tls);

    public IReadOnlyList<string> Recipients => [settings.Host];

    public static HttpClient NewClient(TlsSettings tls) => new(new OutgoingHttp(tls)) { Timeout = LongestWait };

    public static HttpRequestMessage ToRequest(Post post)
    {
        var request = new HttpRequestMessage(post.IsQuery ? HttpMethod.Get : HttpMethod.Post, post.Url);
        if (!post.IsQuery)
        {
            request.Content = new ByteArrayContent(post.Body);
            request.Content.Headers.ContentType = MediaTypeHeaderValue.Parse(post.ContentType);
        }

        request.Headers.Authorization = post.Authorization;
        foreach ((string name, string value) in post.Headers)
        {
            request.Headers.Add(name, value);
        }

        return request;
    }

    public async Task SendAsync(NoticeText text, Receipts receipts, CancellationToken cancellation)
    {
        if (receipts.Has(settings.Host))
        {
            return;
        }

        if (kind.FlawIn(settings) is { } flaw)
        {
            throw new ServiceException(flaw);
        }

        using HttpRequestMessage request = ToRequest(kind.Compose(settings, text.For(settings.Name)));
        using HttpResponseMessage response = await _http.SendAsync(
            request,
            HttpCompletionOption.ResponseHeadersRead,
            cancellation
        );
        HttpAnswers.RequireSuccess(response, clock);
        if (kind.ChecksAnswers && kind.FailureIn(await StartOfAsync(response.Content, cancellation)) is { } failure)
        {
            throw new ServiceException($"it answered {(int)response.StatusCode}, but {failure}");
        }

        receipts.Add(settings.Host);
    }

    public void Dispose() => _http.Dispose();

    private static async Task<string> StartOfAsync(HttpContent content, CancellationToken cancellation)
    {
        // The client's own time limit ends with the headers.
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(LongestWait);

        byte[] start = new byte[AnswerBytesRead];
        await using Stream body = await content.ReadAsStreamAsync(patience.Token);
        int length = await body.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false, patience.Token);
        return Encoding.UTF8.GetString(start, 0, length);
    }
}
