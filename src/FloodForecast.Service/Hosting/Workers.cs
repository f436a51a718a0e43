using System.Diagnostics;
using System.Text.Encodings.Web;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Delivery.Channels;
using FloodForecast.Service.Delivery.Heartbeats;
using FloodForecast.Service.Delivery.Influx;
using FloodForecast.Service.Delivery.Mqtt;
using FloodForecast.Service.Intake.Files;
using FloodForecast.Service.Intake.Mqtt;
using FloodForecast.Service.Intake.Mqtt.Outside;
using FloodForecast.Service.Intake.Polling;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Pipeline;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage.Upkeep;
using FloodForecast.Service.Web;
using FloodForecast.Service.Web.Access;
using FloodForecast.Service.Web.Dashboard;
using FloodForecast.Service.Web.Dashboard.Auditing;
using FloodForecast.Service.Web.Dashboard.Links;
using FloodForecast.Service.Web.Dashboard.Public;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service.Hosting;

/// <summary>
/// Everything that is made from one configuration, and made again at a reload: the pipeline, the sinks and the routes.
/// </summary>
internal sealed class Workers : IDisposable
{
    private static readonly TimeSpan LongestShutdown = TimeSpan.FromSeconds(20);

    private readonly IHost _host;
    private readonly RequestDelegate _routes;

    /// <param name="addLastingParts">Registers the parts that outlive a reload, such as the store.</param>
    public Workers(SiteSettings settings, ILoggerProvider logs, Action<IServiceCollection> addLastingParts)
    {
        HostApplicationBuilder builder = NewHostBuilder(logs);
        IServiceCollection services = builder.Services;
        addLastingParts(services);
        AddSharedParts(services, settings);
        AddPipeline(services);
        AddWeb(services);
        AddBackgroundWorkers(services, settings);

        _host = builder.Build();
        _routes = new ApplicationBuilder(_host.Services)
            .Use(Get<ReadingGate>().AdmitAsync)
            .UseRouting()
            .UseEndpoints(MapRoutes)
            .Build();
    }

    public Health Health => Get<Health>();

    public IReadOnlyList<Endpoint> Endpoints => Get<EndpointDataSource>().Endpoints;

    /// <summary>What a worker died of, or null if none has died.</summary>
    public string? Failure
    {
        get
        {
            foreach (BackgroundService worker in BackgroundWorkers)
            {
                if (worker.ExecuteTask?.Exception is { } failure)
                {
                    return $"{worker.GetType().Name} failed: {failure.GetBaseException()}";
                }
            }

            return null;
        }
    }

    private IEnumerable<BackgroundService> BackgroundWorkers =>
        _host.Services.GetServices<IHostedService>().OfType<BackgroundService>();

    /// <param name="onFailure">Called if a worker dies.</param>
    public async Task StartAsync(Action onFailure)
    {
        await _host.StartAsync();
        foreach (BackgroundService worker in BackgroundWorkers)
        {
            _ = worker.ExecuteTask?.ContinueWith(
                _ => onFailure(),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnFaulted,
                TaskScheduler.Default
            );
        }
    }

    /// <summary>Answers a request that the daemon's web server has received.</summary>
    public Task AnswerAsync(HttpContext context)
    {
        context.RequestServices = _host.Services;
        return _routes(context);
    }

    public Task StopAsync() => _host.StopAsync();

    public void Dispose() => _host.Dispose();

