using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// A gauge that collapses under an open alert is doubted until its readings, a staff reading or its neighbours show
/// that the fall was real.
/// </summary>
internal static class CollapseRule
{
    /// <summary>A sensor is out of the water if it reads this far below low water, m.</summary>
    private const double DryMargin = 0.5;

    /// <summary>A renamed gauge's readings are compared with its last under the old id for this long.</summary>
    private static readonly Duration RenameSpan = Duration.FromHours(3);

    /// <summary>The alert with the collapse that now stands, if any does.</summary>
    /// <param name="lowStage">Below this the river holds no alert, m.</param>
    public static Alert Follow(Alert open, Evidence evidence, double lowStage)
    {
        Collapse? collapse = Collapse.After(
            open.Collapse,
            ReadingsOf(open, evidence),
            evidence.Limits,
            lowStage,
            evidence.Tide
        );
        if (
            collapse is not null
            && IsForNeighboursToJudge(collapse, open)
            && NeighboursBearOut(collapse, open.Gauge!, evidence)
        )
        {
            collapse = null;
        }

        return collapse == open.Collapse ? open : open with { Collapse = collapse };
    }

    /// <summary>The doubt that an alert has of its own gauge, or null if it has none.</summary>
    public static GaugeDoubt? DoubtOf(Alert? open)
    {
        if (open?.Collapse is not { } collapse)
        {
            return null;
        }

        DoubtKind kind = collapse.IsFromStaff ? DoubtKind.Contradicted : DoubtKind.Collapsed;
        return new GaugeDoubt(open.Gauge!, kind, collapse.Time);
    }

    /// <summary>If a new id has no history, the last reading under the old one stands before its first.</summary>
    private static Reading[] ReadingsOf(Alert open, Evidence evidence)
    {
        if (open.BeforeRename is not { } old || evidence.Readings.Length == 0)
        {
            return evidence.Readings;
        }

        Duration gap = evidence.Readings[0].Time - old.Time;
        bool leadsIn = gap > Duration.Zero && gap <= RenameSpan;
        return leadsIn ? [new Reading(old.Time, old.Stage), .. evidence.Readings] : evidence.Readings;
    }

    /// <summary>A staff reading outranks them, and no reach saw what the gauge did under a former id.</summary>
    private static bool IsForNeighboursToJudge(Collapse collapse, Alert open)
    {
        bool sankUnderOldId = collapse.Before <= open.BeforeRename?.Time && collapse.LeavesLittle();
        return !sankUnderOldId && !collapse.IsUpheldByStaff();
    }

    /// <summary>That a reach has no doubt is not enough while a flood is still coming down it.</summary>
    private static bool NeighboursBearOut(Collapse collapse, string gauge, Evidence evidence)
    {
        bool isVouchedFromAbove = evidence.Upstream?.Vouches(collapse.Time) == true;
        bool isVouchedFromBelow = evidence.Reaches.Any(reach => reach.Vouches(gauge, collapse.Time));
        return (isVouchedFromAbove || isVouchedFromBelow)
            && evidence.Upstream?.StandsHigh() != true
            && !ReadsDry(evidence);
    }

    /// <summary>No neighbour can bear out a reading far below all that calibration saw.</summary>
    private static bool ReadsDry(Evidence evidence)
    {
        if (evidence is not { Last: { } last, Upstream.Reach.Reach: { Model: not null } reach })
        {
            return false;
        }

        double height = last.Stage + reach.HeightOfZero(reach.Downstream, last.Time);
        return height < reach.Range.Lowest - DryMargin;
    }
}
