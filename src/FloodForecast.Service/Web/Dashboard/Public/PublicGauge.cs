using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>One gauge at a glance, for a resident. It holds only finished text, and no alert.</summary>
/// <param name="Link">Relative to the public overview.</param>
/// <param name="Stage">Null if the river's stage is not known.</param>
/// <param name="Caution">Says what is stale, doubted or missing. Null if nothing is.</param>
/// <param name="Impact">What floods at the level that is reached or warned of, if the agency has said.</param>
/// <param name="Action">What to do then, likewise.</param>
internal sealed record PublicGauge(
    string Name,
    string Link,
    PublicState State,
    string? Stage,
    string TrendAndAge,
    string? Caution,
    IReadOnlyList<string> Outlook,
    string? Impact,
    string? Action
)
{
    /// <summary>A rain gauge has no level, and a backup sensor shows as the gauge that it stands in for.</summary>
    public static bool IsShown(Gauge gauge, SiteSettings settings) =>
        !gauge.IsRain && !settings.BackedUpBy(gauge.Id).Any();

    public static PublicGauge Of(GaugeStatus status, SiteSettings settings, PublicFrame frame)
    {
        var words = new PublicWords(status, frame);
        Level? reached = words.Reached;
        Level? alerted = status.Levels.FirstOrDefault(level => level.Name == status.Alert?.Level);

        // The river may stand at a level that has no alert, as after an operator has closed one.
        bool isAtWorstLevel = reached is not null && !(alerted?.Stage > reached.Stage);
        Level? worst = isAtWorstLevel ? reached : alerted;

        return new PublicGauge(
            status.Gauge.Name,
            GaugeCard.LinkTo(status.Gauge),
            isAtWorstLevel ? PublicState.Reached(reached!, settings) : PublicState.ByAlert(status, words, settings),
            Stage: words.Present is null ? null : words.Height(words.Present.Stage),
            words.TrendAndAge(),
            words.Caution(),
            [.. words.Outlook()],
            Impact: worst?.Impact is { } impact
                ? frame.Phrases.Say("public.impact", ("height", words.Height(worst.Stage)), ("impact", impact))
                : null,
            Action: PublicWords.Action(worst, frame.Phrases)
        );
    }
}
