using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using Prometheus;

namespace FloodForecast.Service.Monitoring;

/// <summary>The daemon's Prometheus metrics. Their names and labels are published, so they never change.</summary>
internal sealed class Meters
{
    private readonly MetricFactory _factory;

    public Meters()
    {
        _factory = Metrics.WithCustomRegistry(Registry);

        // Intake
        Messages = NewCounter("floodforecast_messages_total", "Messages received, over MQTT or HTTP.");
        UnreadableMessages = NewCounter(
            "floodforecast_unreadable_messages_total",
            "Messages that could not be read, in whole or in part."
        );
        UnknownTopics = NewCounter(
            "floodforecast_unknown_topic_messages_total",
            "Messages on a topic that no gauge has."
        );
        Refusals = NewCounter(
            "floodforecast_broker_refusals_total",
            "Connections, packets and subscriptions that the daemon's own broker refused."
        );

        // Sources
        SourceRequests = NewCounter("floodforecast_source_requests_total", "Requests made to a web service.", "source");
        SourceFailures = NewCounter(
            "floodforecast_source_failures_total",
            "Polls of a gauge that failed, after any retries.",
            "source"
        );
        LastPolled = NewGauge(
            "floodforecast_source_timestamp_seconds",
            "When a gauge's source last answered for it.",
            "gauge"
        );

        // Readings and forecasts
        Readings = NewCounter("floodforecast_readings_total", "Readings stored, by flag.", "flag");
        DuplicateReadings = NewCounter("floodforecast_duplicate_readings_total", "Readings that were already stored.");
        TooLateReadings = NewCounter(
            "floodforecast_too_late_readings_total",
            "Readings that came after a reach's rewind window."
        );
        Forecasts = NewCounter("floodforecast_forecasts_total", "Forecasts issued, revisions included.");
        Revisions = NewCounter(
            "floodforecast_revisions_total",
            "Forecasts issued again after a late or corrected reading."
        );
        NewestReading = NewGauge(
            "floodforecast_reading_timestamp_seconds",
            "The time of a gauge's newest usable reading.",
            "gauge"
        );
        Doubted = NewGauge("floodforecast_gauge_doubted", "1 if a gauge reports and is not believed.", "gauge");
        LastIssued = NewGauge(
            "floodforecast_forecast_timestamp_seconds",
            "The issue time of a reach's latest forecast.",
            "reach"
        );
        Degraded = NewGauge("floodforecast_forecast_degraded", "1 if a reach's latest forecast is degraded.", "reach");

        // Alerts
        Notices = NewCounter("floodforecast_notices_total", "What has happened to alerts.", "event");
        OpenAlerts = NewGauge("floodforecast_open_alerts", "Floods and faults that have not cleared.");

        // The broker and the sinks
        BrokerConnected = NewGauge("floodforecast_broker_connected", "1 while readings can arrive.");
        OutboxWaiting = NewGauge("floodforecast_outbox_waiting", "Entries that a sink has yet to take.", "sink");
        OutboxRefused = NewCounter(
            "floodforecast_outbox_refused_total",
            "Entries that a sink refused for good.",
            "sink"
        );
    }

    public CollectorRegistry Registry { get; } = Metrics.NewCustomRegistry();

    public Counter Messages { get; }

    public Counter UnreadableMessages { get; }

    public Counter UnknownTopics { get; }

    public Counter Refusals { get; }

    public Counter SourceRequests { get; }

    public Counter SourceFailures { get; }

    public Gauge LastPolled { get; }

    public Counter Readings { get; }

    public Counter DuplicateReadings { get; }

    public Counter TooLateReadings { get; }

    public Counter Forecasts { get; }

    public Counter Revisions { get; }

    public Gauge NewestReading { get; }

    public Gauge Doubted { get; }

    public Gauge LastIssued { get; }

    public Gauge Degraded { get; }

    public Counter Notices { get; }

    public Gauge OpenAlerts { get; }

    public Gauge BrokerConnected { get; }

    public Gauge OutboxWaiting { get; }

    public Counter OutboxRefused { get; }

    public static string LabelOf(AlertEvent happened) => happened.ToString().ToLowerInvariant();

    /// <summary>
    /// Starts each counter at zero, without which Prometheus misses its first increase. Drops the series of what has
    /// left the configuration, which would otherwise look silent for good.
    /// </summary>
    public void Follow(SiteSettings settings, IReadOnlyList<string> sinks)
    {
        StartAtZero(Readings, Enum.GetValues<ReadingFlag>().Select(flag => flag.Name()));
        StartAtZero(Notices, Enum.GetValues<AlertEvent>().Select(LabelOf));
        StartAtZero(OutboxRefused, sinks);
        StartAtZero(SourceRequests, settings.Sources.Services);
        StartAtZero(SourceFailures, settings.Sources.Services);

        KeepOnly(NewestReading, gauge => settings.GaugeById(gauge) is not null);
        KeepOnly(LastPolled, settings.Sources.Stations.ContainsKey);
        KeepOnly(Doubted, gauge => settings.GaugeById(gauge) is not null);
        KeepOnly(LastIssued, reach => settings.ReachById(reach) is not null);
        KeepOnly(Degraded, reach => settings.ReachById(reach) is not null);
        KeepOnly(OutboxWaiting, sinks.Contains);
    }

    private static void StartAtZero(Counter counter, IEnumerable<string> labels)
    {
        foreach (string label in labels)
        {
            counter.WithLabels(label).Publish();
        }
    }

    private static void KeepOnly(Gauge metric, Func<string, bool> isConfigured)
    {
        foreach (string[] labels in metric.GetAllLabelValues().Where(labels => !isConfigured(labels[0])).ToList())
        {
            metric.RemoveLabelled(labels);
        }
    }

    private Counter NewCounter(string name, string help, params string[] labels) =>
        _factory.CreateCounter(name, help, labels);

    /// <summary>A gauge in Prometheus's sense: a number that goes up and down.</summary>
    private Gauge NewGauge(string name, string help, params string[] labels) =>
        _factory.CreateGauge(name, help, labels);
}
