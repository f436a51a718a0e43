using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads a message's value as a file's cell is read, and also in the units of a sensor's raw signal.</summary>
internal static partial class WrittenValue
{
    /// <summary>No number with its unit has more characters.</summary>
    private const int LongestText = 400;

    private static readonly HashSet<string> SignalUnits = new(
        "mA V mV Pa hPa kPa MPa bar mbar psi mH2O cmH2O mmH2O".Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Whether it is a unit of current, voltage or pressure, which only a <c>scale</c> can convert.</summary>
    public static bool IsSignal(string unit) => SignalUnits.Contains(unit);

    /// <summary>Whether a gauge of some kind could measure in this unit.</summary>
    public static bool IsOfWater(string unit) =>
        Units.IsKnown(unit) || Units.Rain.ContainsKey(unit) || Units.RainRate.ContainsKey(unit);

    /// <returns>A sample that is not yet dated.</returns>
    /// <exception cref="FormatException">The text is no number.</exception>
    public static Sample Read(string text)
    {
        if (text.Length > LongestText || Damage().IsMatch(text))
        {
            throw new FormatException($"{text.Quoted()} is not a number");
        }

        NumberCell.TrySplitUnit(CellText.Clean(text), out string digits, out string unit);
        bool hasUnit = IsSignal(unit) || IsOfWater(unit);
        if (WrittenNumber.Read(hasUnit ? digits : text) is not { } number)
        {
            throw new FormatException($"{text.Quoted()} is not a number, but a mark for no value");
        }

        return new Sample(number.Value, Time: null) { Unit = hasUnit ? unit : number.Unit };
    }

    /// <summary>Matches a byte that may once have been a digit or a point. One before the unit was a space.</summary>
    [GeneratedRegex(@"[\uFFFD\x00-\x08\x0E-\x1F](?!\p{L})")]
    private static partial Regex Damage();
}
