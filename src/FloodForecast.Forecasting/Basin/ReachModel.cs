using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Basin;

/// <summary>What calibration found. It is a reach's first base state, and is saved as the model file.</summary>
/// <param name="From">The time of the first reading that it was calibrated on.</param>
/// <param name="Until">The time of the last. Nothing up to this time is learnt from again.</param>
/// <param name="Leads">The horizon that it learnt for, in steps.</param>
/// <param name="Method">The name of the routing method that was fitted.</param>
/// <param name="Downstream">The id of the gauge that it forecasts.</param>
/// <param name="Branches">One for each upstream gauge, in the reach's order.</param>
/// <param name="Range">The heights that the downstream gauge took in the record.</param>
internal sealed record ReachModel(
    Instant From,
    Instant Until,
    int StepMinutes,
    int Leads,
    string Method,
    string Downstream,
    IReadOnlyList<BranchModel> Branches,
    StageRange Range
)
{
    /// <summary>Stands in for the travel time where nothing travels to the gauge: a quarter of a tide.</summary>
    private static readonly Duration UsualResponse = Duration.FromHours(3);

    /// <summary>The ids of the rain gauges that it was fitted with, in the reach's order.</summary>
    public IReadOnlyList<string> Rain { get; init; } = [];

    /// <summary>The ids of the gauges below that it was fitted with, in the reach's order.</summary>
    public IReadOnlyList<string> Below { get; init; } = [];

    /// <summary>How rain raises the downstream gauge. Null if there is no rain gauge.</summary>
    public FittedRunoff? Runoff { get; init; }

    /// <summary>The tide at the downstream gauge. Null if it has none.</summary>
    public GaugeTide? Tide { get; init; }

    /// <summary>One for each of <see cref="Below"/>.</summary>
    public IReadOnlyList<BackwaterModel> Backwaters { get; init; } = [];

    /// <summary>The ids of the gauges that had discharge alone, whose heights here are equivalent stages.</summary>
    public IReadOnlyList<string> DischargeAlone { get; init; } = [];

    /// <summary>The ratings of the gauges that had a record of discharge, by the gauge's id.</summary>
    public IReadOnlyDictionary<string, FittedRating> Ratings { get; init; } = new Dictionary<string, FittedRating>();

    /// <summary>The quality limits that the record suggests, by the gauge's id.</summary>
    public IReadOnlyDictionary<string, GaugeLimits> Limits { get; init; } = new Dictionary<string, GaugeLimits>();

    /// <summary>The Kalman error model's constants. Null until they are fitted.</summary>
    public KalmanParameters? Kalman { get; init; }

    /// <summary>The boosted trees of each of the adaptive model's learners that they help, by its name.</summary>
    public IReadOnlyDictionary<string, BoostedTrees> Trees { get; init; } = new Dictionary<string, BoostedTrees>();

    /// <summary>What each error model and its band had learnt by <see cref="Until"/>, by the model's name.</summary>
    public IReadOnlyDictionary<string, SavedState> Learnt { get; init; } = new Dictionary<string, SavedState>();

    /// <summary>Whether a tide or a backwater comes up to the downstream gauge.</summary>
    internal bool FeelsWaterBelow => Tide is not null || Backwaters.Count > 0;

    /// <summary>
    /// How long an ordinary flood takes to come down the slowest branch or, with none, to follow rain.
    /// </summary>
    internal Duration TravelTime =>
        Branches.Count > 0 ? Branches.Max(branch => branch.ToChannel().TravelTime) : ResponseTime;

    private Duration ResponseTime => Runoff is null ? UsualResponse : Duration.FromHours(Runoff.ResponseHours);
}
