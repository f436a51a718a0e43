using System.CommandLine;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Formats.Settings;
using FloodForecast.Service;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class StatusCommand : Command
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly Option<bool> _json = Flags.Switch("--json", "Give the answer as JSON.");

    public StatusCommand(Terminal terminal)
        : base("status", "Ask the running daemon how it is. Ends with 1 if it is failing or does not answer.")
    {
        _terminal = terminal;
        this.Take(_configuration, _json);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SiteSettings settings = OfflineConfiguration.Load(parsed.GetRequiredValue(_configuration), _terminal.Warn);
        JsonNode status = await AskAsync(settings.Http, cancellation);
        _terminal.Out.WriteLine(parsed.GetValue(_json) ? status.ToJsonString() : StatusText.Of(status, settings));

        bool isFailing = (string?)status["status"] == "failing";
        return isFailing ? ExitStatus.Failure : ExitStatus.Success;
    }

    private static async Task<JsonNode> AskAsync(HttpSettings daemon, CancellationToken cancellation)
    {
        using HttpClient http = ClientFor(daemon);
        try
        {
            string answer = await http.GetStringAsync($"{daemon.Url}/api/v1/status", cancellation);
            return JsonNode.Parse(answer) ?? throw new JsonException();
        }
        catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.Unauthorized)
        {
            throw new ServiceException(
                "the daemon wants its token. Give this command the environment or the files that the daemon has."
            );
        }
        catch (Exception failure) when (IsNoAnswer(failure) && !cancellation.IsCancellationRequested)
        {
            throw new ServiceException($"no daemon answers at {daemon.Url}: {failure.Cause()}.");
        }
    }

    private static bool IsNoAnswer(Exception failure) =>
        failure is HttpRequestException or JsonException or TaskCanceledException;

    private static HttpClient ClientFor(HttpSettings daemon)
    {
        // The certificate is for the daemon's public name, so it is recognised by being the configured one.
        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, presented, _, _) =>
            daemon.Tls?.IsOwn(presented) == true;

        var http = new HttpClient(handler) { Timeout = Patience };
        if (daemon.ReadingNeedsToken && daemon.Token is not null)
        {
            http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", daemon.Token.Reveal());
        }

        return http;
    }
}
