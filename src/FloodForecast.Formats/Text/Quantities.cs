using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Reads numbers with units. Each method throws a <see cref="FormatException"/> that says what would be right.
/// </summary>
internal static partial class Quantities
{
    /// <summary>About three centuries. A longer span is refused.</summary>
    private const double LongestSpanSeconds = 1e10;

    /// <summary>Reads a finite number that has a decimal point.</summary>
    public static double Number(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!isNumber || !double.IsFinite(number))
        {
            throw new FormatException($"{text.Quoted()} is not a number{DecimalHint(text)}");
        }

        return number;
    }

    /// <summary>Reads a whole number in a range, which includes both its ends.</summary>
    public static int Whole(string text, int least, int most)
    {
        double number = Number(text).Within(least, most);
        if (!double.IsInteger(number))
        {
            throw new FormatException($"{text.Quoted()} is not a whole number");
        }

        return (int)number;
    }

    public static bool YesOrNo(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw new FormatException($"{text.Quoted()} is not true or false"),
        };

    /// <summary>Returns a value if it is in a range, which includes both its ends.</summary>
    /// <param name="unit">The unit for the message, with its leading space.</param>
    public static double Within(this double value, double least, double most, string unit = "")
    {
        if (value >= least && value <= most)
        {
            return value;
        }

        throw new FormatException(
            $"{value:0.#########}{unit} is outside {least:0.#########} to {most:0.#########}{unit}"
        );
    }

    /// <summary>Returns a span if it is in a range, which includes both its ends.</summary>
    public static Duration Within(this Duration span, Duration least, Duration most)
    {
        if (span >= least && span <= most)
        {
            return span;
        }

        throw new FormatException($"{span.Brief()} is outside {least.Brief()} to {most.Brief()}");
    }

    /// <summary>Reads a length as metres, which a bare number is taken to be.</summary>
    public static double Length(string text) => InSi(text, Units.Length, "a length such as 40km, 3.5m or 12ft");

    /// <summary>Reads a discharge as m³/s, which a bare number is taken to be.</summary>
    public static double Discharge(string text) =>
        InSi(text, Units.Discharge, "a discharge such as 250, 250m3/s or 9000cfs");

    /// <summary>Whether the text is a number with a unit after it, known or not. It never throws.</summary>
    public static bool HasUnit(string text) => NumberAndUnit().Match(text).Groups["unit"].Length > 0;

    /// <summary>Whether the text is a number with a known unit of discharge after it. It never throws.</summary>
    public static bool IsDischargeWithUnit(string text) =>
        Units.Discharge.ContainsKey(NumberAndUnit().Match(text).Groups["unit"].Value);

    /// <summary>Reads the span under a rate, such as <c>h</c> or <c>15min</c>.</summary>
    public static Duration PerSpan(string text) =>
        Span(text.Length > 0 && char.IsAsciiDigit(text[0]) ? text : $"1{text}");

    /// <summary>Reads a span such as <c>1h30m</c>, to the millisecond. Only zero needs no unit.</summary>
    public static Duration Span(string text)
    {
        if (text == "0")
        {
            return Duration.Zero;
        }

        Match match = SpanParts().Match(text);
        CaptureCollection numbers = match.Groups["number"].Captures;
        CaptureCollection units = match.Groups["unit"].Captures;
        double seconds = 0;
        for (int i = 0; i < numbers.Count; i++)
        {
            seconds += Number(numbers[i].Value) * SecondsIn(units[i].Value);
        }

        if (!match.Success || seconds >= LongestSpanSeconds)
        {
            throw new FormatException($"{text.Quoted()} is not a time span such as 30s, 15m, 6h, 1h30m or 7d");
        }

        return Duration.FromMilliseconds(Math.Round(1000 * seconds));
    }

    private static int SecondsIn(string unit) =>
        char.ToLowerInvariant(unit[0]) switch
        {
            's' => 1,
            'm' => NodaConstants.SecondsPerMinute,
            'h' => NodaConstants.SecondsPerHour,
            _ => NodaConstants.SecondsPerDay,
        };

    private static double InSi(string text, IReadOnlyDictionary<string, double> sizes, string expected)
    {
        Match match = NumberAndUnit().Match(text);
        string unit = match.Groups["unit"].Value;
        bool isBare = unit.Length == 0;
        if (!match.Success || !(isBare || sizes.ContainsKey(unit)))
        {
            throw new FormatException($"{text.Quoted()} is not {expected}{DecimalHint(text)}");
        }

        double number = Number(match.Groups["number"].Value);
        return isBare ? number : number * sizes[unit];
    }

    private static string DecimalHint(string text) =>
        text.Contains(',', StringComparison.Ordinal) ? ". Write decimals with a point" : "";

    [GeneratedRegex(@"^\s*(?<number>[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)\s*(?<unit>[a-zA-Z]\S*)?\s*$")]
    private static partial Regex NumberAndUnit();

    /// <summary>Matches one or more numbers, each with its unit of time.</summary>
    [GeneratedRegex(
        @"^\s*((?<number>[0-9]+(\.[0-9]+)?)\s*(?<unit>s|sec|seconds?|m|min|minutes?|h|hr|hours?|d|days?)\s*)+$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SpanParts();
}
