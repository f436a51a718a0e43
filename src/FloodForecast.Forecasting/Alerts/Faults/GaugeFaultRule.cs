using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts.Faults;

/// <summary>When a gauge is at fault, by its silence or by a doubt, and when that is urgent. It is pure.</summary>
/// <remarks>Its words must match the English phrase book's, by which they are translated.</remarks>
/// <param name="reaches">Every reach that reads the gauge.</param>
/// <param name="started">When the daemon started.</param>
internal sealed class GaugeFaultRule(Gauge gauge, IReadOnlyList<Reach> reaches, Instant started)
{
    /// <summary>A river that moves faster than this is not still, m an hour.</summary>
    private const double StillRate = 0.05;

    private readonly HighWater _highWater = new(gauge, reaches);

    /// <summary>The <see cref="Fault.Name"/> of the gauge's silence.</summary>
    public string SilenceName { get; } = SilenceNameOf(gauge);

    /// <summary>The <see cref="Fault.Name"/> of a doubt of it.</summary>
    public string DoubtName { get; } = $"sensor {gauge.Id}";

    /// <inheritdoc cref="HighWater.Dependants"/>
    public IEnumerable<string> Dependants => _highWater.Dependants;

    /// <inheritdoc cref="SilenceName"/>
    public static string SilenceNameOf(Gauge gauge) => $"gauge {gauge.Id}";

    /// <summary>The last time at which the gauge is not yet lost, if the water is high and nothing comes.</summary>
    public Instant? ExpectedBy(GaugeActivity activity)
    {
        bool isMoving = Math.Abs(activity.LastWord?.RiseEachHour ?? 0) > StillRate;
        Deliveries? deliveries = activity.Deliveries?.WithoutWaitFor(started);
        Instant? byRhythm = deliveries?.ExpectedBy(isMoving);
        if (byRhythm is null || gauge.Feed is null)
        {
            return byRhythm;
        }

        // An agency's batches keep no rhythm, and the first poll shows none.
        return Instant.Max(byRhythm.Value, deliveries!.Arrived + gauge.Feed.Delay);
    }

    /// <summary>The fault of a gauge that is silent now, or null if it is reporting.</summary>
    /// <param name="isInFlood">Whether any of the <see cref="Dependants"/> has an open flood alert.</param>
    public Fault? SilenceAt(GaugeActivity activity, bool isInFlood, Instant now)
    {
        bool isSilent = now > activity.ReportingUntil(gauge, started);
        Instant? expectedBy = ExpectedBy(activity);
        bool isLost = expectedBy is null ? isSilent : now > expectedBy;
        string? loss = isLost ? LossInHighWater(activity, isInFlood) : null;
        if (loss is null && !isSilent)
        {
            return null;
        }

        string text = loss ?? $"{Lack(activity)}, so {Consequence(activity)}";
        return new Fault(SilenceName, $"gauge_{gauge.Id}", WithBackup(text), gauge.Id)
        {
            IsInHighWater = loss is not null,
        };
    }

    /// <summary>The fault of a gauge that is doubted.</summary>
    /// <param name="isInFlood">Whether any of the <see cref="Dependants"/> has an open flood alert.</param>
    public Fault OfDoubt(GaugeDoubt doubt, GaugeActivity activity, bool isInFlood)
    {
        string advice = gauge.IsRain
            ? "Its rain is taken as unknown. Clear its funnel, unless the cause is snow."
            : "It clears no alert. Read the staff.";
        string text = $"Not believed since {doubt.Since.Iso()}: {Symptom(doubt.Kind)}. {advice}";
        bool isInHighWater = isInFlood || doubt.Kind == DoubtKind.Pegged || _highWater.IsHigh(activity.Confirmed);
        return new Fault(DoubtName, $"sensor_{gauge.Id}", WithBackup(text), gauge.Id) { IsInHighWater = isInHighWater };
    }

    private static string Symptom(DoubtKind kind) =>
        kind switch
        {
            DoubtKind.Collapsed => "it fell as no river does",
            DoubtKind.Pegged => "it has stopped at a ceiling",
            DoubtKind.Contradicted => "it reads far below the staff reading",
            DoubtKind.Frozen => "it stays still while the river moves",
            DoubtKind.Blocked => "it catches no rain while its neighbours or the river show some",
            DoubtKind.Shifted => "its zero seems to have moved",
            _ => "it disagrees with its neighbours",
        };

    private static string Lack(GaugeActivity activity)
    {
        string since = activity.NewestGood is null ? "yet" : $"since {activity.NewestGood.Value.Iso()}";
        ReadingFlag flag = activity.LastFlag;
        return flag.IsUsable() ? $"No reading {since}" : $"No good reading {since} ({flag.Name()})";
    }

    private string Consequence(GaugeActivity activity)
    {
        if (!gauge.IsRain)
        {
            return "a flood there could go unseen.";
        }

        string hint =
            activity.LastFlag == ReadingFlag.Stuck ? " If it sends running totals, say 'reports: totals'." : "";
        return $"rain there could go unseen.{hint}";
    }

    private string WithBackup(string text) =>
        gauge.Backup is null ? text : $"{text} Its backup, {gauge.Backup.Name}, takes over if that is sound.";

    /// <summary>Null if the water was low and quiet. Readings that were never confirmed count.</summary>
    private string? LossInHighWater(GaugeActivity activity, bool isInFlood)
    {
        PresentStage? last = activity.LastWord;
        bool wasRising = _highWater.IsRising(last) || _highWater.IsRising(activity.Confirmed);
        bool wasHigh = _highWater.IsHigh(last) || _highWater.IsHigh(activity.Confirmed);
        if (!wasRising && !wasHigh && !isInFlood)
        {
            return null;
        }

        if (last is null || gauge.IsRain)
        {
            return $"{Lack(activity)}, and the river is in flood.";
        }

        string unconfirmed = last.Time > activity.NewestGood ? ", unconfirmed" : "";
        string lastRead = $"Last read {gauge.Units.Height(last.Stage)} at {last.Time.Iso()}{unconfirmed}.";
        if (!wasRising && !wasHigh)
        {
            // Its own water was low, as the sea's may be under a river in flood.
            return $"Lost during a flood alert for {PlacesAlerted(last.Time)}. {lastRead}";
        }

        string when = wasRising ? "while rising" : "in high water";
        return $"Lost {when}. {lastRead} A flood there could go unseen.";
    }

    /// <summary>The names of the <see cref="Dependants"/> that can have a flood alert.</summary>
    private string PlacesAlerted(Instant time)
    {
        IEnumerable<Gauge> places = reaches.Select(reach => reach.Downstream);
        bool hasOwnAlerts = gauge.Levels.At(time) is not [] || gauge.Alerts.RiseEachHour is not null;
        if (hasOwnAlerts || reaches.Count == 0)
        {
            places = places.Append(gauge);
        }

        return string.Join(" or ", places.Select(place => place.Name).Distinct());
    }
}
