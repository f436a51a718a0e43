using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>When a flood must ring again although it has reached no higher level.</summary>
internal readonly record struct WorseNewsRule(LevelLadder Ladder, Evidence Evidence)
{
    /// <summary>A peak is materially higher once it has grown by this many times the policy's update height.</summary>
    public const int MateriallyHigher = 2;

    /// <summary>A river that has fallen makes a second wave once it comes back by this many.</summary>
    public const int SecondWave = 3;

    private AlertPolicy Policy => Ladder.Policy;

    /// <summary>Notes how low the flood has been, and whether it would have cleared if its gauge had allowed.</summary>
    /// <param name="heldRank">The highest rank that the evidence keeps open.</param>
    public Alert Follow(Alert alert, int heldRank)
    {
        Instant now = Evidence.Now;
        bool hasLapsed = alert.HasLapsed || now - alert.UnheldSince > Policy.ClearAfter;
        return alert with
        {
            HasLapsed = hasLapsed,
            UnheldSince = ShowsFlood(heldRank) ? null : alert.UnheldSince ?? now,
            Cover = alert.Cover is null ? null : Lowered(alert.Cover),
        };
    }

    /// <summary>Whether a flood has come since the alert's own went out of sight.</summary>
    public bool IsNewFlood(Alert alert, int raisedRank) => alert.HasLapsed && ShowsFlood(raisedRank);

    /// <summary>Whether the flood is worse than the one that was acknowledged or silenced.</summary>
    public bool OutgrowsCover(Alert alert)
    {
        if (alert.Cover is null)
        {
            return false;
        }

        return Policy.RisesByUpdates(alert.Cover.Height, Evidence.Height(), MateriallyHigher)
            || Policy.RisesByUpdates(alert.Cover.Trough, Evidence.BelievedHeight(), SecondWave);
    }

    /// <summary>
    /// A doubted reading, or a wide band alone, keeps an alert open but does not show a flood going on.
    /// </summary>
    private bool ShowsFlood(int rank) =>
        rank switch
        {
            LevelLadder.Calm => false,
            LevelLadder.RapidRise => Evidence.Doubt is null,
            _ => Evidence.IsSighted || Evidence.BelievedHeight() >= Ladder.LowStageOf(0),
        };

    /// <summary>A forecast that is missing for a while makes no trough.</summary>
    private Cover Lowered(Cover cover)
    {
        bool lacksForecast = Evidence.Upstream is not null && Evidence.Forecast is null;
        double? height = lacksForecast ? null : Evidence.BelievedHeight();
        return height < cover.Trough ? cover with { Trough = height.Value } : cover;
    }
}
