using System.Text.Json.Serialization;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>What a gauge's flood is expected to do: the figures that a notice gives. It is stored as JSON.</summary>
/// <param name="LevelStage">The alert's level, m above the gauge's zero. Null for a rapid rise.</param>
/// <param name="Crossing">When the forecast reaches the level. Null if it does not, or the river already has.</param>
/// <param name="Probability">The chance that the river reaches the level, from 0 to 1.</param>
/// <param name="Present">Null if the gauge has no credible reading.</param>
/// <param name="Peak">Null if there is no fresh forecast.</param>
internal sealed record ExpectedFlood(
    double? LevelStage,
    Instant? Crossing,
    double Probability,
    PresentStage? Present,
    Peak? Peak
)
{
    /// <summary>Why the forecast is degraded. Empty if it is not.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    /// <summary>Whether its stages stand in for discharges. It is kept here since its gauge may be removed.</summary>
    public bool HasDischargeAlone { get; init; }

    public bool IsAboveCalibratedRange { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RainAssumption Rain { get; init; }

    /// <summary>A later and higher stage than <see cref="Present"/>, which awaits the next reading, m.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? UnconfirmedRise { get; init; }

    /// <summary>Whether a reading that came after the forecast is higher than any point of it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasOutrunForecast { get; init; }

    /// <summary>Whether <see cref="Present"/> is too old to stand for the present.</summary>
    public bool IsLate { get; init; }

    /// <summary>Why <see cref="Present"/> is not believed, or null if it is.</summary>
    public DoubtKind? Doubt { get; init; }

    /// <summary>Whether the gauge is lost or doubted, and the forecast starts at or above the level.</summary>
    public bool MayBeReached { get; init; }

    /// <summary>Whether the alert cannot clear, because its gauge is silent, doubted or gone.</summary>
    public bool LacksData { get; init; }

    /// <summary>Whether these are the figures of an earlier notice, for want of any newer.</summary>
    public bool IsOutdated { get; init; }

    /// <summary>Whether the gauge has left the configuration, so that these figures are the last.</summary>
    public bool IsUnwatched { get; init; }

    /// <summary>The highest that the river is or is expected to be, m. With neither known, it is the level.</summary>
    internal double? Height => new[] { Present?.Stage, Peak?.Stage }.Max() ?? LevelStage;

    /// <summary>Whether the river already stands at or above the level.</summary>
    internal bool IsReached => Present?.Stage >= LevelStage;
}
