using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Testing;

/// <summary>Stands in for a public web service, on loopback.</summary>
internal sealed class StandInServer : IDisposable
{
    private readonly WebApplication _host;
    private readonly ConcurrentQueue<StandInRequest> _requests = new();
    private readonly ConcurrentQueue<StandInReply> _faults = new();

    public StandInServer(Func<StandInRequest, StandInReply> answer)
    {
        Answer = answer;
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _host = builder.Build();
        _host.Run(AnswerAsync);
        _host.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _host.Urls.Single();

    public Func<StandInRequest, StandInReply> Answer { get; set; }

    /// <summary>While this is set, it is the reply to every request.</summary>
    public StandInReply? Outage { get; set; }

    /// <summary>Every request so far, oldest first.</summary>
    public StandInRequest[] Requests => [.. _requests];

    /// <summary>Gives these replies to the next requests, in place of the usual ones.</summary>
    public void FailNext(params StandInReply[] replies) => Array.ForEach(replies, _faults.Enqueue);

    public void Dispose() => ((IDisposable)_host).Dispose();

    private async Task AnswerAsync(HttpContext context)
    {
        HttpRequest asked = context.Request;
        var request = new StandInRequest(
            asked.Path.Value ?? "",
            asked.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()),
            asked.Headers.ToDictionary(pair => pair.Key, pair => $"{pair.Value}", StringComparer.OrdinalIgnoreCase)
        );
        _requests.Enqueue(request);
        StandInReply reply = _faults.TryDequeue(out StandInReply? fault) ? fault : Outage ?? Answer(request);
        context.Response.StatusCode = reply.Status;
        foreach ((string name, string value) in reply.Headers)
        {
            context.Response.Headers[name] = value;
        }

        byte[] body = reply.Bytes ?? System.Text.Encoding.UTF8.GetBytes(reply.Body);
        if (body.Length > 0)
        {
            await context.Response.Body.WriteAsync(body);
        }

        if (reply.Stalls)
        {
            await Task.Delay(Timeout.InfiniteTimeSpan, TimeProvider.System, context.RequestAborted);
        }
    }
}

internal sealed record StandInRequest(
    string Path,
    IReadOnlyDictionary<string, string> Query,
    IReadOnlyDictionary<string, string> Headers
);

internal sealed record StandInReply(string Body, int Status = 200, params (string Name, string Value)[] Headers)
{
    public static readonly StandInReply Unavailable = new("<html>Service unavailable</html>", 503);

    /// <summary>Takes the place of the body's text.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>Whether the reply never ends, once its body is sent.</summary>
    public bool Stalls { get; init; }

    public static StandInReply Throttled(int seconds) => new("", 429, ("Retry-After", $"{seconds}"));
}
