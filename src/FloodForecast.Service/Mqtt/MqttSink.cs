using System.Text.Json;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Web;

namespace FloodForecast.Service.Mqtt;

/// <summary>Keeps the retained topics of forecasts and alerts up to date. Every notice is sent, and of forecasts only the newest.</summary>
internal sealed class MqttSink(Settings settings, IBroker broker, Duty duty, Store store, Health health, TimeProvider clock)
    : OutboxWorker(Name, $"the broker's topics under {settings.Mqtt.Prefix}", store, health, clock)
{
    public const string Name = "mqtt";

    private readonly TimeProvider _clock = clock;

    public static void Enqueue(Database database, Settings settings, Notice notice, long id)
    {
        if (settings.Mqtt.Publishes)
        {
            database.Enqueue(Name, OutboxKind.Notice, id, Topics.Of(settings, notice));
        }
    }

    public static void Enqueue(Database database, Settings settings, LoggedForecast forecast)
    {
        if (settings.Mqtt.Publishes)
        {
            string topic = Topics.Forecast(settings, forecast.Forecast.Reach);
            database.Withdraw(Name, topic);
            database.Enqueue(Name, OutboxKind.Forecast, forecast.Id, topic);
        }
    }

    /// <summary>Queues all that should be retained, for a broker that has just started and so holds none of it.</summary>
    public static void Refresh(Database database, Settings settings)
    {
        foreach (long id in database.OpenAlerts().Values.Select(alert => database.LastNoticeId(alert.Id)).OfType<long>())
        {
            Notice notice = database.NoticeById(id)!;
            Enqueue(database, settings, notice, id);
            Handover.Enqueue(database, settings, notice.Alert);
        }

        foreach (LoggedForecast forecast in settings.Reaches.Select(reach => database.LatestForecast(reach.Id)).OfType<LoggedForecast>())
        {
            Enqueue(database, settings, forecast);
        }
    }

    protected override async ValueTask<bool> DrainOnceAsync(CancellationToken cancellation)
    {
        (OutboxEntry Entry, object? Payload)[] batch = Store.Read(database => database.Waiting(Name, 100).Select(entry => (entry, Payload(database, entry))).ToArray());
        if (batch.Length == 0)
        {
            return false;
        }

        foreach ((OutboxEntry entry, object? payload) in batch.Where(item => item.Payload is not null))
        {
            await broker.PublishAsync(entry.Stream, JsonSerializer.SerializeToUtf8Bytes(payload), cancellation);
        }

        Store.Write(database => Array.ForEach(batch, item => database.Finish(item.Entry)));
        return true;
    }

    /// <summary>A spare that stands by leaves the floods and the forecasts to its primary.</summary>
    private object? Payload(Database database, OutboxEntry entry) => (entry.Kind, Notice: entry.Kind == OutboxKind.Forecast ? null : database.NoticeById(entry.Item)) switch
    {
        (OutboxKind.Handover, { Alert.Gauge: { } gauge }) => JsonSerializer.SerializeToNode(Handover.Of(database, settings, gauge), StoredJson.Options),
        (OutboxKind.Notice, { } notice) when !duty.IsStandingBy || notice.Alert.Level == Alert.SystemLevel => NoticePayloads.Plain(new NoticeText(notice, settings)),
        (OutboxKind.Forecast, _) when !duty.IsStandingBy && database.StandingForecast(entry.Item) is { } logged && settings.ReachById(logged.Forecast.Reach) is { } reach =>
            ForecastJson.Of(reach, logged, _clock.Now()),
        _ => null,
    };
}
