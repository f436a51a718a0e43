using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Intake.Polling;
using FloodForecast.Service.Intake.Polling.Client;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Tests.Pipeline;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Service.Tests.Intake.Polling;

/// <summary>The pollers and the pipeline, on a clock that the test moves, against a stand-in for the USGS.</summary>
internal sealed class PolledSite : IDisposable
{
    public const string UpperSite = "01000001";
    public const string TownSite = "01000002";
    public const string LoneTown = $"gauges: {{ town: {{ source: 'usgs:{TownSite}' }} }}";

    private static readonly Duration Settling = Duration.FromSeconds(4);

    private readonly Inbox _inbox = new();
    private readonly StringWriter _log = new();
    private readonly ILoggerFactory _loggers;
    private readonly string _otherSources;
    private PollMemory _memory = new();
    private PollingWorker _worker;

    /// <param name="configuration">All but <c>sources</c>.</param>
    public PolledSite(Instant now, string configuration, string otherSources = "")
    {
        _otherSources = otherSources;
        Rig = new Rig(now, Whole(configuration));
        var log = new OperatorLog(_log, Rig.Clock, LogLevel.Information, isJournal: false);
        _loggers = LoggerFactory.Create(logging => logging.AddProvider(log));
        _worker = NewWorker();
    }

    public UsgsStandIn Usgs { get; } = new();

    public Rig Rig { get; }

    public Instant Now => Rig.Clock.Now();

    /// <summary>What the pollers have logged.</summary>
    public string Log => _log.ToString();

    /// <summary>How many arrivals the pipeline has been given.</summary>
    public int Arrivals { get; private set; }

    /// <summary>The notices that were sent, oldest first.</summary>
    public Notice[] Notices => [.. Rig.Store.Read(database => database.RecentNotices(1000)).AsEnumerable().Reverse()];

    public Reading[] InUse(string gauge) =>
        Rig.Store.Read(database =>
            database.ReadingsFor(ReadingQueries.AnyReach, gauge, Instant.MinValue, Instant.MaxValue)
        );

    /// <summary>Moves the clock, makes the polls that are then due, and lets the pipeline settle.</summary>
    public async Task PollAtAsync(Instant time)
    {
        Rig.Clock.SetUtcNow(Instant.Max(time, Now).ToDateTimeOffset());
        Rig.Health.Pulse();
        foreach (IPoller poller in _worker.Pollers.Values)
        {
            poller.ReportFaults();
            while (poller.IsDue)
            {
                await StoreUntilAsync(poller.PollAsync(Needs.Cancellation));
                poller.ReportFaults();
            }
        }

        Rig.WaitUntil(Now + Settling);
        Rig.WaitUntil(Now + Settling);
    }

    /// <summary>Lets time pass, with a look at each quarter of an hour.</summary>
    public async Task PassAsync(double hours, Action? beforeEach = null)
    {
        Instant began = Instant.FromUnixTimeSeconds(Now.ToUnixTimeSeconds() / 900 * 900);
        for (int quarter = 1; quarter <= hours * 4; quarter++)
        {
            Rig.Clock.SetUtcNow((began + Duration.FromMinutes(15 * quarter)).ToDateTimeOffset());
            Rig.Health.Pulse();
            beforeEach?.Invoke();
            await PollAtAsync(Now);
        }
    }

    public void Reload(string? configuration = null)
    {
        Rig.Restart(configuration is null ? null : Whole(configuration));
        _worker.Dispose();
        _worker = NewWorker();
    }

    public void Restart()
    {
        _memory = new PollMemory();
        Reload();
    }

    public void Dispose()
    {
        _worker.Dispose();
        _loggers.Dispose();
        Rig.Dispose();
        Usgs.Dispose();
    }

    private string Whole(string configuration) =>
        $"sources: {{ usgs: {{ url: '{Usgs.Url}' }}, {_otherSources} }}\n"
        + $"alerts: {{ remind_after: 0 }}\n{configuration}";

    private PollingWorker NewWorker() =>
        new(
            Rig.Settings,
            Rig.Store,
            _inbox,
            _memory,
            Rig.Health,
            new Meters(),
            Rig.Clock,
            _loggers.CreateLogger<PollingWorker>(),
            new Patience { Attempts = 1, LongestWait = TimeSpan.Zero }
        );

    private async Task StoreUntilAsync(Task poll)
    {
        while (await Task.WhenAny(poll, _inbox.Queue.WaitToReadAsync(Needs.Cancellation).AsTask()) != poll)
        {
            while (_inbox.Queue.TryRead(out Inbox.Pending? pending))
            {
                Arrivals += pending.Arrivals.Length;
                Assert.Empty(Rig.Network.Record(pending.Arrivals));
                pending.Acknowledge();
            }
        }

        await poll;
    }
}
