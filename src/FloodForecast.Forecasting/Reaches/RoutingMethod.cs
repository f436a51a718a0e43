using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Routing;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Forecasting.Reaches;

/// <summary>A routing method by the name that users give it. A new method is one more line in <see cref="All"/>.</summary>
internal sealed record RoutingMethod(string Name, Func<ChannelReach, TimeSpan, Router> Create)
{
    public static readonly RoutingMethod Vpms = new("vpms", (reach, step) =>
        new VpmsRouter(reach.Channel, reach.Length, step, reach.SubReaches) { TravelTime = reach.FixedTravelTime?.Periods[0].Value.ToTimeSpan() });

    public static readonly RoutingMethod Vpmd = new("vpmd", (reach, step) => new VpmdRouter(reach.Channel, reach.Length, step, reach.SubReaches));

    public static readonly IReadOnlyList<RoutingMethod> All =
    [
        Vpms,
        Vpmd,
        new("kalinin-milyukov", (reach, step) => new KalininMilyukovRouter(reach.Channel, reach.Length, step, reach.Reference)),
    ];

    /// <summary>A router for each period of a fixed travel time, or just one. They all take the same state.</summary>
    public Dated<Router> Routers(ChannelReach reach, Duration step) => reach.FixedTravelTime is { } times
        ? new([.. times.Periods.Select(period => (period.From, Create(reach with { FixedTravelTime = new(period.Value) }, step.ToTimeSpan())))])
        : new(Create(reach, step.ToTimeSpan()));
}

/// <summary>A length of channel.</summary>
/// <param name="Length">m.</param>
/// <param name="ReferenceDischarge">Where a linear method takes its parameters, m³/s.</param>
internal sealed record ChannelReach(Channel Channel, double Length, int? SubReaches = null, double? ReferenceDischarge = null)
{
    /// <summary>For modified VPMS.</summary>
    public Dated<Duration>? FixedTravelTime { get; init; }

    public double Reference => ReferenceDischarge ?? Channel.NormalDischarge(Channel.TypicalDepth);

    /// <summary>At the reference discharge.</summary>
    public Duration TravelTime =>
        FixedTravelTime?.Periods[^1].Value ?? Duration.FromSeconds(Math.Min(Length / Channel.Celerity(Channel.NormalDepth(Reference)), 1e7));
}
