using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// Raises, changes and clears one gauge's flood alert, as a pure function of the alert and the evidence.
/// </summary>
internal sealed class FloodRule
{
    private readonly Gauge _gauge;
    private readonly Evidence _evidence;
    private readonly LevelLadder _ladder;

    private FloodRule(Gauge gauge, Evidence evidence, LevelLadder ladder)
    {
        _gauge = gauge;
        _evidence = evidence;
        _ladder = ladder;
    }

    private Instant Now => _evidence.Now;

    private AlertPolicy Policy => _gauge.Alerts;

    /// <summary>What becomes of a gauge's alert now. Null if there is none and none is called for.</summary>
    /// <param name="lastNotice">Gives the last notice of the gauge's last alert. It is asked only to raise one.</param>
    public static AlertChange? Review(Gauge gauge, Alert? open, Evidence evidence, Func<Notice?>? lastNotice = null)
    {
        var ladder = LevelLadder.For(gauge, open, evidence.Now);
        if (open is null)
        {
            return RaiseIfCalledFor(gauge, evidence, ladder, lastNotice);
        }

        Alert checkedAlert = CollapseRule.Follow(open, evidence, ladder.LowStageOf(0));
        var rule = new FloodRule(gauge, evidence.Doubting(CollapseRule.DoubtOf(checkedAlert)), ladder);
        return rule.Follow(checkedAlert);
    }

    /// <summary>An open alert with today's figures, or those of its last notice if nothing is known today.</summary>
    public static Alert AsItStands(Gauge gauge, Alert open, Evidence evidence)
    {
        if (evidence.Height() is null && open.ExpectedFlood is { } told)
        {
            return open with { ExpectedFlood = told with { IsOutdated = true, IsLate = true, LacksData = true } };
        }

        var ladder = LevelLadder.For(gauge, open, evidence.Now);
        var rule = new FloodRule(gauge, evidence.Doubting(CollapseRule.DoubtOf(open)), ladder);
        return open with { ExpectedFlood = rule.FiguresFor(open, ladder.RankOf(open)) };
    }

    private static AlertChange? RaiseIfCalledFor(
        Gauge gauge,
        Evidence evidence,
        LevelLadder ladder,
        Func<Notice?>? lastNotice
    )
    {
        if (ladder.RankRaisedBy(evidence) == LevelLadder.Calm)
        {
            return null;
        }

        int rank = ladder.RankRaisedBy(ClosingRule.NewSince(lastNotice?.Invoke(), evidence, gauge.Alerts));
        return rank == LevelLadder.Calm ? null : new FloodRule(gauge, evidence, ladder).Raise(rank);
    }

    private static Alert WithoutCalm(Alert alert) => alert with { BelowLevel = null, BelowAll = null };

    private AlertChange Raise(int rank)
    {
        var alert = new Alert(AlertLife.NewId(_gauge.Id, Now), _gauge.Id, _ladder.NameOf(rank), Now);
        return Change(Described(Heard(alert), rank), AlertEvent.Raised);
    }

    private AlertChange Follow(Alert open)
    {
        int rank = _ladder.RankOf(open);
        int raisedRank = _ladder.RankRaisedBy(_evidence);
        int heldRank = _ladder.RankHeldBy(_evidence);
        var worseNews = new WorseNewsRule(_ladder, _evidence);
        Alert alert = worseNews.Follow(Heard(open), heldRank);

        if (raisedRank > rank || worseNews.IsNewFlood(alert, raisedRank))
        {
            // Only a trusted gauge can show that a new flood is lower than the last.
            int newRank = _evidence.IsSighted ? raisedRank : Math.Max(rank, raisedRank);
            return Escalate(alert with { HasCrossed = false }, newRank);
        }

        if (raisedRank == rank && worseNews.OutgrowsCover(alert))
        {
            return Escalate(alert, rank);
        }

        return heldRank >= rank ? Hold(WithoutCalm(alert), rank) : Subside(alert, open.ReadUntil, rank, heldRank);
    }

    /// <summary>Notes how far the gauge has been read, and when its last reading came.</summary>
    private Alert Heard(Alert alert)
    {
        Instant? newest = _evidence.Last?.Time;
        bool isNews = newest is not null && newest != alert.ReadUntil;
        Alert marked = alert with { Marks = GaugeMarks.Of(_gauge) };
        return isNews ? marked with { ReadUntil = newest, LastStage = _evidence.Last!.Stage, LastHeard = Now } : marked;
    }

    private AlertChange Escalate(Alert open, int rank)
    {
        Alert afresh = WithoutCalm(open).Escalating(Now) with { HasLapsed = false, Cover = null };
        return Change(Described(afresh, rank), AlertEvent.Escalated);
    }

    /// <summary>The alert's level still holds.</summary>
    private AlertChange Hold(Alert alert, int rank) =>
        TellIfCrossed(alert, rank)
        ?? RemindIfDue(alert, rank)
        ?? UpdateIfUnsighted(alert, rank)
        ?? UpdateIfMoved(alert, rank)
        ?? Change(alert, happened: null);

