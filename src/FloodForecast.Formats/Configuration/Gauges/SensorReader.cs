using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads a gauge's <c>payload</c>, and the keys that say what the number in it means.</summary>
internal static class SensorReader
{
    private const double GreatestScale = 1e9;

    /// <summary>The topic of a LoRaWAN network server's uplinks. It is null for any other format.</summary>
    public static string? UsualTopic(PayloadFormat format) =>
        format.Name switch
        {
            PayloadReader.ThingsStack => "v3/+/devices/+/up",
            PayloadReader.ChirpStack => "application/+/device/+/event/up",
            _ => null,
        };

    public static Sensor Read(SettingMap gauge, ReportedUnit unit) =>
        ReadMessage(gauge) with
        {
            Offset = unit.Height(gauge["offset"]) ?? 0,
            Height = unit.Height(gauge["sensor_height"]),
            DischargePerUnit = unit.Discharge,
        };

    /// <summary>Reads the keys that every kind of gauge has.</summary>
    public static Sensor ReadMessage(SettingMap gauge) =>
        (gauge["payload"]?.Map(map => new PayloadKeys(map).Read()) ?? Sensor.Plain) with
        {
            Device = gauge["device"]?.Text(),
            Scale = gauge["scale"]?.Value(ParseScale) ?? 1,
        };

    private static double ParseScale(string text)
    {
        double scale = Quantities.Number(text).Within(-GreatestScale, GreatestScale);
        if (scale == 0)
        {
            throw new FormatException("it cannot be zero");
        }

        return scale;
    }
}
