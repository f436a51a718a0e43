using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>
/// The German agencies' UVF. After <c>*Z</c> come a line each for the quantity and its unit, the station, and the span.
/// Then each row has a time as YYMMDDhhmm, and a value.
/// </summary>
internal sealed partial class UvfFormat : IHistoryFormat
{
    private const string Format = "UVF";
    private const int FieldWidth = 15;
    private const int TimeWidth = 10;
    private const int HeaderLines = 3;
    private const double MissingValue = -777;

    /// <summary>A record that states no century is taken to end before this year.</summary>
    private const int LatestEnd = 2050;

    private const int YearsPerCentury = 100;

    public bool Recognises(HistorySource file) => Start().IsMatch(file.Head);

    public Table Read(HistorySource file)
    {
        var reader = new Reader(new SeriesSet(file));
        NumberedLines.Read(file, Format, reader.Take);
        return reader.All.Build(Format);
    }

    [GeneratedRegex(@"\A(\$.*\n)*\*Z\s*\n")]
    private static partial Regex Start();

    [GeneratedRegex(
        @"^(?<year>[0-9]{2})(?<month>[0-9]{2})(?<day>[0-9]{2})(?<hour>[0-9]{2})(?<minute>[0-9]{2})\s*(?<value>.*)$"
    )]
    private static partial Regex DataRow();

    [GeneratedRegex(@"(?<century>1[89]00|2000)\s+(1[89]00|2000)$")]
    private static partial Regex Centuries();

    private sealed class Reader(SeriesSet all)
    {
        private readonly List<string> _header = [];
        private bool _isRunningTotal;
        private ClockedSeries? _series;
        private int _year;

        public SeriesSet All => all;

        private string QuantityLine => _header[0];

        private string StationLine => _header[1];

        /// <summary>The times of the first row and the last.</summary>
        private string SpanLine => _header[2];

        public void Take(string line, int number)
        {
            if (line.StartsWith('$'))
            {
                _isRunningTotal |= line.Contains("Summenlinie", StringComparison.Ordinal);
            }
            else if (line.StartsWith("*Z", StringComparison.Ordinal))
            {
                _header.Clear();
                _series = null;
            }
            else if (_header.Count < HeaderLines)
            {
                _header.Add(line.PadRight(2 * FieldWidth));
            }
            else
            {
                TakeRow(line, number);
            }
        }

        private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

        private void TakeRow(string line, int number)
        {
            Match row = DataRow().Match(line);
            if (!row.Success)
            {
                throw new FormatException($"{line.Quoted()} is not a time as YYMMDDhhmm and a value");
            }

            _series ??= StartSeries();
            _year = YearNear(_year, Number(row.Groups["year"].Value));
            string time = row.Result($"{_year}-${{month}}-${{day}} ${{hour}}:${{minute}}");
            _series.Add(time, row.Groups["value"].Value, number);
        }

        /// <summary>Rows follow each other closely, so 00 after 99 is in the next century.</summary>
        private static int YearNear(int year, int lastDigits)
        {
            int centuries = (int)Math.Round((year - lastDigits) / (double)YearsPerCentury);
            return lastDigits + (centuries * YearsPerCentury);
        }

        private ClockedSeries StartSeries()
        {
            string quantity = QuantityLine[..FieldWidth].Trim();
            string unit = QuantityLine[FieldWidth..(2 * FieldWidth)].Trim();
            string station = StationLine[..FieldWidth].Trim();
            string name = SeriesSet.NameOf(station, quantity, _isRunningTotal ? "cumulative" : null);
            _isRunningTotal = false;
            _year = FirstYear(name);
            return all.Start($"{all.Count}", new SeriesLabel(name, unit), missingValue: MissingValue);
        }

        private int FirstYear(string name)
        {
            int first = Number(SpanLine[..2]);
            if (Centuries().Match(QuantityLine.TrimEnd()) is { Success: true } stated)
            {
                return Number(stated.Groups["century"].Value) + first;
            }

            int end = YearNear(LatestEnd - (YearsPerCentury / 2), Number(SpanLine.Substring(TimeWidth, 2)));
            int year = end - ((end - first) % YearsPerCentury);
            all.Remark($"no century is stated, so these are taken to start in {year}", name);
            return year;
        }
    }
}
