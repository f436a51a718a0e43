using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;
using static FloodForecast.Forecasting.Trust.GaugeWatch;

namespace FloodForecast.Forecasting.Trust;

/// <summary>What has been seen of the town against its routing, beyond what is kept of any gauge.</summary>
internal sealed class TownWatch(Reach reach, GaugeWatch watch, TownRouting routing)
{
    // These are in travel times.
    private const double UsualErrorMemory = 12;
    private const double PaceMemory = 10;

    private readonly double _stepInTravelTimes = reach.Step.TotalHours / watch.TravelHours;
    private SensorReading _abandoned = SensorReading.None;
    private double _fastestRise;
    private double _pace;
    private double _usualError;
    private long _stepsMeasured;
    private bool _hasMoved;
    private long _outrunSince = GaugeFeed.Never;

    /// <summary>Its run of readings that stay within their noise, or a sliver of the routed rise.</summary>
    public StillRun Still { get; } = new();

    public Slide Slide { get; } = new(watch.Scale);

    /// <summary>
    /// By how much the town usually stands above the routing, m. A sensor that has never moved may have been dead from
    /// the start, so it is not taken to show that the routing is too high.
    /// </summary>
    public double UsualError => _hasMoved ? _usualError : Math.Max(0, _usualError);

    /// <summary>What the town should read with no local flood, m.</summary>
    public double Routed => watch.Present.ByUpstream + UsualError;

    /// <summary>What stood above the usual error when the gauge was last believed, as after local rain, m.</summary>
    public double LocalFlood => Math.Max(0, watch.LastTrusted.Unexplained - UsualError);

    /// <summary>The most that the town has lately moved in a travel time, m.</summary>
    public double Pace => _pace;

    /// <summary>The fastest that the town has lately risen, m an hour.</summary>
    public double FastestRise => _fastestRise;

    /// <summary>A fall since the last believed reading that a silence left unconfirmed, m. Else zero.</summary>
    public double AbandonedFall => _abandoned.Time > watch.Falls.Reference.Time ? watch.Falls.FallTo(_abandoned) : 0;

    /// <summary>The time since which the routing has been far above a gauge that stands still.</summary>
    public long OutrunSince => _outrunSince;

    /// <summary>How far the routing has risen past a gauge that stands still, m.</summary>
    /// <remarks>A routing that only catches up with a wave that came early has passed nothing.</remarks>
    public double MissedRise => Math.Min(RoutedRiseIn(Still), Routed - Still.First.Height);

    /// <summary>In metres.</summary>
    public double RoutedRiseIn(StillRun run) =>
        routing.IsWitness ? watch.Present.ByUpstream - run.AtStart.ByUpstream : 0;

    /// <param name="time">Of a reading that the quality tests have yet to see, in milliseconds since 1970.</param>
    public void NoteAnyAbandonedJump(long time)
    {
        if (watch.Feed.AbandonedJumpAt(time) is not null)
        {
            _abandoned = SensorReading.Of(watch.Feed.Filter.Held!.Value);
        }
    }

    public void Note(SensorReading reading)
    {
        _fastestRise = Math.Max(_fastestRise, watch.Falls.RiseEachHour);
        double missed = Math.Max(watch.Scale.LargeChange, RoutedRiseIn(Still));
        double noise = Math.Max(RippleMetres, Math.Min(watch.Scatter.Extent, missed));
        double tolerance = Math.Max(noise, StillShare * missed);
        _hasMoved |= Still.First.Exists && reading.DistanceTo(Still.First) > tolerance;
        Still.Add(reading, tolerance);
        Slide.Add(reading, watch.LastTrusted);
    }

    /// <param name="time">Of the step, in milliseconds since 1970.</param>
    public void Follow(ReachHistory history, long time)
    {
        FollowStillness();
        FollowOutrunning(time);
        _fastestRise *= Math.Exp(-reach.Step.TotalHours / FallWatch.HabitHours);
        double change = routing.ChangeInTravelTime(history, time, watch.Feed.Tide);
        _pace = Math.Max(change, _pace * Math.Exp(-_stepInTravelTimes / PaceMemory));
    }

    public void LearnUsualError()
    {
        _stepsMeasured++;
        double rate = Math.Max(1.0 / _stepsMeasured, _stepInTravelTimes / UsualErrorMemory);

        // A local flood is no usual error, however high and long it is.
        double unexplained = watch.Present.Unexplained;
        bool isUnknown = _stepsMeasured == 1 && reach.Model is null;
        double highest = isUnknown ? unexplained : _usualError + watch.Scale.LargeChange;
        _usualError = double.Lerp(_usualError, Math.Min(unexplained, highest), Math.Min(1, rate));
    }

    public void RestartRuns()
    {
        Still.Restart();
        Slide.Restart();
    }

    public void Transfer(StateCodec codec)
    {
        Still.Transfer(codec);
        Slide.Transfer(codec);
        SensorReading.Transfer(codec, ref _abandoned);
        codec.Transfer(ref _fastestRise);
        codec.Transfer(ref _pace);
        codec.Transfer(ref _usualError);
        codec.Transfer(ref _stepsMeasured);
        codec.Transfer(ref _hasMoved);
        codec.Transfer(ref _outrunSince);
    }

    /// <summary>A missed rise is measured from the routing's lowest, so a run begins again as that falls.</summary>
    private void FollowStillness()
    {
        Still.Follow(watch.Present);
        if (RoutedRiseIn(Still) < -RippleMetres)
        {
            Still.Restart();
        }
    }

    private void FollowOutrunning(long time)
    {
        if (MissedRise <= watch.Scale.LargeChange)
        {
            _outrunSince = GaugeFeed.Never;
        }
        else if (_outrunSince == GaugeFeed.Never)
        {
            _outrunSince = time;
        }
    }
}
