using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>
/// Chains the reaches. Where one reach's upstream gauge is another's downstream gauge, the other is its feeder, and
/// gives it a forecast of its inflow. Where two reaches forecast one gauge, the first written is the feeder. A gauge
/// below a reach has no feeder there, since its own reach may well be fed by this one.
/// </summary>
internal sealed class ReachLinks(IReadOnlyList<ReachEntry> entries)
{
    private const int LongestChain = 100;

    private readonly Dictionary<string, ReachEntry> _byDownstreamGauge = entries
        .DistinctBy(entry => entry.Reach.Downstream.Id)
        .ToDictionary(entry => entry.Reach.Downstream.Id);

    private readonly Dictionary<string, Reach> _linked = [];

    /// <summary>The ids of the reaches that are waiting for their feeders to be linked, lowest first.</summary>
    private readonly List<string> _waiting = [];

    /// <returns>The reaches with their feeders, in the order given.</returns>
    public IReadOnlyList<Reach> LinkAll() => [.. entries.Select(Link)];

    private static void CheckInflowOfPool(Reach reach, Setting setting)
    {
        if (reach.Channel?.Reservoir is null)
        {
            return;
        }

        Gauge inlet = reach.Upstream[0];
        if (reach.InflowAt(inlet, Instant.MaxValue, stage: 0) is null)
        {
            setting.Mistake(
                "a pool needs its inflow as discharge. "
                    + $"Give gauge {inlet.Id.Quoted()} a 'rating', or a reach above it with a 'channel'"
            );
        }
    }

    private Reach Link(ReachEntry entry)
    {
        if (_linked.TryGetValue(entry.Reach.Id, out Reach? done))
        {
            return done;
        }

        string? mistake = WhyUnlinkable(entry.Reach.Id);
        if (mistake is not null)
        {
            entry.Setting.Mistake(mistake);
            return entry.Reach;
        }

        _waiting.Add(entry.Reach.Id);
        Reach reach = entry.Reach with { Feeders = LinkFeeders(entry.Reach) };
        _waiting.Remove(reach.Id);

        CheckInflowOfPool(reach, entry.Setting);
        _linked[reach.Id] = reach;
        return reach;
    }

    private Dictionary<string, Reach> LinkFeeders(Reach reach)
    {
        Dictionary<string, Reach> feeders = [];
        foreach (Gauge gauge in reach.Upstream)
        {
            if (_byDownstreamGauge.TryGetValue(gauge.Id, out ReachEntry? feeder))
            {
                feeders[gauge.Id] = Link(feeder);
            }
        }

        return feeders;
    }

    /// <returns>Null if the reach can be linked.</returns>
    private string? WhyUnlinkable(string reachId)
    {
        int startOfCircle = _waiting.IndexOf(reachId);
        if (startOfCircle >= 0)
        {
            IEnumerable<string> circle = _waiting.Skip(startOfCircle).Select(id => id.Quoted());
            return $"water would flow in a circle, through {string.Join(" and ", circle)}";
        }

        return _waiting.Count > LongestChain ? $"it is in a chain of more than {LongestChain} reaches" : null;
    }
}
