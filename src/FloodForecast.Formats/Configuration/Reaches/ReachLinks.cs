using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>
/// Chains the reaches. Where one reach's upstream gauge is another's downstream gauge, the other is its feeder, and
/// gives it a forecast of its inflow. Where two reaches forecast one gauge, the first written is the feeder. A gauge
/// below a reach has a feeder too, unless that gauge's forecast is itself made from this reach's.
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

    /// <summary>By the reach's id, its gauges whose forecasts it may use.</summary>
    private readonly Dictionary<string, List<Gauge>> _fedGauges = entries
        .DistinctBy(entry => entry.Reach.Id)
        .ToDictionary(entry => entry.Reach.Id, entry => entry.Reach.Upstream.ToList());

    /// <returns>The reaches with their feeders, in the order given.</returns>
    public IReadOnlyList<Reach> LinkAll()
    {
        foreach (Reach reach in entries.Select(entry => entry.Reach))
        {
            foreach (Gauge below in reach.Below.Where(gauge => !IsForecastFrom(gauge, reach, seen: [])))
            {
                _fedGauges[reach.Id].Add(below);
            }
        }

        return [.. entries.Select(Link)];
    }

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

    /// <summary>Whether a gauge's forecast rests on a reach's, however many reaches lie between.</summary>
    /// <param name="seen">The gauges that have been followed already.</param>
    private bool IsForecastFrom(Gauge gauge, Reach reach, HashSet<string> seen)
    {
        if (!seen.Add(gauge.Id) || !_byDownstreamGauge.TryGetValue(gauge.Id, out ReachEntry? feeder))
        {
            return false;
        }

        string id = feeder.Reach.Id;
        return id == reach.Id || _fedGauges[id].Exists(input => IsForecastFrom(input, reach, seen));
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
        foreach (Gauge gauge in _fedGauges[reach.Id])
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
