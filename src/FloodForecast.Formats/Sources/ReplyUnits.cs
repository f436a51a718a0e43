using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>Converts values that are no readings. A unit that is not known is a <see cref="FormatException"/>.</summary>
internal static class ReplyUnits
{
    public static double Metres(double height, string unit) =>
        Units.Length.TryGetValue(Units.Plain(unit), out double size)
            ? Math.Round(height * size, Reading.Decimals)
            : throw new FormatException($"{unit.Quoted()} is no known unit of stage");

    public static double MillimetresPer(string unit) =>
        Units.Rain.TryGetValue(unit, out double size)
            ? size
            : throw new FormatException($"{unit.Quoted()} is no known unit of rain");
}
