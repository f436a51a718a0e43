using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>What has been seen of one gauge and of its reach. Doubts are begun and ended on this.</summary>
internal sealed class GaugeWatch(Reach reach, GaugeFeed feed, GaugeScale scale)
{
    /// <summary>A sensor that is out of the water, or at its ceiling, ripples by less than this, m.</summary>
    public const double RippleMetres = 0.05;

    /// <summary>A gauge stands still if it makes less than this share of the movement that it misses.</summary>
    public const double StillShare = 0.1;

    /// <summary>A rate is taken over at least this time, so that a fast logger's noise makes none.</summary>
    private const double LeastRiseHours = 0.25;

    /// <summary>A sharp crest can pass for stuck for a reading or two, so a doubt takes this many times more.</summary>
    private const double MissedRiseMargin = 2;

    private double _riseEachHour;
    private SensorReading _last = SensorReading.None;
    private ReachSnapshot _present;
    private ReachSnapshot _lastTrusted;
    private long _lastWitnessed = GaugeFeed.Never;
    private bool _hasWitness;

    public GaugeFeed Feed => feed;

    public GaugeScale Scale => scale;

    public double TravelHours { get; } = reach.TravelTime.TotalHours;

    public StaffWitness Staff { get; } = new(scale);

    public FallWatch Falls { get; } = new(scale);

    /// <summary>Its run of equal readings.</summary>
    public StillRun Flat { get; } = new();

    public Scatter Scatter { get; } = new();

    public FallDiagnosis Diagnosis => field ??= new(scale, Flat, Scatter);

    /// <summary>The sensor's reading before the one that is being judged, whether or not it was believed.</summary>
    public SensorReading Last => _last;

    /// <summary>The rate at which the sensor came to the <see cref="Last"/>, m an hour.</summary>
    public double RiseEachHour => _riseEachHour;

    /// <summary>How the reach stood after the last step.</summary>
    public ReachSnapshot Present => _present;

    /// <summary>How the reach stood when this gauge was last believed.</summary>
    public ReachSnapshot LastTrusted => _lastTrusted;

    /// <summary>Whether the gauges at the reach's other end were reporting, and believed, at the last step.</summary>
    public bool HasWitness => _hasWitness;

    /// <summary>Whether the gauge has a tide that accounts for a fall from an earlier reading.</summary>
    public bool IsEbb(SensorReading from, SensorReading reading)
    {
        double fall = from.Height - reading.Height;
        if (feed.Tide is not { } tide || !from.Exists || fall <= 0)
        {
            return false;
        }

        double riversFall = tide.RemoveFrom(from.Height, from.Time) - tide.RemoveFrom(reading.Height, reading.Time);
        return fall - riversFall >= GaugeTide.LeastShareOfEbb * fall;
    }

    /// <summary>When they last were, or else when the doubt began. In milliseconds since 1970.</summary>
    public long LastWitnessed => _lastWitnessed;

    /// <summary>Notes how the reach stands after a step.</summary>
    public void Follow(ReachSnapshot present, long time, bool hasWitness, bool isBelieved)
    {
        _present = present;
        _hasWitness = hasWitness;
        _lastWitnessed = hasWitness ? time : _lastWitnessed;
        _lastTrusted = isBelieved ? present : _lastTrusted;
        Flat.Follow(present);
    }

    /// <summary>Notes a reading that has been judged.</summary>
    /// <param name="beginsDoubt">The fall to such a one is not the river's, so it leaves the rate as it was.</param>
    public void Add(SensorReading reading, bool beginsDoubt)
    {
        if (_last.Exists && !beginsDoubt)
        {
            _riseEachHour = (reading.Height - _last.Height) / Math.Max(LeastRiseHours, reading.HoursAfter(_last.Time));
        }

        Scatter.Add(_last, reading);
        _last = reading;
    }

    public void BeginDoubtAt(long time) => _lastWitnessed = time;

    /// <summary>Takes back the error that the gauge has shown since the reach stood so.</summary>
    public void GoBackTo(ReachSnapshot before)
    {
        _lastTrusted = before;
        _present = _present with { Error = before.Error };
    }

    /// <summary>The doubt about an abrupt fall. Null if the fall is too small a part of the river to matter.</summary>
    public Suspicion? SuspectFall(SensorReading reading)
    {
        DoubtKind? kind = Diagnosis.KindOf(Falls.Reference, reading);
        return kind is null ? null : new Suspicion(kind.Value, Falls.Reference, reading, _lastTrusted);
    }

    /// <summary>The doubt about a gauge that has stood still through a run.</summary>
    public Suspicion SuspectStillness(StillRun run, SensorReading reading)
    {
        bool isCeiling = reading.Height > scale.High && run.AtStart.Routed <= _present.Routed + RippleMetres;
        return new Suspicion(isCeiling ? DoubtKind.Pegged : DoubtKind.Frozen, run.First, reading, run.AtStart)
        {
            IsOfEqualReadings = run == Flat,
        };
    }

    /// <summary>Whether it stopped dead in a rise that would by now have taken it far higher.</summary>
    public bool HasMissedItsOwnRise(bool isStuck) =>
        isStuck && feed.Filter.MissedRise > MissedRiseMargin * scale.StuckMovement;

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _riseEachHour);
        SensorReading.Transfer(codec, ref _last);
        Staff.Transfer(codec);
        ReachSnapshot.Transfer(codec, ref _present);
        ReachSnapshot.TransferUnlessSame(codec, ref _lastTrusted, _present);
        codec.Transfer(ref _lastWitnessed);
        codec.Transfer(ref _hasWitness);
        Falls.Transfer(codec);
        Flat.Transfer(codec);
        Scatter.Transfer(codec);
    }
}
