using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads the keys that say what the number in a rain gauge's message means.</summary>
internal static class RainGaugeReader
{
    private const double SmallestTipMillimetres = 0.001;
    private const double LargestTipMillimetres = 5;

    private static readonly string[] UnitNames = ["mm", "in", "mm/h", "in/h"];

    public static Sensor ReadSensor(SettingMap map)
    {
        string unit = map["unit"]?.Read(ParseUnit) ?? "mm";
        bool isRate = Units.RainRate.ContainsKey(unit);
        RainForm form = map["reports"]?.Value(RainForms.Parse) ?? (isRate ? RainForm.Intensity : RainForm.Amount);
        double? tip = map.RequiredIf(form == RainForm.Tips, "tip", "0.2mm")?.Value(ParseTip);
        if (isRate && form != RainForm.Intensity)
        {
            map["unit"]?.Mistake($"{unit} is a unit of intensity, so say 'reports: intensities', or give mm or in");
        }

        if (tip is not null && (form == RainForm.Intensity || map.Has("unit")))
        {
            map["tip"]?.Mistake("a gauge that counts tips has no 'unit', and does not report intensities");
        }

        Sensor sensor = SensorReader.ReadMessage(map);
        bool takesDefaultMember = sensor.Format is { Name: PayloadReader.Json, Value: null };
        return sensor with
        {
            Format = takesDefaultMember ? sensor.Format with { Value = Sensor.PlainRain.Format.Value } : sensor.Format,
            RainForm = form,
            MillimetresPerUnit = tip ?? (isRate ? Units.RainRate[unit] : Units.Rain[unit]),
        };
    }

    private static string ParseUnit(string text) => Suggestion.Choose(text, UnitNames, name => name, "a unit of rain");

    private static double ParseTip(string text)
    {
        double metres = Quantities.Length(text);
        if (!Quantities.HasUnit(text))
        {
            throw new FormatException($"say whether {text.Quoted()} is {text}mm or {text}in");
        }

        return (metres * Units.MillimetresPerMetre).Within(SmallestTipMillimetres, LargestTipMillimetres, " mm");
    }
}
