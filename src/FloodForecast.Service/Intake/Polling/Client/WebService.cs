using System.Net.Http.Headers;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>Makes one provider's requests: with its key, within its rate limit, and again if they fail.</summary>
internal sealed class WebService(
    Provider provider,
    SourceSettings settings,
    HttpMessageInvoker http,
    RequestBudget budget,
    Patience patience,
    TimeProvider clock
) : IWebService
{
    private const int MostRedirects = 5;
    private const int Unauthorised = 401;
    private const int TooManyRequests = 429;

    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(30);

    private string? _token;

    public SourceSettings Settings => settings;

    public Instant Now => clock.Now();

    /// <summary>Is told of each request that is sent.</summary>
    public Action? OnRequest { get; init; }

    public required Func<Provider, IWebService> Others { get; init; }

    public IWebService WayTo(Provider other) => Others(other);

    public async Task<SourceReply> GetAsync(SourceRequest request, CancellationToken stop)
    {
        Uri address = request.Address ?? request.Under(RootOf(request.UrlKey));
        TimeSpan delay = patience.FirstDelay;
        for (int attempt = 1; ; attempt++)
        {
            await WaitForTurnAsync(stop);
            try
            {
                return await FollowAsync(request, address, stop);
            }
            catch (SourceException failure) when (attempt < patience.Attempts && IsWorthRetrying(failure))
            {
                patience.OnWait?.Invoke(delay, failure.Message);
                await Task.Delay(delay, clock, stop);
                delay = delay * 2 < LongestDelay ? delay * 2 : LongestDelay;
            }
        }
    }

    /// <summary>A key may go from plain HTTP up to TLS on its own host, and nowhere else.</summary>
    private static bool StaysOnHost(Uri from, Uri to)
    {
        bool isUpgrade = from.IsDefaultPort && to.IsDefaultPort && to.Scheme == Uri.UriSchemeHttps;
        return from.IdnHost == to.IdnHost && (isUpgrade || (from.Scheme == to.Scheme && from.Port == to.Port));
    }

    private static bool IsPassing(int status) => status is 408 or TooManyRequests or >= 500;

    private bool IsWorthRetrying(SourceException failure)
    {
        bool hasTokenExpired = failure.Status == Unauthorised && provider.TokenUrlKey is not null;
        return failure.Status is { } status ? IsPassing(status) || hasTokenExpired : failure.IsOutage;
    }

    private Uri RootOf(string key) =>
        settings.UrlOf(provider, key)
        ?? throw new SourceException($"it has no address. Set 'sources.{provider.Key}.{key}'");

    private async Task WaitForTurnAsync(CancellationToken stop)
    {
        const string Cause = "its limit on requests is reached";
        while (budget.TryTake(settings.LimitOf(provider)) is { Ticks: > 0 } wait)
        {
            if (wait > patience.LongestWait)
            {
                string advice = provider.TakesKey && settings.Key is null ? ". A 'key' raises it" : "";
                throw new SourceException(Cause + advice) { IsOutage = true, Status = TooManyRequests };
            }

            patience.OnWait?.Invoke(wait, Cause);
            await Task.Delay(wait, clock, stop);
        }
    }

    private async Task<SourceReply> FollowAsync(SourceRequest request, Uri address, CancellationToken stop)
    {
        await FetchTokenIfNeededAsync(stop);
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            using HttpRequestMessage message = Compose(request, address);
            WebExchange exchange = await SendAsync(message, stop);
            if (exchange.Location is null)
            {
                return Accepted(exchange, request);
            }

            var next = new Uri(address, exchange.Location);
            if (!StaysOnHost(address, next))
            {
                throw new SourceException(
                    $"it redirects to {next.Scheme}://{next.Authority}, which is not followed. "
                        + "If that is right, set the address to it"
                );
            }

            address = next;
            await WaitForTurnAsync(stop);
        }

        throw new SourceException("it redirects without end");
    }

    private Task<WebExchange> SendAsync(HttpRequestMessage message, CancellationToken stop)
    {
        OnRequest?.Invoke();
        return WebExchange.RunAsync(http, message, patience.Timeout, clock, stop);
    }

    private async Task FetchTokenIfNeededAsync(CancellationToken stop)
    {
        if (provider.TokenUrlKey is null || settings.Key is null || _token is not null)
        {
            return;
        }

        using var message = new HttpRequestMessage(HttpMethod.Post, RootOf(provider.TokenUrlKey));
        message.Headers.TryAddWithoutValidation("Authorization", $"Basic {settings.Key}");
        message.Content = new FormUrlEncodedContent([new("grant_type", "client_credentials")]);
        SourceReply reply = Accepted(await SendAsync(message, stop), new SourceRequest(""));
        _token = reply.JsonText("access_token") ?? throw new SourceException("it gave no token for the key");
    }

    private HttpRequestMessage Compose(SourceRequest request, Uri address)
    {
        var message = new HttpRequestMessage(HttpMethod.Get, WithKeyParameter(address));
        Add("Accept", request.Address is null || provider.Url is not null ? "application/json, */*;q=0.5" : "*/*");
        Add(provider.KeyHeader, settings.Key);
        Add("Authorization", _token is null ? null : $"Bearer {_token}");
        Add(request.Header?.Name, request.Header?.Value);
        Add("If-Modified-Since", request.Earlier?.LastModified);
        Add("If-None-Match", request.Earlier?.ETag);
        if (settings.Contact is not null)
        {
            message.Headers.UserAgent.Add(new ProductInfoHeaderValue($"({settings.Contact})"));
        }

        return message;

        void Add(string? name, string? value)
        {
            if (name is not null && value is not null)
            {
                message.Headers.TryAddWithoutValidation(name, value);
            }
        }
    }

    private Uri WithKeyParameter(Uri address)
    {
        if (provider.KeyParameter is not { } name || settings.Key is null)
        {
            return address;
        }

        bool hasKey = address.Query.Split('?', '&').Any(part => part.StartsWith($"{name}=", StringComparison.Ordinal));
        return hasKey ? address : new SourceRequest("", (name, settings.Key)).Under(address);
    }

    private SourceReply Accepted(WebExchange exchange, SourceRequest request)
    {
        SourceReply reply = exchange.Reply;
        if (reply.Status is >= 200 and < 300 || (reply.IsUnchanged && request.Earlier is not null))
        {
            return reply;
        }

        if (exchange.RetryAfter is { } wait && IsPassing(reply.Status))
        {
            budget.Pause(wait);
        }

        if (reply.Status == Unauthorised)
        {
            _token = null;
        }

        // What an unknown server says may repeat any part of its address, and so a key in it.
        string? words = provider.Url is null && request.Address is not null ? null : provider.ErrorIn(reply);
        string said = words is null ? "" : $": {WithoutSecrets(words).Quoted()}";
        throw new SourceException($"it answered HTTP {reply.Status}{Meaning(reply.Status)}{said}")
        {
            Status = reply.Status,
            IsOutage = IsPassing(reply.Status) || reply.Status is Unauthorised or 403,
        };
    }

    private static string Meaning(int status) =>
        status switch
        {
            Unauthorised or 403 => " (the key or the caller is refused)",
            404 => " (no such station or address)",
            TooManyRequests => " (too many requests)",
            _ => "",
        };

    private string WithoutSecrets(string text)
    {
        string?[] secrets = [settings.Key, settings.Key is null ? null : Uri.EscapeDataString(settings.Key), _token];
        foreach (string secret in secrets.OfType<string>().Where(secret => secret.Length > 0))
        {
            text = text.Replace(secret, "(secret)", StringComparison.Ordinal);
        }

        return text;
    }
}