    /// <summary>
    /// The alert's level no longer holds. It is lowered or cleared once that has been so for long enough.
    /// </summary>
    /// <param name="readUntil">How far the gauge had been read before this review.</param>
    private AlertChange Subside(Alert open, Instant? readUntil, int rank, int heldRank)
    {
        if (_evidence.Doubt is not null || _evidence.Last is null)
        {
            return AwaitData(WithoutCalm(open), rank);
        }

        if (LacksData(open))
        {
            return AwaitData(open, rank);
        }

        bool isBelowAll = heldRank == LevelLadder.Calm;
        Alert alert = open with
        {
            BelowLevel = Calm.After(open.BelowLevel, _evidence, readUntil, _ladder.LowStageOf(rank)),
            BelowAll = isBelowAll ? Calm.After(open.BelowAll, _evidence, readUntil, _ladder.LowStageOf(0)) : null,
        };
        if (HasNowLasted(alert.BelowAll, open.BelowAll))
        {
            return Change(Described(WithoutCalm(open), rank), AlertEvent.Cleared);
        }

        if (!isBelowAll && HasNowLasted(alert.BelowLevel, open.BelowLevel) && !IsHeldFromUpstream(rank))
        {
            return Change(Described(WithoutCalm(open) with { HasCrossed = false }, heldRank), AlertEvent.Updated);
        }

        return Change(alert, happened: null);
    }

    /// <summary>Only a reading can end an alert, and never the mere passing of time.</summary>
    private bool HasNowLasted(Calm? calm, Calm? before) =>
        calm is not null
        && calm != before
        && calm.HasLasted(Policy.ClearAfter, _evidence)
        && !_evidence.IsStillUnderFlood
        && _evidence.Upstream?.MayHideRunoffAt(Now, neededUntil: calm.Since + Policy.ClearAfter) != true;

    /// <summary>
    /// A sensor that has slipped or is pegged may read a level too low, so lowering waits for the wave to pass.
    /// </summary>
    private bool IsHeldFromUpstream(int rank) =>
        _ladder.LevelAt(rank) is { } level && _evidence.Upstream?.ShowsWaveReaching(level.Stage, Now) == true;

    /// <summary>Missing data is no sign of calm, so the reminders go on.</summary>
    private AlertChange AwaitData(Alert alert, int rank) =>
        RemindIfDue(alert, rank) ?? UpdateIfUnsighted(alert, rank) ?? Change(alert, happened: null);

    /// <summary>A gauge whose readings are late, but keep coming, lacks nothing.</summary>
    private bool LacksData(Alert alert)
    {
        bool keepsReporting = _evidence.Late is not null && Now - alert.LastHeard <= _evidence.Patience;
        return _evidence.Doubt is not null || (_evidence.Present is null && !keepsReporting);
    }

    private AlertChange? TellIfCrossed(Alert alert, int rank)
    {
        bool isAwaited = !alert.HasCrossed && alert.ExpectedFlood?.IsReached == false;
        bool isReached = _evidence.Last?.Stage >= _ladder.LevelAt(rank)?.Stage;
        return isAwaited && isReached ? Change(Described(alert, rank), AlertEvent.Crossed) : null;
    }

    private AlertChange? RemindIfDue(Alert alert, int rank)
    {
        Alert? reminded = ReminderRule.Remind(alert, Policy, Now);
        return reminded is null ? null : Change(Described(reminded, rank), AlertEvent.Reminder);
    }

    /// <summary>Says that the alert cannot clear, or that its gauge is doubted, unless the last notice did.</summary>
    private AlertChange? UpdateIfUnsighted(Alert alert, int rank)
    {
        bool isNewLack = _evidence.Last is not null && LacksData(alert) && alert.ExpectedFlood?.LacksData != true;
        bool isNewDoubt = _evidence.Doubt is not null && alert.ExpectedFlood?.Doubt is null;
        return isNewLack || isNewDoubt ? Change(Described(alert, rank), AlertEvent.Updated) : null;
    }

    private AlertChange? UpdateIfMoved(Alert alert, int rank)
    {
        var updates = new UpdateRule(Policy);
        Duration waited = AlertLife.Since(alert.LastNotice, Now);
        if (alert.ExpectedFlood is null || waited < updates.ShortWait)
        {
            return null;
        }

        bool isRenamed = _ladder.NameOf(rank) != alert.Level;
        bool hasMoved = isRenamed || updates.IsWorthTelling(alert.ExpectedFlood, FiguresFor(alert, rank), waited);
        return hasMoved ? Change(Described(alert, rank), AlertEvent.Updated) : null;
    }

    /// <summary>The alert at a rank, with the present figures for its notice.</summary>
    private Alert Described(Alert alert, int rank)
    {
        string level = _ladder.NameOf(rank);
        ExpectedFlood figures = FiguresFor(alert, rank);
        return alert with
        {
            Level = level,
            Levels = [.. alert.Levels.Union([level])],
            ExpectedFlood = figures,
            HasCrossed = alert.HasCrossed || figures.IsReached,
        };
    }

    private ExpectedFlood FiguresFor(Alert alert, int rank)
    {
        Level? level = _ladder.LevelAt(rank);
        return _evidence.ExpectedFloodAt(level, Policy.ThresholdOf(level).Near) with { LacksData = LacksData(alert) };
    }

    private AlertChange Change(Alert alert, AlertEvent? happened) => new(_gauge.Id, alert, happened);
}
