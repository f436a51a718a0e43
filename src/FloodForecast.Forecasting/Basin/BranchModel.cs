using System.Runtime.CompilerServices;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// The equivalent channel that calibration fits from one upstream gauge to the downstream one. Every stage here is the
/// upstream gauge's, in metres.
/// </summary>
/// <param name="Gauge">The upstream gauge's id.</param>
/// <param name="Bed">The stage at which the equivalent channel is dry.</param>
/// <param name="TypicalStage">The stage of an ordinary flood, where a linear method takes its parameters.</param>
/// <param name="TravelHours">How long a wave takes to pass the reach, L/c.</param>
/// <param name="Diffusion">How much a wave flattens: the diffusion length over the reach's length, l/L.</param>
/// <param name="Downstream">What a routed stage adds to the downstream height, m, over the calibrated range.</param>
internal sealed record BranchModel(
    string Gauge,
    double Bed,
    double TypicalStage,
    int SubReaches,
    Curve TravelHours,
    Curve Diffusion,
    Curve Downstream
)
{
    /// <summary>In metres. The curves hold only ratios to the length, so any length serves.</summary>
    private const double Length = 10_000;

    /// <summary>The channel is tabulated to this many times the greatest depth that it was calibrated on.</summary>
    private const double DepthMargin = 4;

    // The cache is outside the record, because a field would be carried into altered copies of it.
    private static readonly ConditionalWeakTable<BranchModel, ChannelReach> Channels = [];

    /// <summary>Null unless the tide reaches the upstream gauge. Its stages here are then less that tide.</summary>
    public GaugeTide? Tide { get; init; }

    /// <summary>The channel for a router to run on. It is tabulated once for each model.</summary>
    public ChannelReach ToChannel() => Channels.GetValue(this, model => model.Tabulate());

    private ChannelReach Tabulate()
    {
        Channel channel = Channel.FromWaveCurves(
            celerity: depth => Length / (NodaConstants.SecondsPerHour * TravelHours.Clamped(depth + Bed)),
            diffusionLength: depth => Length * Diffusion.Clamped(depth + Bed),
            typicalDepth: TypicalStage - Bed,
            greatestDepth: DepthMargin * (Downstream.Stages[^1] - Bed)
        );
        return new ChannelReach(channel, Length, SubReaches);
    }
}
