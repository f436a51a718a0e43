using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Intake.Mqtt.Embedded;
using FloodForecast.Service.Intake.Polling;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting.Systemd;

namespace FloodForecast.Service.Hosting;

/// <summary>
/// The parts of the daemon that outlive a reload: the store, the inbox, the metrics, the web server and any embedded
/// broker. So a reload closes no port and loses no message.
/// </summary>
internal sealed class LastingParts : IAsyncDisposable
{
    private readonly Meters _meters = new();
    private readonly Inbox _inbox = new();
    private readonly PollMemory _polls = new();
    private readonly Store _store;
    private readonly GaugeMessages _gaugeMessages;

    /// <summary>Null if the daemon uses an outside broker, whose connection is one of the workers.</summary>
    private readonly EmbeddedBroker? _broker;

    /// <param name="currentWorkers">Gives the workers that are to answer a request, or null if there are none.</param>
    public LastingParts(SiteSettings settings, TimeProvider clock, ILoggerProvider logs, Func<Workers?> currentWorkers)
    {
        InForce = new InForce(settings);
        Clock = clock;
        _store = new Store(settings.DataFolder);
        Web = WebServer.Build(InForce, logs, request => AnswerAsync(currentWorkers(), request));
        Loggers = Web.Services.GetRequiredService<ILoggerFactory>();
        _gaugeMessages = new GaugeMessages(InForce, _meters, clock, Loggers.CreateLogger<GaugeMessages>());
        if (settings.Mqtt.IsEmbedded)
        {
            _broker = new EmbeddedBroker(InForce, StoreAsync, _meters, clock, Loggers.CreateLogger<EmbeddedBroker>());
        }
    }

    public InForce InForce { get; }

    public TimeProvider Clock { get; }

    public WebApplication Web { get; }

    public ILoggerFactory Loggers { get; }

    public SystemdNotifier Systemd { get; } = new();

    /// <exception cref="InputException">The new settings change something that these parts were made from.</exception>
    public static void RequireUnchanged(SiteSettings before, SiteSettings after)
    {
        bool isSameWeb = before.Http.Url == after.Http.Url && before.Http.Listen.Equals(after.Http.Listen);
        if (before.DataFolder != after.DataFolder || !isSameWeb || !IsSameEmbeddedBroker(before.Mqtt, after.Mqtt))
        {
            throw new InputException(
                "a change of 'data', or of where or whether it listens with TLS, needs a restart."
            );
        }
    }

    /// <summary>Offers these parts to a new set of workers.</summary>
    public void Register(IServiceCollection services)
    {
        services.AddSingleton(Clock);
        services.AddSingleton(_store);
        services.AddSingleton(_meters);
        services.AddSingleton(_inbox);
        services.AddSingleton(_polls);
        services.AddSingleton(_gaugeMessages);
        services.AddSingleton<ISystemdNotifier>(Systemd);
        if (_broker is not null)
        {
            services.AddSingleton<IBroker>(_broker);
        }
    }

    /// <summary>An embedded broker keeps its retained messages only in memory, so they are published again.</summary>
    public void QueueRetainedMessages()
    {
        if (_broker is not null)
        {
            _store.Write(database => MqttQueue.Refresh(database, InForce.Settings));
        }
    }

    public Task StartBrokerAsync() => _broker?.StartAsync() ?? Task.CompletedTask;

    /// <inheritdoc cref="EmbeddedBroker.EvictAsync"/>
    public Task EvictFromBrokerAsync(MqttSettings before) => _broker?.EvictAsync(before) ?? Task.CompletedTask;

    public Task StopBrokerAsync() => _broker?.StopAsync() ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        _broker?.Dispose();
        _store.Dispose();
        await Web.DisposeAsync();
    }

    private static bool IsSameEmbeddedBroker(MqttSettings before, MqttSettings after)
    {
        if (before.IsEmbedded && after.IsEmbedded)
        {
            return before.Address == after.Address && before.UsesTls == after.UsesTls;
        }

        return before.IsEmbedded == after.IsEmbedded;
    }

    private static Task AnswerAsync(Workers? workers, HttpContext request)
    {
        if (workers is null)
        {
            return Results.StatusCode(StatusCodes.Status503ServiceUnavailable).ExecuteAsync(request);
        }

        return workers.AnswerAsync(request);
    }

    private Task<bool> StoreAsync(string topic, byte[] payload, bool isRepeat, CancellationToken stopping)
    {
        Arrival[] arrivals = _gaugeMessages.Decode(topic, payload, mayBeOld: isRepeat);
        return _inbox.StoreAsync(arrivals, stopping);
    }
}