    private static HostApplicationBuilder NewHostBuilder(ILoggerProvider logs)
    {
        var hostSettings = new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory };
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(hostSettings);
        builder.Logging.AddProvider(logs);
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.Services.AddSingleton<IHostLifetime, NoSignalsLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = LongestShutdown);
        return builder;
    }

    private static void AddSharedParts(IServiceCollection services, SiteSettings settings)
    {
        services.AddSingleton(settings);
        services.AddSingleton<Health>();
        services.AddSingleton<AlertingRole>();
        services.AddSingleton<PeerListener>();
    }

    private static void AddPipeline(IServiceCollection services)
    {
        services.AddSingleton<PipelineReporter>();
        services.AddSingleton<Network>();
        services.AddSingleton<KeptMessageReview>();

        services.AddSingleton<Announcer>();
        services.AddSingleton<FloodWatch>();
        services.AddSingleton<FaultWatch>();
        services.AddSingleton<EscalationWatch>();
        services.AddSingleton<GaugeWatch>();
    }

    private static void AddWeb(IServiceCollection services)
    {
        services.AddRouting();
        services.AddSingleton(_ => new DiagnosticListener(nameof(Workers)));
        services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping
        );

        services.AddSingleton<AuditTrail>();
        services.AddSingleton<LoginCheck>();
        services.AddSingleton<ReadingGate>();
        services.AddSingleton<OperatorGate>();
        services.AddSingleton<LinkRoutes>();
        services.AddSingleton<AuditRoutes>();
        services.AddSingleton<LoggerGate>();
        services.AddSingleton<MessageRoutes>();
        services.AddSingleton<ApiRoutes>();
        services.AddSingleton<AlertRoutes>();
        services.AddSingleton<CorrectionDesk>();
        services.AddSingleton<BadPeriodRoutes>();
        services.AddSingleton<StaffRoutes>();
        services.AddSingleton<RainForecastRoutes>();
        services.AddSingleton<DashboardRoutes>();
        services.AddSingleton<PublicRoutes>();
        services.AddSingleton<MonitoringRoutes>();
    }

    /// <summary>
    /// The order matters. Workers stop in the reverse of it, so the connection to the broker closes while the pipeline
    /// can still store what it was given.
    /// </summary>
    private static void AddBackgroundWorkers(IServiceCollection services, SiteSettings settings)
    {
        AddSinks(services, settings);
        services.AddHostedService<PipelineWorker>();
        services.AddHostedService<Housekeeper>();
        services.AddHostedService(provider => provider.GetRequiredService<AuditTrail>());
        services.AddHostedService<MemoryTrimmer>();
        services.AddHostedService<Watchdog>();
        services.AddHostedService<DirectAlarm>();
        services.AddHostedService<ScheduledTests>();
        services.AddHostedService<AbandonedNotices>();
        AddWaysIn(services, settings);
        services.AddHostedService<MqttSink>();
        services.AddHostedService<Heartbeat>();
    }

    private static void AddSinks(IServiceCollection services, SiteSettings settings)
    {
        if (settings.Influx is not null)
        {
            services.AddHostedService<InfluxSink>();
        }

        foreach (ChannelSettings channel in settings.Channels)
        {
            AddWorkerFor<ChannelSink>(services, channel);
            if (ChannelKinds.WithKey(channel.Kind) is PagingKind { OpensPages: true })
            {
                AddWorkerFor<PageFollower>(services, channel);
            }
        }
    }

    private static void AddWaysIn(IServiceCollection services, SiteSettings settings)
    {
        foreach (Gauge gauge in settings.Gauges.Where(gauge => gauge.ForecastFeed?.File is not null))
        {
            AddWorkerFor<RainFileFollower>(services, gauge);
        }

        if (settings.Sources.InUse.Any())
        {
            services.AddHostedService<PollingWorker>();
        }

        if (settings.Uploads is not null)
        {
            services.AddHostedService<UploadWatcher>();
        }

        if (!settings.Mqtt.IsEmbedded)
        {
            services.AddSingleton<IBroker, OutsideBroker>();
            services.AddSingleton(provider => (IHostedService)provider.GetRequiredService<IBroker>());
        }
    }

    /// <summary>Adds a worker of which each channel or gauge has its own.</summary>
    private static void AddWorkerFor<TWorker>(IServiceCollection services, object subject)
        where TWorker : IHostedService =>
        services.AddSingleton<IHostedService>(provider =>
            ActivatorUtilities.CreateInstance<TWorker>(provider, subject)
        );

    private void MapRoutes(IEndpointRouteBuilder root)
    {
        IEndpointRouteBuilder routes = root.AnsweringHead();
        Get<DashboardRoutes>().Map(routes);
        Get<PublicRoutes>().Map(routes);
        Get<AlertRoutes>().Map(routes);
        Get<LinkRoutes>().Map(routes);
        Get<AuditRoutes>().Map(routes);
        Get<BadPeriodRoutes>().Map(routes);
        Get<StaffRoutes>().Map(routes);
        Get<RainForecastRoutes>().Map(routes);
        Get<MessageRoutes>().Map(routes);
        Get<MonitoringRoutes>().Map(routes);
        Get<ApiRoutes>().Map(routes);
        OpenApiRoutes.Map(routes, root);
    }

    private T Get<T>()
        where T : notnull => _host.Services.GetRequiredService<T>();
}
