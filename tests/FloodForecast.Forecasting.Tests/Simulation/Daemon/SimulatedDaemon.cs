using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation.Daemon;

/// <summary>Drives the real engine and the real alert rules through a world, with memory for a store.</summary>
internal sealed class SimulatedDaemon
{
    private static readonly FaultRule Faults = new(new AlertPolicy(), FaultAfter: Duration.FromMinutes(2));

    private readonly World _world;
    private readonly Sabotage _sabotage;
    private readonly InMemoryAlerts _alerts = new();
    private readonly Dictionary<Site, Queue<Message>> _links;
    private readonly Dictionary<Site, List<Message>> _fromFuture;
    private readonly Queue<RainForecast> _rainFeed;
    private readonly List<RainForecast> _rainForecasts = [];
    private Dictionary<Site, GaugeMinder> _minders = [];
    private RainFeedRule? _feedRule;
    private double _hours = -World.Tick;
    private double _clockError;
    private double _started;
    private int _noticesSeen;

    public SimulatedDaemon(World world, Sabotage sabotage)
    {
        _world = world;
        _sabotage = sabotage;
        _links = world.Sites.ToDictionary(site => site, site => new Station(world, site).Messages());
        _fromFuture = world.Sites.ToDictionary(site => site, _ => new List<Message>());
        _rainFeed = new Queue<RainForecast>(world.Weather?.Forecasts(world) ?? []);
        Journals = Array.ConvertAll(world.Sites, _ => new Journal());
        Reach = Reaches.Of(world.Setup);
        Stepped = new SteppedReach(Reach, Journals, RainAt, sabotage);
        WatchAfresh();
    }

    public Reach Reach { get; private set; }

    /// <summary>In the order of <see cref="World.Sites"/>.</summary>
    public Journal[] Journals { get; }

    public RainForecastHistory RainForecasts { get; private set; } = RainForecastHistory.Empty;

    public SteppedReach Stepped { get; private set; }

    /// <summary>By the daemon's clock. It is looked in on once the grace after a tick is over.</summary>
    private Instant Now => World.TimeAt(_hours + _clockError) + Reach.Grace;

    private Gauge Town => Reach.Downstream;

    private Alert? Flood => _alerts.Open.GetValueOrDefault(Town.Id);

    /// <summary>Runs the whole world, and gives each tick at which the daemon was up.</summary>
    public List<Moment> Run()
    {
        List<Moment> moments = [];
        for (double hours = 0; hours <= World.Hours; hours += World.Tick)
        {
            if (_world.Ongoing(Mishap.Restart, hours) is null)
            {
                moments.Add(Tick(hours));
            }
        }

        return moments;
    }

    public RainForecast? RainAt(int gauge, Instant time) => gauge == 0 ? RainForecasts.At(time) : null;

    private int IndexOf(Site site) => Array.IndexOf(_world.Sites, site);

    private Moment Tick(double hours)
    {
        double lastTick = _hours;
        _hours = hours;
        FollowClock();
        foreach (Incident incident in _world.Incidents.Where(one => one.At > lastTick && one.At <= hours))
        {
            Undergo(incident);
        }

        Array.ForEach(_world.Sites, Receive);
        ReceiveRainForecasts();
        List<Forecast> issued = Stepped.Advance(Now);
        BearOut(issued);
        ReviewFlood();
        ReviewFaults();
        return Observe(issued);
    }

    /// <summary>A clock that is set forward lets in the readings that only seemed to be from the future.</summary>
    private void FollowClock()
    {
        double error = _world.Ongoing(Mishap.DaemonClock, _hours)?.Size ?? 0;
        double jump = error - _clockError;
        if (jump == 0)
        {
            return;
        }

        _clockError = error;
        Stepped.Restart(Now);
        foreach (Site site in _world.Sites)
        {
            if (jump < 0)
            {
                _minders[site].SetBack(Duration.FromHours(-jump));
            }

            Message[] refused = [.. _fromFuture[site]];
            _fromFuture[site].Clear();
            foreach (Message message in refused.Where(one => jump > 0 && !IsFromFuture(one)))
            {
                Store(site, message.Reading);
            }

            Read(site);
        }
    }

    private bool IsFromFuture(Message message) =>
        ReadingScreen.IsInFuture(message.Reading.Time, World.TimeAt(message.Arrives + _clockError));

    private void Undergo(Incident incident)
    {
        switch (incident.Kind)
        {
            case Mishap.Restart:
                Restart();
                break;
            case Mishap.MoveLevels:
                Reach = Reach.WithLevelsMovedBy(incident.Size);
                Restart();
                break;
            case Mishap.Rename:
                Rename();
                break;
            case Mishap.Acknowledge:
                AcknowledgeAll();
                break;
            case Mishap.Silence:
                _alerts.AddSilence(
                    new SilencePeriod(Gauge: null, Now - Reach.Grace, Now + Duration.FromHours(incident.Hours))
                );
                break;
        }
    }

