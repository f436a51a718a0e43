using System.Net.Sockets;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace FloodForecast.Service.Hosting;

/// <summary>
/// The running service. It starts, reloads and stops. Its <see cref="LastingParts"/> live as long as it does, and its
/// <see cref="Workers"/> are replaced at each reload.
/// </summary>
internal sealed class Daemon : IAsyncDisposable
{
    /// <summary>Workers that have been replaced may still be answering requests for this long.</summary>
    private static readonly TimeSpan OldWorkersKeptFor = TimeSpan.FromSeconds(30);

    /// <summary>Held through a reload and through the stop, so that no two of them overlap.</summary>
    private readonly SemaphoreSlim _changing = new(1);

    private readonly LastingParts _parts;
    private readonly ILoggerProvider _logs;
    private readonly ILogger _log;

    /// <summary>Null before the start, and after a reload in which neither configuration would start.</summary>
    private volatile Workers? _workers;

    private bool _isStopped;

    private Daemon(SiteSettings settings, TimeProvider clock, ILoggerProvider logs)
    {
        _parts = new LastingParts(settings, clock, logs, currentWorkers: () => _workers);
        _logs = logs;
        _log = _parts.Loggers.CreateLogger<Daemon>();
    }

    /// <summary>Every route that it answers.</summary>
    public IReadOnlyList<Endpoint> Endpoints => _workers?.Endpoints ?? [];

    /// <summary>Returns once the daemon is listening.</summary>
    /// <exception cref="ServiceException">A port or the data folder cannot be had.</exception>
    /// <exception cref="InputException">The store comes from a later release.</exception>
    public static async Task<Daemon> StartAsync(
        SiteSettings settings,
        TimeProvider clock,
        ILoggerProvider logs,
        CancellationToken cancellation
    )
    {
        var daemon = new Daemon(settings, clock, logs);
        try
        {
            await daemon.StartInOrderAsync(settings, cancellation);
        }
        catch (Exception failure)
        {
            await daemon.DisposeAsync();
            if (ExplainFailedStart(failure, settings) is { } explanation)
            {
                throw new ServiceException(explanation);
            }

            throw;
        }

        daemon.Announce("started");
        return daemon;
    }

    /// <summary>
    /// Takes up a new configuration, or else keeps the old one and tells people why. A reach's state is in the store,
    /// so it is kept if the reach is unchanged.
    /// </summary>
    public async Task ReloadAsync(Func<SiteSettings> load)
    {
        await _changing.WaitAsync();
        try
        {
            SiteSettings before = _parts.InForce.Settings;
            SiteSettings after = load();
            LastingParts.RequireUnchanged(before, after);
            if (!_isStopped && _workers is { } old)
            {
                await ReplaceWorkersAsync(old, before, after);
            }
        }
        catch (Exception failure)
        {
            string text = $"it was not reloaded, and the old one stays in force: {failure.Message.OneLine()}";
            _workers?.Health.Report(new Problem("configuration", text));
        }
        finally
        {
            _changing.Release();
        }
    }

    /// <summary>Runs until it is cancelled or signalled.</summary>
    /// <exception cref="ServiceException">A worker died. The host alone would then end with status 0.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        await _parts.Web.WaitForShutdownAsync(cancellation);
        await StopAsync();
        string? failure = _workers is null ? "a reload failed." : _workers.Failure;
        if (failure is not null)
        {
            throw new ServiceException(failure);
        }

        _log.Say(LogLevel.Information, "stopped cleanly.");
    }

    public async ValueTask DisposeAsync()
    {
        await _parts.Web.StopAsync();
        await StopAsync();
        _workers?.Dispose();
        await _parts.DisposeAsync();
    }

    /// <returns>Null if the failure is explained already, or is none that an operator can mend.</returns>
    private static string? ExplainFailedStart(Exception failure, SiteSettings settings) =>
        failure.GetBaseException() switch
        {
            SqliteException =>
                $"cannot use the store in {settings.DataFolder}, which is left as it is: {failure.Cause()}.",
            SocketException => $"cannot listen for HTTP on {settings.Http.Listen}: {failure.Cause()}. "
                + "Choose another address under 'http'.",
            _ => null,
        };

    /// <summary>The workers publish on the broker, and the web server passes its requests to the workers.</summary>
    private async Task StartInOrderAsync(SiteSettings settings, CancellationToken cancellation)
    {
        await _parts.StartBrokerAsync();
        await StartWorkersAsync(settings);
        await _parts.Web.StartAsync(cancellation);
    }

    private async Task StartWorkersAsync(SiteSettings settings)
    {
        _parts.InForce.Settings = settings;
        var workers = new Workers(settings, _logs, _parts.Register);
        try
        {
            _parts.QueueRetainedMessages();
            await workers.StartAsync(onFailure: _parts.Web.Lifetime.StopApplication);
        }
        catch
        {
            // Those that did start would go on beside the next set, and share its inbox and its outbox.
            await workers.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            workers.Dispose();
            throw;
        }

        _workers = workers;
    }

    /// <summary>The old workers stop first, since only one pipeline may read the inbox.</summary>
    private async Task ReplaceWorkersAsync(Workers old, SiteSettings before, SiteSettings after)
    {
        await old.StopAsync();
        try
        {
            await StartWorkersAsync(after);
            await _parts.EvictFromBrokerAsync(before.Mqtt);
            Announce("reloaded");
        }
        catch when (_workers == old)
        {
            // The new workers did not start, so nothing is running.
            await FallBackAsync(before);
            throw;
        }
        finally
        {
            _ = Task.Delay(OldWorkersKeptFor, _parts.Clock).ContinueWith(_ => old.Dispose(), TaskScheduler.Default);
        }
    }

    /// <summary>If the old configuration will not start either, the daemon ends, for its supervisor to start.</summary>
    private async Task FallBackAsync(SiteSettings before)
    {
        _workers = null;
        await StartWorkersAsync(before).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_workers is null)
        {
            _parts.Web.Lifetime.StopApplication();
        }
    }

    private void Announce(string what)
    {
        SiteSettings settings = _parts.InForce.Settings;
        _log.Say(LogLevel.Information, $"{what} with {SiteSummary.Of(settings)}");
        foreach (string warning in settings.Warnings)
        {
            _log.Say(LogLevel.Warning, warning);
        }

        _parts.Systemd.Notify(ServiceState.Ready);
    }

    /// <summary>The broker stops first, so that no reading comes in once the pipeline has gone.</summary>
    private async Task StopAsync()
    {
        await _changing.WaitAsync();
        if (!_isStopped)
        {
            _isStopped = true;
            _parts.Systemd.Notify(ServiceState.Stopping);
            await _parts.StopBrokerAsync();
            if (_workers is { } workers)
            {
                await workers.StopAsync();
            }
        }

        _changing.Release();
    }
}
