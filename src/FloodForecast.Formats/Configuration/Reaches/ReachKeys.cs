using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>
/// The keys of one entry under <c>reaches</c>, each read by itself. A value is null if it is absent or wrong.
/// <see cref="ReachReader"/> checks them against each other and makes the reach.
/// </summary>
internal sealed class ReachKeys
{
    private static readonly Duration DefaultStep = Duration.FromMinutes(15);

    public ReachKeys(SettingMap map, GaugeFinder gauges, ConfigurationFolder folder)
    {
        Entry = map.Owner;
        Rain = gauges.FindAll(map["rain"], fewest: 0, Reach.MostRainGauges);
        Below = gauges.FindAll(map["below"], fewest: 0, Reach.MostBelow);
        IsUpstreamOptional = map.Has("rain") || map.Has("below") || (map.Has("model") && map.Has("upstream"));
        Upstream = FindUpstream(map, gauges);
        Downstream = gauges.Find(map.Required("downstream", "town"));
        CheckRoles(map);

        Step = map.Has("step") ? map["step"]?.Value(ReachValues.Step) : DefaultStep;
        Horizon = map.Required("horizon", "6h")?.Value(ParseHorizon);
        MethodSetting = map["method"];
        Method = MethodSetting?.Read(ReachValues.Method);
        ErrorModel = map["error_model"]?.Read(ReachValues.ErrorModel);
        Grace = map["grace"]?.Span(Duration.Zero, Duration.FromHours(6));
        Gap = map["gap"]?.Span(Step ?? Duration.Zero, Duration.FromDays(30));
        Rewind = map["rewind"]?.Span(Step ?? Duration.Zero, Duration.FromDays(366));

        ChannelSetting = map["channel"];
        ModelSetting = map["model"];
        EstimatesLateralInflow = map["lateral_inflow"]?.Read(ParseLateralInflow) == "estimated";
        Channel = ChannelSetting?.Map(new ChannelReachReader(gauges, folder).Read) ?? PoolAtEnd();
    }

    /// <summary>The whole entry, whose key is the reach's id.</summary>
    public Setting Entry { get; }

    public Gauge[] Upstream { get; }

    /// <summary>True if it has other inputs. A model of a gauge's own tide has none, and an empty list.</summary>
    public bool IsUpstreamOptional { get; }

    public Gauge[] Rain { get; }

    public Gauge[] Below { get; }

    public Gauge? Downstream { get; }

    /// <summary>It has a default, so it is null only if it is wrong.</summary>
    public Duration? Step { get; }

    public Duration? Horizon { get; }

    public Setting? MethodSetting { get; }

    public RoutingMethod? Method { get; }

    public ErrorModelKind? ErrorModel { get; }

    public Duration? Grace { get; }

    public Duration? Gap { get; }

    public Duration? Rewind { get; }

    public Setting? ChannelSetting { get; }

    /// <summary>The <c>channel</c>, or else the pool whose level the downstream gauge reads.</summary>
    public ChannelReach? Channel { get; }

    public Setting? ModelSetting { get; }

    /// <summary>True if it names a model file, whether or not that can be read.</summary>
    public bool IsCalibrated => ModelSetting is not null;

    public bool EstimatesLateralInflow { get; }

    private static string ParseLateralInflow(string text) =>
        Suggestion.Choose(text, ["estimated", "none"], name => name, "a kind of lateral inflow");

    private static void CheckIsRiver(Setting? setting, IEnumerable<Gauge?> gauges)
    {
        foreach (Gauge gauge in gauges.OfType<Gauge>().Where(gauge => gauge.Measures == Measure.Rain))
        {
            setting?.Mistake($"{gauge.Id.Quoted()} is a rain gauge. Name it under 'rain'");
        }
    }

    private Gauge[] FindUpstream(SettingMap map, GaugeFinder gauges)
    {
        Setting? list = IsUpstreamOptional ? map["upstream"] : map.Required("upstream", "[upper]");
        return gauges.FindAll(list, fewest: IsUpstreamOptional ? 0 : 1, Reach.MostBranches);
    }

    /// <summary>Each gauge has one role in a reach, which suits what it measures.</summary>
    private void CheckRoles(SettingMap map)
    {
        if (Downstream is not null && Upstream.Contains(Downstream))
        {
            map["downstream"]?.Mistake($"{Downstream.Id.Quoted()} is upstream too");
        }

        foreach (Gauge gauge in Below.Where(gauge => gauge == Downstream || Upstream.Contains(gauge)))
        {
            map["below"]?.Mistake($"{gauge.Id.Quoted()} is in the reach already, so it cannot be below it");
        }

        foreach (Gauge gauge in Rain.Where(gauge => gauge.Measures != Measure.Rain))
        {
            map["rain"]?.Mistake($"{gauge.Id.Quoted()} is no rain gauge. If it is one, give it 'measures: rain'");
        }

        CheckIsRiver(map["upstream"], Upstream);
        CheckIsRiver(map["downstream"], [Downstream]);
        CheckIsRiver(map["below"], Below);
    }

    private Duration ParseHorizon(string text)
    {
        Duration horizon = ReachValues.Horizon(text);
        return Step is null ? horizon : ReachValues.Horizon(horizon, Step.Value);
    }

    private ChannelReach? PoolAtEnd()
    {
        if (IsCalibrated || Downstream?.Reservoir is null)
        {
            return null;
        }

        return ChannelReach.Of(Downstream.Reservoir);
    }
}
