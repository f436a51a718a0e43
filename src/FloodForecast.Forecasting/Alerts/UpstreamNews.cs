using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>Until when the gauges that drive a forecast have been heard and believed.</summary>
/// <param name="AllUntil">The time to which every one of them has. The start of time if one never was.</param>
/// <param name="AnyUntil">The time to which the best of them has.</param>
/// <param name="Inputs">The readings of each of <see cref="Reach.Drivers"/>.</param>
internal sealed record UpstreamNews(ReachForecast Reach, Instant AllUntil, Instant AnyUntil, GoodReadings[] Inputs)
{
    /// <summary>
    /// A gauge whose recent readings span this much is on a wave, and is neither stuck nor steady, m.
    /// </summary>
    private const double LeastWave = 0.3;

    /// <summary>This is enough, m, if the gauge below makes under a <see cref="StillShare"/> of it.</summary>
    private const double LeastWaveOverStillGauge = 0.1;

    private const double StillShare = 0.1;

    /// <summary>The time to which the best rain gauge has been heard and believed. Null if there is none.</summary>
    private Instant? RainUntil { get; init; }

    /// <param name="inputs">The readings of each of <see cref="Reach.Drivers"/>.</param>
    public static UpstreamNews Of(ReachForecast reach, GoodReadings[] inputs)
    {
        Instant all = Instant.MaxValue;
        Instant any = Instant.MinValue;
        Instant? rain = null;
        foreach ((Gauge gauge, GoodReadings readings) in reach.Reach.Drivers.Zip(inputs))
        {
            Instant until = reach.DoubtOf((readings.Backup ?? gauge).Id)?.Since ?? readings.Newest ?? Instant.MinValue;
            any = Instant.Max(any, until);
            if (gauge.IsRain)
            {
                rain = Instant.Max(rain ?? until, until);
            }
            else
            {
                all = Instant.Min(all, until);
            }
        }

        // Rain gauges stand in for each other, so the best of them counts as one gauge.
        all = Instant.Min(all, rain ?? Instant.MaxValue);

        return new UpstreamNews(reach, all, any, inputs) { RainUntil = rain };
    }

    /// <summary>
    /// Whether every rain gauge is lost, and so lately that the storm which they last saw may still bring its flood.
    /// </summary>
    /// <param name="neededUntil">Rain known to this time is enough, so a late logger is not lost.</param>
    public bool MayHideRunoffAt(Instant time, Instant neededUntil)
    {
        if (RainUntil >= neededUntil)
        {
            return false;
        }

        bool IsSound(Gauge gauge, GoodReadings readings) => readings.IsFreshAt(time) && Reach.DoubtOf(gauge.Id) is null;
        bool isMeasured = Reach
            .Reach.Drivers.Zip(Inputs)
            .Any(one => one.First.IsRain && IsSound(one.First, one.Second));
        return !isMeasured && time - RainUntil <= Duration.Max(Reach.TimeToPass, Reach.Reach.Horizon);
    }

    /// <summary>Whether any of them was last read high enough to flood the gauge below.</summary>
    public bool StandsHigh() =>
        Reach
            .Reach.Upstream.Zip(Inputs)
            .Any(one => new HighWater(one.First, [Reach.Reach]).IsHigh(one.Second.Confirmed));

    /// <summary>Whether every one has reported since a time, however late, and the reach has found no fault.</summary>
    public bool Vouches(Instant happened) => AllUntil > happened && Reach.HasFoundNoFaultSince(happened);

    /// <summary>Whether a flood is passing any of them that should be moving the gauge below at a time.</summary>
    /// <param name="below">That gauge's recent readings. The stiller they are, the smaller a wave counts.</param>
    public bool ShowsFloodPassingAt(Instant time, Reading[] below)
    {
        double movedBelow = RangeOf(below.Between(time - Reach.TimeToPass, Instant.MaxValue));
        double leastWave = Math.Clamp(movedBelow / StillShare, LeastWaveOverStillGauge, LeastWave);
        return CrestsPassingAt(time, leastWave).Any(one => one.Water.IsHigh(one.Crest));
    }

    /// <summary>Whether a wave that is passing at a time could hold the gauge below at a stage.</summary>
    public bool ShowsWaveReaching(double stage, Instant time) =>
        CrestsPassingAt(time, LeastWave)
            .Any(one => one.Water.SteadyStageBelow(Reach.Reach, one.Crest.Time, one.Crest.Stage) >= stage);

    /// <summary>Whether all the water that was ever seen upstream has passed by a time, with no word of more.</summary>
    public bool IsSpentAt(Instant time)
    {
        if (Inputs.Length == 0)
        {
            // It is forecast from its own tide, which needs no word from elsewhere.
            return false;
        }

        Duration silence = time - AnyUntil;
        if (silence <= Reach.Reach.Horizon || silence <= Reach.TimeToPass)
        {
            return false;
        }

        bool isScheduled = Reach.Reach.Upstream.Any(gauge => gauge.ScheduleTopic is not null);
        return !isScheduled && Reach.Reach.Feeders.Count == 0;
    }

    private static double RangeOf(Reading[] readings) =>
        readings.Length == 0 ? 0 : readings.Max(reading => reading.Value) - readings.Min(reading => reading.Value);

    /// <summary>The highest reading of each gauge that is on a wave, of those whose water has yet to pass.</summary>
    private IEnumerable<(HighWater Water, PresentStage Crest)> CrestsPassingAt(Instant time, double leastWave)
    {
        foreach ((Gauge gauge, GoodReadings good) in Reach.Reach.Upstream.Zip(Inputs))
        {
            Reading[] passing = good.Passed.Between(time - Reach.TimeToPass, Instant.MaxValue);
            if (RangeOf(passing) > leastWave)
            {
                Reading highest = passing.MaxBy(reading => reading.Value);
                var crest = new PresentStage(highest.Time, highest.Value, RiseEachHour: null);
                yield return (new HighWater(gauge, [Reach.Reach]), crest);
            }
        }
    }
}
