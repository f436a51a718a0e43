using System.Net.Sockets;
using System.Text.Encodings.Web;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Alerts;
using FloodForecast.Service.Influx;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Mqtt;
using FloodForecast.Service.Notifications;
using FloodForecast.Service.Pipeline;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Web;
using FloodForecast.Service.Web.Dashboard;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service;

/// <summary>The running service: the store, the pipeline, the broker, the sinks and the web server, in one host.</summary>
internal sealed class Daemon : IAsyncDisposable
{
    private readonly WebApplication _host;

    private Daemon(WebApplication host) => _host = host;

    /// <summary>Returns once it is listening.</summary>
    /// <exception cref="ServiceException">A port or the data folder cannot be had.</exception>
    /// <exception cref="InputException">The store comes from a later release.</exception>
    public static async Task<Daemon> StartAsync(Settings settings, TimeProvider clock, ILoggerProvider log, CancellationToken cancellation)
    {
        WebApplication host = Build(settings, clock, log);
        try
        {
            host.Use((context, next) =>
            {
                (context.Response.Headers.XContentTypeOptions, context.Response.Headers.CacheControl) = ("nosniff", "no-store");
                return next(context);
            });
            host.Services.GetRequiredService<DashboardRoutes>().Map(host);
            host.Services.GetRequiredService<AlertRoutes>().Map(host);
            host.Services.GetRequiredService<MonitoringRoutes>().Map(host);
            host.Services.GetRequiredService<ApiRoutes>().Map(host);
            await host.StartAsync(cancellation);
        }
        catch (Exception failure)
        {
            await host.StopAsync(CancellationToken.None);
            await host.DisposeAsync();
            if (failure is not ServiceException && failure.GetBaseException() is SocketException)
            {
                throw new ServiceException($"cannot listen for HTTP on {settings.Http}: {failure.Cause()}. Choose another address under 'http'.");
            }

            throw;
        }

        ILogger logger = host.Services.GetRequiredService<ILogger<Daemon>>();
        logger.Say(
            LogLevel.Information,
            $"started with {settings.Gauges.Count} gauge(s) and {settings.Reaches.Count} reach(es). MQTT {(settings.Mqtt.IsEmbedded ? "on" : "from")} {settings.Mqtt.Address}, "
            + $"HTTP on http://{settings.Http}, data in {settings.DataFolder}, {(settings.Influx is { } influx ? $"InfluxDB at {influx.Url}" : "no InfluxDB")}.");
        settings.Warnings.ToList().ForEach(warning => logger.Say(LogLevel.Warning, warning));
        return new Daemon(host);
    }

    /// <summary>Runs until it is cancelled or signalled.</summary>
    /// <exception cref="ServiceException">A worker died, which the host alone would end with status 0.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        await _host.WaitForShutdownAsync(cancellation);
        if (_host.Services.GetServices<IHostedService>().OfType<BackgroundService>().FirstOrDefault(worker => worker.ExecuteTask?.IsFaulted == true) is { } dead)
        {
            throw new ServiceException($"{dead.GetType().Name} failed: {dead.ExecuteTask!.Exception!.GetBaseException()}");
        }

        _host.Services.GetRequiredService<ILogger<Daemon>>().Say(LogLevel.Information, "stopped cleanly.");
    }

    public async ValueTask DisposeAsync()
    {
        if (!_host.Lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await _host.StopAsync();
        }

        await _host.DisposeAsync();
    }

    private static WebApplication Build(Settings settings, TimeProvider clock, ILoggerProvider log)
    {
        // The empty builder reads no settings file and no variable, so the configuration is the only one.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = 16 << 10;
            kestrel.Listen(settings.Http);
        });
        builder.Logging.AddProvider(log).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        IServiceCollection services = builder.Services.AddRoutingCore().AddSystemd();
        services.ConfigureHttpJsonOptions(json => json.SerializerOptions.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(20));
        services.AddSingleton(settings).AddSingleton(clock).AddSingleton(_ => new Store(settings.DataFolder));
        services.AddSingleton<Health>().AddSingleton<Meters>().AddSingleton<PipelineReporter>();
        services.AddSingleton<Announcer>().AddSingleton<FloodWatch>().AddSingleton<FaultWatch>().AddSingleton<GaugeWatch>();
        services.AddSingleton<Intake>().AddSingleton<Network>();
        services.AddSingleton<ApiRoutes>().AddSingleton<AlertRoutes>().AddSingleton<DashboardRoutes>().AddSingleton<MonitoringRoutes>().AddSingleton<OperatorGate>();
        _ = settings.Mqtt.IsEmbedded ? services.AddSingleton<IBroker, EmbeddedBroker>() : services.AddSingleton<IBroker, OutsideBroker>();

        // They stop in the reverse order, so the broker closes while the journal can still finish what it was given.
        if (settings.Influx is not null)
        {
            services.AddHostedService<InfluxSink>();
        }

        foreach (ChannelSettings channel in settings.Channels)
        {
            services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<ChannelSink>(provider, channel));
        }

        services.AddHostedService<PipelineWorker>();
        services.AddSingleton(provider => (IHostedService)provider.GetRequiredService<IBroker>());
        services.AddHostedService<MqttSink>().AddHostedService<Heartbeat>();
        return builder.Build();
    }
}
