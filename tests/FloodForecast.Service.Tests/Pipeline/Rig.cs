using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Pipeline;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Reaches;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Service.Tests.Pipeline;

/// <summary>The daemon's pipeline on a real store, with a clock that the test moves and no threads.</summary>
internal sealed class Rig : IDisposable
{
    /// <summary>
    /// A time at which the invented river's record is years old, so that a reach follows its readings.
    /// </summary>
    public static readonly Instant YearsLater = InventedRiver.At(50_000);

    private readonly Scratch _scratch = new();
    private readonly StringWriter _log = new();
    private readonly ILoggerFactory _loggers;

    /// <param name="configuration">As YAML. Without one, it is the invented river's.</param>
    public Rig(Instant now, string? configuration = null)
    {
        Clock = new SettableClock(now.ToDateTimeOffset());
        var log = new OperatorLog(_log, Clock, LogLevel.Information, isJournal: false);
        _loggers = LoggerFactory.Create(logging => logging.AddProvider(log));
        Store = new Store(_scratch.Folder);
        Restart(configuration ?? InventedRiver.Configuration());
    }

    public SettableClock Clock { get; }

    public Store Store { get; }

    public SiteSettings Settings { get; private set; } = null!;

    public Network Network { get; private set; } = null!;

    public Health Health { get; private set; } = null!;

    public Announcer Announcer { get; private set; } = null!;

    public AlertingRole Role { get; private set; } = null!;

    public GaugeMessages Decoder { get; private set; } = null!;

    public KeptMessageReview KeptMessages { get; private set; } = null!;

    public string Log => _log.ToString();

    /// <summary>The latest forecast for the town.</summary>
    public LoggedForecast? Latest => Store.Read(database => database.LatestForecast("upper-town"));

    /// <summary>The readings of the upper gauge and the town in order of time, upstream first.</summary>
    public static Message[] Messages(Reading[][] record) =>
        Message.InOrder([.. Message.From("upper", record[0]), .. Message.From("town", record[1])]);

    /// <summary>Forgets all that is not in the store, and takes up a new configuration if one is given.</summary>
    public void Restart(string? configuration = null)
    {
        if (configuration is not null)
        {
            Settings = new ConfigurationFile(_scratch["river.yaml"]).Parse(configuration);
        }

        Health = new Health(Clock, _loggers.CreateLogger<Health>());
        var reporter = new PipelineReporter(Health, new Meters(), Clock, _loggers.CreateLogger<PipelineReporter>());
        Announcer = new Announcer(Settings, new Meters(), _loggers.CreateLogger<Announcer>());
        Role = new AlertingRole(Settings, Health, Clock);
        Network = new Network(Settings, Store, Clock, reporter, NewGaugeWatch(), Announcer);
        Decoder = new GaugeMessages(new InForce(Settings), new Meters(), Clock, _loggers.CreateLogger<GaugeMessages>());
        KeptMessages = new KeptMessageReview(Network, Store, Decoder, reporter, Clock);
    }

    /// <summary>Stores the messages in one transaction, and takes no step.</summary>
    public void Record(params IEnumerable<Message> messages)
    {
        Arrival ArrivalOf(Message message) => new(message.Gauge, [new(message.Reading, ReadingFlag.Ok)], Clock.Now());

        Network.Record([.. messages.Select(ArrivalOf)]);
    }

    /// <summary>Stores the messages, lets a lull pass, and takes every step that is due.</summary>
    public void Send(params IEnumerable<Message> messages)
    {
        Record(messages);
        Instant trueTime = Clock.Now() - Clock.Error;
        WaitUntil(trueTime + StepSchedule.Lull);
    }

    /// <summary>Decodes a message as the broker would and stores it, and takes no step.</summary>
    public void Publish(string topic, byte[] payload) =>
        Network.Record(Decoder.Decode(topic, payload, mayBeOld: false));

    /// <summary>Moves the clock, and takes every step that is then due.</summary>
    public void WaitUntil(Instant time)
    {
        Clock.SetUtcNow(time.ToDateTimeOffset());
        KeptMessages.TakeTurn();
        while (Network.Advance()) { }

        Network.ReportStaleReaches();
        Health.Pulse();
    }

    /// <summary>Asserts that the latest forecast is the one that a replay of a record ends with.</summary>
    public void AssertLatestIsReplays(Reading[][] record)
    {
        Instant last = record.Max(readings => readings[^1].Time);
        Forecast replayed = ReachReplay.Run(Settings.Reaches[0], record, time => time == last).Single();
        Assert.Equal(replayed.Points, Latest?.Forecast.Points);
    }

    /// <param name="table">A table's name, with any WHERE clause.</param>
    public long Count(string table) => Store.Read(database => database.Number($"SELECT count(*) FROM {table}")) ?? 0;

    /// <summary>Changes the store behind the pipeline's back.</summary>
    public void Execute(string sql) => Store.Write(database => database.Execute(sql));

    public void Dispose()
    {
        Store.Dispose();
        _loggers.Dispose();
        _scratch.Dispose();
    }

    private GaugeWatch NewGaugeWatch()
    {
        var floods = new FloodWatch(Settings, Announcer);
        var faults = new FaultWatch(Settings, Health, Announcer, Role, Clock);
        var escalations = new EscalationWatch(Settings, Health, Announcer);
        return new GaugeWatch(Settings, floods, faults, escalations, Role, Health, Clock);
    }
}
