using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>The units that replies name. One that is not known is a <see cref="FormatException"/>.</summary>
internal static class ReplyUnits
{
    /// <summary>The size of each unit of a measure, in metres, m³/s or millimetres of rain.</summary>
    public static IReadOnlyDictionary<string, double> Of(Measure measure) =>
        measure switch
        {
            Measure.Stage => Units.Length,
            Measure.Discharge => Units.Discharge,
            _ => Units.Rain,
        };

    public static double Metres(double height, string unit) =>
        Units.Length.TryGetValue(Units.Plain(unit), out double size)
            ? Math.Round(height * size, Reading.Decimals)
            : throw new FormatException($"{unit.Quoted()} is no known unit of stage");

    public static double MillimetresPer(string unit) =>
        Units.Rain.TryGetValue(unit, out double size)
            ? size
            : throw new FormatException($"{unit.Quoted()} is no known unit of rain");
}
