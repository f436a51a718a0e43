using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads a gauge's <c>payload</c>, and the keys that say what the number in it means.</summary>
internal static class SensorReader
{
    private const double GreatestScale = 1e9;
    private const int MostColumns = 1000;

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
        new(gauge["payload"]?.Map(ReadFormat) ?? Sensor.Plain.Format)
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

    /// <summary>A key that the format has no use for is not asked for, which makes it a mistake.</summary>
    private static PayloadFormat ReadFormat(SettingMap map)
    {
        string format = map["format"]?.Read(ParseFormatName) ?? PayloadReader.Json;
        bool isLoRaWan = format is PayloadReader.ThingsStack or PayloadReader.ChirpStack;
        bool isSenMl = format == PayloadReader.SenMl;
        bool isCsv = format == PayloadReader.Csv;

        string? Place(Setting? setting) => setting?.Read(text => ParsePlace(text, setting.Key, format));
        return new PayloadFormat(format)
        {
            Value = Place(map.RequiredIf(isLoRaWan, "value", "distance")),
            Time = isSenMl ? null : Place(map["time"]),
            Items = isSenMl || isCsv ? null : Place(map["items"]),
            Device = isSenMl ? null : Place(map["device"]),
            Zone = map["time_zone"]?.Read(Timestamp.Zone),
        };
    }

    private static string ParseFormatName(string text) =>
        Suggestion.Choose(text, PayloadReader.Formats, name => name, "a format");

    /// <summary>A place in a message is a name in SenML, a column's number in CSV, and otherwise a JSON path.</summary>
    private static string ParsePlace(string text, string key, string format)
    {
        if (key == "time" && text == "none")
        {
            return text;
        }

        return format switch
        {
            PayloadReader.SenMl => text,
            PayloadReader.Csv => $"{Quantities.Whole(text, 1, MostColumns)}",
            _ => JsonRoute.Parse(text).Text,
        };
    }
}
