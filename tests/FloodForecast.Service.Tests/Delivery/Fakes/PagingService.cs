using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace FloodForecast.Service.Tests.Delivery.Fakes;

/// <summary>A stand-in on loopback for a paging service, which takes forms or JSON and answers in JSON.</summary>
internal sealed class PagingService : IDisposable
{
    private readonly WebApplication _host;
    private readonly ConcurrentQueue<PagingRequest> _requests = new();

    public PagingService(Func<PagingRequest, (int Status, object Body)> answer)
    {
        Answer = answer;
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _host = builder.Build();
        _host.Run(AnswerAsync);
        _host.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _host.Urls.Single();

    public Func<PagingRequest, (int Status, object Body)> Answer { get; set; }

    /// <summary>Oldest first, whatever they were answered.</summary>
    public PagingRequest[] Posts => [.. _requests.Where(request => request.IsPost)];

    public void Dispose() => ((IDisposable)_host).Dispose();

    private static JsonNode FieldsOf(HttpRequest request, string body)
    {
        if (request.HasJsonContentType())
        {
            return JsonNode.Parse(body)!;
        }

        var fields = QueryHelpers.ParseQuery(request.HasFormContentType ? body : request.QueryString.Value);
        return new JsonObject(fields.ToDictionary(field => field.Key, JsonNode? (field) => field.Value.ToString()));
    }

    private async Task AnswerAsync(HttpContext context)
    {
        HttpRequest http = context.Request;
        using var reader = new StreamReader(http.Body);
        JsonNode fields = FieldsOf(http, await reader.ReadToEndAsync());
        var request = new PagingRequest(http.Method == "POST", http.Path.Value!, http.Headers.Authorization, fields);
        _requests.Enqueue(request);

        (context.Response.StatusCode, object body) = Answer(request);
        await context.Response.WriteAsJsonAsync(body);
    }
}

internal sealed record PagingRequest(bool IsPost, string Path, string? Authorization, JsonNode Fields)
{
    /// <summary>Empty if it was not given.</summary>
    public string this[string field] => Fields[field]?.ToString() ?? "";
}
