using System.Security.Cryptography;
using System.Text;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Gauges;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Hydraulics.Ratings;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>
/// A hash of the settings that shape a reach's state. A stored state is used only while the fingerprint is the same, so
/// renaming a gauge or moving a level keeps all that the reach has learnt. Any change to what is hashed, or to its
/// order, would discard every user's stored state.
/// </summary>
internal static class Fingerprint
{
    private const int HexDigits = 32;

    /// <summary>Stored fingerprints have this line whatever the method is. The key <c>method</c> tells that.</summary>
    private const string FixedMethodLine = "vpms";

    /// <summary>A rating may be in another file, so its stages at these discharges are hashed too, m³/s.</summary>
    private const double LowDischarge = 1;
    private const double HighDischarge = 1000;

    private static readonly string[] ReachKeyNames =
    [
        "upstream",
        "downstream",
        "step",
        "horizon",
        "method",
        "error_model",
        "gap",
        "channel",
        "lateral_inflow",
    ];

    /// <summary>These are hashed only where they are written, so a reach without them keeps its fingerprint.</summary>
    private static readonly string[] LaterReachKeyNames = ["rain", "below"];

    private static readonly string[] GaugeKeyNames = ["datum", "bed", "rating", "limits", "discharge", "reservoir"];

    /// <param name="reach">The reach's entry, as it is written.</param>
    /// <param name="gauges">In the order of <see cref="Reach.Sensors"/>.</param>
    /// <param name="modelHash">Null if there is no model.</param>
    public static string Of(YamlNode reach, IReadOnlyList<GaugeEntry> gauges, string? modelHash)
    {
        string?[] lines =
        [
            .. ValuesOf(reach, ReachKeyNames),
            .. gauges.SelectMany(entry => ValuesOf(entry.Setting.Node, GaugeKeyNames)),
            FixedMethodLine,
            .. gauges.Select(entry => SampleOfRating(entry.Gauge)),
            modelHash,
            .. gauges.Select(entry => entry.Gauge).Where(gauge => gauge.Backup is not null).Select(PairOf),
            .. gauges
                .Select(entry => entry.Gauge)
                .Where(gauge => gauge.Sensor.RainForm == RainForm.Tips)
                .Select(QuietOf),
            .. gauges.Where(entry => entry.Gauge.HasDischargeAlone).Select(entry => $"{entry.Gauge.Id} discharge"),
            .. NamedValuesOf(reach, LaterReachKeyNames),
        ];
        return Hash(string.Join('\n', lines));
    }

    public static string Hash(string text)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return Convert.ToHexStringLower(hash)[..HexDigits];
    }

    private static IEnumerable<string> ValuesOf(YamlNode map, string[] keys) =>
        keys.Select(key => map.Find(key)?.ToString() ?? "");

    private static IEnumerable<string> NamedValuesOf(YamlNode map, string[] keys) =>
        keys.Where(key => map.Find(key) is not null).Select(key => $"{key}: {map.Find(key)}");

    /// <summary>A gauge that reports tips is taken to be dry until it is silent.</summary>
    private static string QuietOf(Gauge gauge) => $"{gauge.Id} is quiet for {gauge.SilentAfter?.TotalMilliseconds}";

    private static string PairOf(Gauge gauge) => $"{gauge.Id} backup {gauge.Backup!.Id}";

    private static string SampleOfRating(Gauge gauge)
    {
        Rating? latest = gauge.Rating?.Periods[^1].Value;
        return $"{latest?.Stage(LowDischarge)} {latest?.Stage(HighDischarge)}";
    }
}
