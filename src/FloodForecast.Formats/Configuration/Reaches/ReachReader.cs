using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Gauges;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>Reads the entries under <c>reaches</c>, with their model files.</summary>
/// <param name="needsModels">If false, no model file is read, and a reach need not have one.</param>
internal sealed class ReachReader(
    IReadOnlyDictionary<string, GaugeEntry> gauges,
    ConfigurationFolder folder,
    bool needsModels
)
{
    /// <summary>A gauge's zero that is further than this from its bed is taken to be on another reference.</summary>
    private const double MostMetresFromBed = 20;

    private readonly ModelLoader _models = new(folder);

    /// <returns>The reaches that could be made, in the order written, and linked to those that feed them.</returns>
    public IReadOnlyList<Reach> ReadAll(Setting section)
    {
        IReadOnlyList<Setting> entries = section.Entries(id => $"reach {id.Quoted()}");
        if (entries.Count == 0)
        {
            section.Warn("there are no reaches, so readings will be stored and nothing will be forecast");
        }

        if (needsModels)
        {
            _models.Preload(entries);
        }

        ReachEntry[] reaches = [.. entries.Select(entry => entry.Map(Read)).OfType<ReachEntry>()];
        return new ReachLinks(reaches).LinkAll();
    }

    private static void CheckHasChannel(ReachKeys keys)
    {
        if (keys.Rain.Length > 0 || keys.Below.Length > 0)
        {
            keys.Entry.Mistake("with 'rain' or 'below', it needs a 'model' from calibrate");
            return;
        }

        bool hasChannelOrPool = keys.ChannelSetting is not null || keys.Channel is not null;
        if (hasChannelOrPool && keys.Upstream.Length <= 1)
        {
            return;
        }

        keys.Entry.Mistake(
            keys.ChannelSetting is null
                ? "it needs a 'channel' from a survey, or a 'model' from calibrate"
                : "a channel has one upstream gauge. With several, the reach needs a 'model' from calibrate"
        );
    }

    private static void CheckChannelHasInflow(ReachKeys keys)
    {
        bool needsInflow = keys.Channel is not null;
        if (needsInflow && keys.Upstream.Length == 0 && keys.IsUpstreamOptional)
        {
            keys.Entry.Mistake("a channel or a pool needs an 'upstream' gauge");
        }
    }

    private static void CheckBoundaryGauge(ReachKeys keys)
    {
        Gauge? gauge = keys.Channel?.Boundary?.Gauge;
        if (gauge is not null && (gauge == keys.Downstream || keys.Upstream.Contains(gauge)))
        {
            keys.ChannelSetting?.Mistake("the boundary needs a gauge of its own, downstream of the reach's");
        }
    }

    /// <summary>A survey gives depths, which a gauge with discharge alone can neither check nor hold back.</summary>
    private static void CheckChannelEndsInStages(ReachKeys keys)
    {
        if (keys.Downstream is { HasDischargeAlone: true } town)
        {
            keys.ChannelSetting?.Mistake(
                $"a survey forecasts stage, and gauge {town.Id.Quoted()} has discharge alone. "
                    + "Leave out the 'channel' and run calibrate, or give the gauge a 'rating' in place of 'measures'"
            );
        }

        if (keys.Channel?.Boundary?.Gauge is { HasDischargeAlone: true } end)
        {
            keys.ChannelSetting?.Mistake(
                $"the boundary needs a stage, and gauge {end.Id.Quoted()} has discharge alone"
            );
        }
    }

    private static void WarnOfKeysThatAModelIgnores(ReachKeys keys)
    {
        if (keys.EstimatesLateralInflow || keys.Channel?.FixedTravelTime is not null)
        {
            keys.ModelSetting?.Warn(
                "a calibrated reach has its own travel time and allows for lateral inflow itself, "
                    + "so 'travel_time' and 'lateral_inflow' are not used"
            );
        }
    }

    private static void CheckDatums(Setting channel, Reach reach)
    {
        foreach (Gauge gauge in reach.Gauges.Where(IsZeroFarFromBed))
        {
            channel.Mistake(
                $"the zero of gauge {gauge.Id.Quoted()} is more than {MostMetresFromBed} m from the bed. "
                    + "If its 'datum' is a height above the sea, give its 'bed' likewise"
            );
        }
    }

    private static bool IsZeroFarFromBed(Gauge gauge) =>
        gauge.Reservoir is null
        && gauge.Datum.Periods.Any(datum => Math.Abs(datum.Value - gauge.Bed) > MostMetresFromBed);

    /// <returns>Null if the entry's values have a mistake.</returns>
    private ReachEntry? Read(SettingMap map)
    {
        Setting entry = map.Owner;
        int mistakesBefore = entry.Findings.MistakeCount;
        if (!Ids.IsValid(entry.Key))
        {
            entry.Mistake(Ids.Rule);
        }

        var keys = new ReachKeys(map, new GaugeFinder(gauges, entry), folder);
        RoutingMethod method = MethodChoice.For(keys);
        LoadedModel? model = needsModels ? keys.ModelSetting?.Read(_models.Load) : null;
        CheckKeysAgree(keys);

        bool hasMistake = entry.Findings.MistakeCount > mistakesBefore;
        Reach? reach = hasMistake ? null : Build(keys, method, model);
        if (reach is null)
        {
            return null;
        }

        if (model is not null)
        {
            ModelCheck.Run(keys.ModelSetting!, reach, model.Model);
        }

        if (keys.ChannelSetting is not null)
        {
            CheckDatums(keys.ChannelSetting, reach);
        }

        return new ReachEntry(reach, entry);
    }

    private void CheckKeysAgree(ReachKeys keys)
    {
        if (needsModels && !keys.IsCalibrated)
        {
            CheckHasChannel(keys);
        }

        CheckChannelHasInflow(keys);
        CheckBoundaryGauge(keys);
        CheckChannelEndsInStages(keys);
        WarnOfKeysThatAModelIgnores(keys);
    }

    /// <returns>Null if a required key is missing.</returns>
    private Reach? Build(ReachKeys keys, RoutingMethod method, LoadedModel? model)
    {
        if (keys.Downstream is null || keys.Step is null || keys.Horizon is null)
        {
            return null;
        }

        var reach = new Reach(keys.Entry.Key, keys.Upstream, keys.Downstream, keys.Step.Value, keys.Horizon.Value)
        {
            Rain = keys.Rain,
            Below = keys.Below,
            Method = method,
            Channel = keys.Channel,
            Model = model?.Model,
            Gap = keys.Gap,
        };
        bool isPool = keys.Channel?.Reservoir is not null;
        GaugeEntry[] gaugeEntries = [.. reach.Sensors.Select(gauge => gauges[gauge.Id])];
        return reach with
        {
            ErrorModel = keys.ErrorModel ?? reach.ErrorModel,
            EstimatesLateralInflow = isPool || (keys.EstimatesLateralInflow && !keys.IsCalibrated),
            Grace = keys.Grace ?? reach.GraceForPolls(),
            Rewind = keys.Rewind ?? reach.Rewind,
            Fingerprint = Fingerprint.Of(keys.Entry.Node, gaugeEntries, model?.Hash),
        };
    }
}
