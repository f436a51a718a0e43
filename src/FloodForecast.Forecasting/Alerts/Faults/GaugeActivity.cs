using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts.Faults;

/// <summary>How a gauge has been reporting. It is worked out afresh after a restart.</summary>
/// <param name="NewestGood">The time of its newest good reading, or null if none has been seen.</param>
/// <param name="Gap">The silence that is too long for its usual interval.</param>
/// <param name="LastFlag">The flag of its newest reading, good or not.</param>
internal sealed record GaugeActivity(Instant? NewestGood, Duration Gap, ReadingFlag LastFlag)
{
    /// <summary>What is known of a gauge before its readings have been looked at.</summary>
    public static readonly GaugeActivity Unknown = new(null, Reach.DefaultGap(Duration.Zero), ReadingFlag.Ok);

    /// <summary>Its last confirmed reading.</summary>
    public PresentStage? Confirmed { get; private init; }

    /// <inheritdoc cref="GoodReadings.LastWord"/>
    public PresentStage? LastWord { get; private init; }

    /// <summary>Null until it has sent a reading that nothing refutes.</summary>
    public Deliveries? Deliveries { get; private init; }

    /// <summary>The activity once the gauge's <see cref="PresentStage.Recent"/> readings have been taken in.</summary>
    public GaugeActivity After(Reading[] recent, GaugeLimits limits, Instant now)
    {
        FlaggedReading[] screened = QualityFilter.Screen(recent, limits);
        var good = GoodReadings.Among(screened, limits);
        ReadingFlag lastFlag = screened.Length > 0 ? screened[^1].Flag : ReadingFlag.Ok;
        PresentStage? lastWord = good.LastWord ?? LastWord;
        Duration interval = recent is [.., { Form: RainForm.Tips }] ? good.Interval : good.Passed.UsualInterval();
        return new GaugeActivity(good.Newest ?? NewestGood, Reach.DefaultGap(interval), lastFlag)
        {
            Confirmed = good.Confirmed ?? Confirmed,
            LastWord = lastWord,
            Deliveries = lastWord is null ? null : DeliveriesAfter(lastWord, good, now),
        };
    }

    /// <inheritdoc cref="Deliveries.SetBack"/>
    public GaugeActivity SetBack(Duration span) => this with { Deliveries = Deliveries?.SetBack(span) };

    /// <summary>The last time at which the gauge is not yet silent, if no good reading comes.</summary>
    /// <param name="started">When the daemon started. A gauge that has never reported is timed from then.</param>
    public Instant ReportingUntil(Gauge gauge, Instant started)
    {
        Duration usual = Duration.Max(Gap, gauge.Feed?.SilentAfter ?? Duration.Zero);
        return (NewestGood ?? started) + (gauge.SilentAfter ?? usual);
    }

    /// <summary>A staff reading does not show that the gauge's logger is working.</summary>
    private Deliveries DeliveriesAfter(PresentStage lastWord, GoodReadings good, Instant now)
    {
        bool isFromStaff = good is { Unconfirmed: [], Passed: [.., { IsManual: true }] };
        PresentStage? logged = isFromStaff ? PresentStage.Of(Array.FindAll(good.Passed, one => !one.IsManual)) : null;
        return Deliveries.After(Deliveries, logged ?? lastWord, good.Interval, now);
    }
}
