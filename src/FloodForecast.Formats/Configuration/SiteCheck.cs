using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Configuration;

/// <summary>
/// Checks the sections of a configuration against each other. Most checks ask whether a flood would reach anybody,
/// since a daemon that can warn nobody looks just like one on a calm river.
/// </summary>
/// <param name="root">The top level of the file, where mistakes and warnings are recorded.</param>
internal sealed class SiteCheck(SettingMap root, SiteSettings settings)
{
    public void Run()
    {
        CheckSomeGaugeIsWatched();
        CheckLevelsCanBeReached();
        CheckServersHaveOwnAddresses();
        CheckAlertsAreTold();
        CheckSomebodyIsToldAtOnce();
        CheckAlertsCanBeAcknowledged();
        CheckTopicsAreOutsidePrefix();
        CheckCapFeedCanBeUsed();
    }

    private void CheckSomeGaugeIsWatched()
    {
        if (!settings.Gauges.Any(gauge => gauge.IsWatched))
        {
            root["gauges"]?.Warn("none has 'levels', so no flood alert will ever be raised");
        }
    }

    private void CheckLevelsCanBeReached()
    {
        foreach (Gauge gauge in settings.Gauges)
        {
            double? highest = settings.LimitsOf(gauge).Highest;
            IReadOnlyList<Level> latestLevels = gauge.Levels.Periods[^1].Value;
            if (latestLevels.Any(level => level.Stage > highest))
            {
                string unit = gauge.HasDischargeAlone ? "m³/s" : "metres";
                root["gauges"]
                    ?.Warn(
                        $"a level of {gauge.Id.Quoted()} is above {gauge.Units.InSi(highest!.Value)}, "
                            + $"the highest reading that is believed there. Is it in {unit}?"
                    );
            }
        }
    }

    private void CheckServersHaveOwnAddresses()
    {
        if (settings.Mqtt.IsEmbedded && settings.Mqtt.Address == settings.Http.Listen.ToString())
        {
            root.FirstOf("http", "mqtt")?.Mistake($"MQTT and HTTP cannot both listen on {settings.Mqtt.Address}");
        }
    }

    private void CheckAlertsAreTold()
    {
        if (settings.Channels.Count == 0)
        {
            root.Owner.Warn("there is no channel under 'notify', so nobody will be told of an alert");
            return;
        }

        Gauge? unheard = settings.Gauges.FirstOrDefault(gauge => gauge.IsWatched && !HasChannel(gauge));
        if (unheard is not null)
        {
            root["notify"]?.Warn($"no channel takes the alerts of gauge {unheard.Id.Quoted()}");
        }
    }

    private bool HasChannel(Gauge gauge) =>
        settings.Channels.Any(channel => channel.Gauges is null || channel.Gauges.Contains(gauge.Id));

    private void CheckSomebodyIsToldAtOnce()
    {
        const string Advice = "so nobody is told at once. Leave 'after' out on one of them";
        if (Ladder.AllOf(settings).FirstOrDefault(ladder => ladder.StartsLate) is { } late)
        {
            root["notify"]?.Warn($"every channel for {late.Subject} has a wait, {Advice}");
        }
    }

    private void CheckAlertsCanBeAcknowledged()
    {
        if (settings.Channels.Count == 0)
        {
            return;
        }

        Setting place = root["http"] ?? root.Owner;
        if (!settings.Http.HasOperator)
        {
            place.Warn("there is no 'token' under 'http', and no operator, so nobody can act on the dashboard");
        }

        if (new Uri(settings.Link("")).IsLoopback)
        {
            place.Warn(
                $"a notice's link leads to {settings.Link("")}, which a phone cannot open. "
                    + "Set 'public_url' under 'http' to the address at which people reach the daemon"
            );
        }
    }

    /// <summary>The feed is always served, but only a <c>cap</c> section says that anybody reads it.</summary>
    private void CheckCapFeedCanBeUsed()
    {
        Setting? cap = root["cap"];
        foreach (Gauge gauge in settings.Gauges.Where(gauge => gauge.IsWatched && !CapArea.IsMapped(gauge)))
        {
            cap?.Warn(CapArea.Unmapped(gauge));
        }

        if (settings.Http.PublicUrl is null)
        {
            cap?.Warn("there is no 'public_url' under 'http', so nobody else can follow the feed's links");
        }

        bool hasChosen = cap?.Node.Entries?.Any(entry => entry.Key.ToString() == "public") == true;
        if (settings.Http.ReadingNeedsToken && !hasChosen)
        {
            cap?.Warn("the feed needs a login, as the pages do. Add 'public: true' to let aggregators read it");
        }
    }

    private void CheckTopicsAreOutsidePrefix()
    {
        MqttSettings mqtt = settings.Mqtt;
        bool IsUnderPrefix(Gauge gauge) => mqtt.Owns(gauge.Origin) || mqtt.Owns(gauge.ScheduleTopic ?? "");

        Gauge? clashing = settings.Gauges.FirstOrDefault(IsUnderPrefix);
        if (clashing is not null)
        {
            root["gauges"]
                ?.Mistake(
                    $"a topic of {clashing.Id.Quoted()} is under {mqtt.Prefix.Quoted()}, where the daemon publishes. "
                        + "Change it, or 'prefix' under 'mqtt'"
                );
        }
    }
}
