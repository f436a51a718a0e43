using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>What one gauge's recent readings say, once those that fail a test of quality are left out.</summary>
/// <param name="Passed">The good readings, in order of time.</param>
/// <param name="Unconfirmed">The readings after those, which jumped and await confirmation.</param>
internal sealed record GoodReadings(Reading[] Passed, Reading[] Unconfirmed, GaugeLimits Limits)
{
    /// <summary>
    /// A reading older than this is history, and raises nothing. It allows for a clock set to any wrong time zone.
    /// </summary>
    public static readonly Duration OldestCredible = Duration.FromDays(1);

    /// <summary>The patience is this many of the gauge's own intervals, so that one lost reading is forgiven.</summary>
    private const double PatienceInIntervals = 2.5;

    /// <summary>The gauge's interval is judged from this many of its newest readings.</summary>
    private const int ReadingsForInterval = 6;

    /// <summary>
    /// Two long intervals running, which this many readings make, show that a logger has slowed down.
    /// </summary>
    private const int ReadingsForSlowing = 3;

    public static readonly Duration LeastPatience = Duration.FromHours(1);
    private static readonly Duration LongestInterval = Duration.FromDays(1);

    /// <summary>The backup that they come from. Null if they are the gauge's own.</summary>
    public Gauge? Backup { get; init; }

    /// <summary>The time of the newest good reading, or null if there is none.</summary>
    public Instant? Newest => Passed.Length > 0 ? Passed[^1].Time : null;

    /// <summary>The last confirmed reading, however old it is.</summary>
    public PresentStage? Confirmed { get; } = PresentStage.Of(Passed);

    /// <summary>How far apart its readings have lately been. Zero with fewer than two.</summary>
    public Duration Interval { get; } = IntervalOf(Passed);

    /// <summary>How old the newest reading may be and still stand for the present.</summary>
    public Duration Patience => Duration.Max(Duration.Max(LeastPatience, Limits.Delay), Interval * PatienceInIntervals);

    /// <summary>The last time at which the newest reading still stands for the present.</summary>
    public Instant? FreshUntil => Newest + Patience;

    /// <summary>The newest reading that nothing has refuted, whether or not anything has confirmed it.</summary>
    public PresentStage? LastWord => Unconfirmed.Length == 0 ? Confirmed : PresentStage.Of([.. Passed, .. Unconfirmed]);

    /// <inheritdoc cref="ExpectedFlood.UnconfirmedRise"/>
    public double? UnconfirmedRise => LastWord?.Stage > Confirmed?.Stage ? LastWord!.Stage : null;

    /// <param name="recent">From <see cref="PresentStage.Recent"/>.</param>
    public static GoodReadings Among(Reading[] recent, GaugeLimits limits) =>
        Among(QualityFilter.Screen(recent, limits), limits);

    public static GoodReadings Among(FlaggedReading[] screened, GaugeLimits limits)
    {
        Reading[] passed = [.. screened.Where(one => one.Flag.IsUsable()).Select(one => one.Reading)];
        Reading[] held = [.. screened.Where(one => one.Flag == ReadingFlag.Unconfirmed).Select(one => one.Reading)];
        return new GoodReadings(passed, held, limits);
    }

    public bool IsFreshAt(Instant now) => now - Newest <= Patience;

    /// <summary>
    /// The best that is known of a gauge with no fresh reading, or null if that is history. Two readings that agreed
    /// on a rise count, since the third that they awaited may never come.
    /// </summary>
    public PresentStage? LateAt(Instant now)
    {
        bool twoAgreeOnRise = Unconfirmed.Length > 1 && Unconfirmed[^1].Value > Confirmed?.Stage;
        PresentStage? last = twoAgreeOnRise ? LastWord : Confirmed;
        return now - last?.Time <= OldestCredible ? last : null;
    }

    /// <summary>A logger that sends on change slows to its heartbeat as soon as the river is still.</summary>
    private static Duration IntervalOf(Reading[] passed)
    {
        if (passed is [.., { Form: RainForm.Tips }])
        {
            return RainFilter.HeartbeatOfTips;
        }

        Duration usual = passed[^Math.Min(passed.Length, ReadingsForInterval)..].UsualInterval();
        Duration latest = passed[^Math.Min(passed.Length, ReadingsForSlowing)..].UsualInterval();
        return Duration.Min(Duration.Max(usual, latest), LongestInterval);
    }
}