    private void Restart()
    {
        Stepped.Restart(Now);
        _alerts.Restart(alert => _sabotage.OfStoredAlert(StoredAlerts.Reopened(alert)));
        WatchAfresh();
    }

    private void WatchAfresh()
    {
        _started = _hours - Reach.Grace.TotalHours;
        GaugeMinder MinderOf(int sensor) => new(Reach.Sensors[sensor], Reach, Journals[sensor], Now);

        _minders = _world.Sites.ToDictionary(site => site, site => MinderOf(IndexOf(site)));
        _feedRule = _world.Weather?.ForecastShare is null ? null : new RainFeedRule(Reach.Rain[0], Now);
    }

    private void Rename()
    {
        Alert? open = Flood;
        Reach = Reach.WithTownRenamed();
        if (!_sabotage.CarriesRenamedRecord)
        {
            Journals[IndexOf(Site.Town)] = new Journal();
        }

        Stepped = new SteppedReach(Reach, Journals, RainAt, _sabotage);
        Stepped.StartOver();
        Restart();
        if (open is not null)
        {
            Gauge? successor = RemovedGaugeRule.SuccessorOf(open, Reach.Gauges, isNew: gauge => gauge == Town);
            _alerts.ReviewRemoved(open.Gauge!, successor, Town.Alerts, Now);
        }
    }

    private void AcknowledgeAll()
    {
        foreach (string subject in _alerts.Open.Keys.ToArray())
        {
            _alerts.Acknowledge(subject, by: "duty officer", Now);
        }
    }

    private void Receive(Site site)
    {
        Queue<Message> link = _links[site];
        bool hasNews = false;
        while (link.TryPeek(out Message message) && message.Arrives <= _hours)
        {
            link.Dequeue();
            if (ReadingScreen.IsInFuture(message.Reading.Time, Now))
            {
                _fromFuture[site].Add(message);
                continue;
            }

            hasNews |= Store(site, message.Reading);
        }

        if (hasNews)
        {
            Read(site);
        }
    }

    /// <summary>One that is issued ahead of the daemon's clock is refused.</summary>
    private void ReceiveRainForecasts()
    {
        while (_rainFeed.TryPeek(out RainForecast? sent) && sent.Issued <= World.TimeAt(_hours))
        {
            _rainFeed.Dequeue();
            if (sent.Issued <= Now)
            {
                _rainForecasts.Add(sent with { Arrived = Now });
                RainForecasts = new RainForecastHistory(_rainForecasts);
                Stepped.Retake(Now);
            }
        }
    }

    private bool Store(Site site, Reading reading)
    {
        bool isNew = Journals[IndexOf(site)].Add(reading, Now);
        if (isNew)
        {
            Stepped.Retake(reading.Time);
        }

        return isNew;
    }

    private void Read(Site site) => _minders[site].Read(Now, since: site == Site.Town ? Flood?.ReadUntil : null);

    private void BearOut(List<Forecast> issued)
    {
        foreach (Reading reading in issued.Select(forecast => forecast.BorneOut).OfType<Reading>())
        {
            Journals[IndexOf(Site.Town)].BorneOut.Add(reading);
            Read(Site.Town);
        }
    }

    private void ReviewFlood()
    {
        GoodReadings[] inputs = [.. _world.Sites.Where(site => site != Site.Town).Select(site => _minders[site].Good)];
        Evidence evidence = Evidence
            .OfReadings(_minders[Site.Town].Good, Now)
            .With(new ReachForecast(Reach, Stepped.Latest), inputs);
        _alerts.ReviewFlood(Town, _sabotage.OfEvidence(evidence));
    }

    private void ReviewFaults()
    {
        List<Fault> faults = [.. _minders.Values.SelectMany(minder => minder.Faults(Stepped.Latest, Flood, Now))];
        if (_feedRule?.FaultAt(RainForecasts.At(Now), Now) is { } stale)
        {
            faults.Add(stale);
        }

        _alerts.ReviewFaults(Faults, new FaultEvidence(Now, Uptime: Duration.FromHours(_hours - _started), faults));
    }

    private Moment Observe(List<Forecast> issued)
    {
        Notice[] sent = [.. _alerts.Sent.Skip(_noticesSeen).Where(_sabotage.IsDelivered)];
        _noticesSeen = _alerts.Sent.Count;
        bool hasUrgentFault = _alerts.Open.Values.Any(alert => alert.IsInHighWater && alert.IsAnnounced);
        return new Moment(
            _hours,
            Reach,
            Flood,
            hasUrgentFault,
            issued,
            sent,
            Array.ConvertAll(Journals, one => one.Newest)
        );
    }
}
