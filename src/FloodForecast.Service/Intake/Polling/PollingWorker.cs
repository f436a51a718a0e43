using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake.Polling.Client;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>Runs a poller for each web service, side by side, so that none holds up another.</summary>
internal sealed class PollingWorker : BackgroundService
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(1);

    /// <summary>The next poll is never far off, and other gauges wait meanwhile.</summary>
    private static readonly Patience UsualPatience = new()
    {
        Attempts = 2,
        FirstDelay = TimeSpan.FromSeconds(1),
        Timeout = TimeSpan.FromMinutes(1),
        LongestWait = TimeSpan.FromMinutes(2),
    };

    private readonly SourceClient _client;
    private readonly Health _health;
    private readonly TimeProvider _clock;

    public PollingWorker(
        SiteSettings settings,
        Store store,
        Inbox inbox,
        PollMemory memory,
        Health health,
        Meters meters,
        TimeProvider clock,
        ILogger<PollingWorker> log,
        Patience? patience = null
    )
    {
        _health = health;
        _clock = clock;
        _client = new SourceClient(settings.Sources.Settings, clock)
        {
            Patience = patience ?? UsualPatience,
            Budgets = memory.Budgets,
            DataFolder = store.Folder,
            OnRequest = service => meters.SourceRequests.WithLabels(service).Inc(),
        };

        var parts = new PollingParts(settings, _client, memory, new SourceFaults(health, store), meters, clock, log);
        Dictionary<string, IPoller> pollers = [];
        IEnumerable<Gauge> polled = settings.Gauges.Where(gauge => gauge.Feed is not null);
        foreach (IGrouping<string, Gauge> gauges in polled.GroupBy(gauge => gauge.Feed!.Service))
        {
            pollers[gauges.Key] = new StationPoller(gauges, parts, new PollRecorder(store, inbox));
        }

        foreach (var gauges in settings.Sources.RainForecasts.GroupBy(one => one.Value, one => one.Key))
        {
            pollers[gauges.Key.Key] = new RainForecastPoller(
                gauges.Key,
                gauges.Select(settings.GaugeNamed),
                parts,
                inbox
            );
        }

        Pollers = pollers;
    }

    /// <summary>By the name of each one's service.</summary>
    public IReadOnlyDictionary<string, IPoller> Pollers { get; }

    public override void Dispose()
    {
        _client.Dispose();
        base.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(Pollers.Select(one => Task.Run(() => RunAsync(one.Key, one.Value, stoppingToken), stoppingToken)));

    /// <summary>No failure of a poller ends the daemon, whose other gauges may be all that a town has.</summary>
    private async Task RunAsync(string service, IPoller poller, CancellationToken stop)
    {
        string subject = $"polling of {service}";
        while (true)
        {
            try
            {
                poller.ReportFaults();
                await WaitUntilDueAsync(poller, stop);
                await poller.PollAsync(stop);
                _health.Clear(subject, "it works again.");
            }
            catch (Exception failure) when (!stop.IsCancellationRequested)
            {
                _health.Report(new Problem(subject, $"it failed, and is tried again each minute: {failure.Cause()}."));
                await Task.Delay(RestAfterFailure, _clock, stop);
            }
        }
    }

    private async Task WaitUntilDueAsync(IPoller poller, CancellationToken stop)
    {
        while (!poller.IsDue)
        {
            await Task.Delay(BetweenLooks, _clock, stop);
        }
    }
}
