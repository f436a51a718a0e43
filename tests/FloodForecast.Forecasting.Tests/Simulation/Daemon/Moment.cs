using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation.Daemon;

/// <summary>How a running daemon stood after one tick.</summary>
/// <param name="Hours">The true time, whatever the daemon's clock says.</param>
/// <param name="Flood">The town's open alert.</param>
/// <param name="Issued">The forecasts of this tick.</param>
/// <param name="Sent">The notices of this tick that reached people.</param>
/// <param name="Newest">The time of each gauge's newest reading, in the order of <see cref="World.Sites"/>.</param>
internal sealed record Moment(
    double Hours,
    Reach Reach,
    Alert? Flood,
    bool HasUrgentFault,
    List<Forecast> Issued,
    Notice[] Sent,
    Instant?[] Newest
)
{
    /// <summary>The town's levels, lowest first.</summary>
    public IReadOnlyList<Level> Levels { get; } = Reach.Downstream.Levels.At(World.Start);

    /// <summary>The place of the alert's level among them, or -1 with no alert.</summary>
    public int Rank => Flood is null ? -1 : Levels.Index().First(level => level.Item.Name == Flood.Level).Index;

    public override string ToString()
    {
        IEnumerable<string> told = Sent.Select(one => $"{one.Event} {one.Alert.Level} {one.Alert.Fault}");
        string forecast = Issued is [.., var last]
            ? $"peak {last.Stages.Max():F2} {string.Join("; ", last.Reasons)}"
            : "";
        return $"alert {Flood?.Level ?? "none"} | {forecast} | {string.Join("; ", told)}";
    }
}
