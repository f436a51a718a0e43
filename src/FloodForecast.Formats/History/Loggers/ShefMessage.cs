using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>One SHEF message, whose fields set the time or the units, or give values.</summary>
/// <param name="isEvenlySpaced">Whether it is in the format .E, with one code and then bare values.</param>
internal sealed partial class ShefMessage(string station, ShefClock clock, bool isEvenlySpaced, SeriesSet all)
{
    /// <summary>The qualifiers for bad, flagged by the sensor, questioned and rejected.</summary>
    private const string BadQualifiers = "BFQR";

    private bool _isMetric;
    private string _qualifier = "";
    private string? _code;
    private bool _endedWithSlash;

    /// <summary>Takes the data of one line. A slash at both ends of a line break leaves an empty field.</summary>
    /// <exception cref="FormatException">A field cannot be read, or is of a kind that is not.</exception>
    public void Add(string data, int line)
    {
        string text = data.Trim();
        if (text.Length == 0)
        {
            return;
        }

        string[] fields = text.Split('/', StringSplitOptions.TrimEntries);
        int first = text.StartsWith('/') && !_endedWithSlash ? 1 : 0;
        _endedWithSlash = text.EndsWith('/');
        foreach (string field in fields[first..^(_endedWithSlash ? 1 : 0)])
        {
            Take(field, line);
        }
    }

    /// <summary>
    /// Gives the word for a physical element, and its English and its SI unit. Null if it is not read.
    /// </summary>
    private static (string Word, string English, string Metric)? KindOf(string element) =>
        element switch
        {
            "HG" => ("stage", "ft", "m"),
            "HP" or "HT" or "HM" or "HL" => ("level", "ft", "m"),
            "QR" or "QI" or "QT" or "QS" or "QG" or "QD" => ("discharge", "kcfs", "m3/s"),
            "PP" => ("rain", "in", "mm"),
            "PC" => ("rain_cumulative", "in", "mm"),
            _ => null,
        };

    [GeneratedRegex(@"^(?<code>[A-Z]{2}[A-Z0-9]{0,5})(\s+(?<value>\S+))?$")]
    private static partial Regex CodeAndValue();

    [GeneratedRegex(@"^(?<number>[-+]?([0-9]+\.?[0-9]*|\.[0-9]+))(?<qualifier>[A-Z]?)$")]
    private static partial Regex Number();

    private void Take(string field, int line)
    {
        if (field.StartsWith('D'))
        {
            TakeSetting(field);
        }
        else if (isEvenlySpaced && _code is not null)
        {
            AddValue(_code, field, line);
            clock.Step();
        }
        else if (CodeAndValue().Match(field) is { Success: true } match)
        {
            _code = match.Groups["code"].Value;
            AddValue(_code, match.Groups["value"].Value, line);
        }
        else if (field.Length > 0)
        {
            throw new FormatException($"{field.Quoted()} is not a code and its value, such as HG 5.75");
        }
    }

    private void TakeSetting(string field)
    {
        if (ShefClock.IsSetBy(field))
        {
            clock.Set(field);
        }
        else if (field is "DUE" or "DUS")
        {
            _isMetric = field == "DUS";
        }
        else if (field is ['D', 'Q', _])
        {
            _qualifier = field[2..];
        }
        else if (field is not ['D', 'C', ..])
        {
            throw new FormatException($"the element {field.Quoted()} is not read");
        }
    }

    private void AddValue(string code, string value, int line)
    {
        if (value.Length == 0)
        {
            return;
        }

        if (KindOf(code[..2]) is not var (word, english, metric))
        {
            all.Remark("left out codes that are not of a stage, a discharge or rain", code);
            return;
        }

        string unit = _isMetric ? metric : english;
        string name = $"{station}_{code}_{word}";
        string key = $"{name} {unit}";
        ClockedSeries series = all.Find(key) ?? all.Start(key, new SeriesLabel(name, unit));
        Match number = Number().Match(value);
        string qualifier = number.Groups["qualifier"].Value is [_] own ? own : _qualifier;
        string cell = CellOf(number.Success ? number.Groups["number"].Value : value, isInches: unit == "in");
        series.Add(clock.Now(), cell, line, isRejected: qualifier.AsSpan().ContainsAny(BadQualifiers));
    }

    /// <summary>Rain with no decimal point is in hundredths of an inch, and a trace counts as none.</summary>
    private static string CellOf(string value, bool isInches) =>
        value switch
        {
            "M" or "MM" or "+" or "-" or "-9999" or "-9002" => "NaN",
            "T" => "0",
            _ when isInches && value.All(char.IsAsciiDigit) => $"{value}e-2",
            _ => value,
        };
}
