using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>OTT's MIS: for each sensor a line of tags, and under it rows of <c>date;time;value</c>.</summary>
internal sealed partial class MisFormat : IHistoryFormat
{
    private const string Format = "OTT MIS";
    private const string UsualDateFormat = "YYYYMMDD";

    public bool Recognises(HistorySource file) =>
        file.Head.StartsWith("<STATION>", StringComparison.Ordinal)
        && file.Head.Contains("</SENSOR>", StringComparison.Ordinal);

    public Table Read(HistorySource file)
    {
        var reader = new Reader(new SeriesSet(file));
        NumberedLines.Read(file, Format, reader.Take);
        return reader.All.Build(Format);
    }

    [GeneratedRegex("<(?<name>[A-Z_]+)>(?<text>[^<]*)</")]
    private static partial Regex Tag();

    /// <summary>A logger writes the number of its error in brackets, in place of a value.</summary>
    [GeneratedRegex(@"^(-+/?)?\[[0-9]+\]$")]
    private static partial Regex ErrorCode();

    private sealed class Reader(SeriesSet all)
    {
        private string _station = "";
        private string _sensor = "";
        private string? _unit;
        private string _dateFormat = UsualDateFormat;

        public SeriesSet All => all;

        public void Take(string line, int number)
        {
            if (line.TrimStart().StartsWith('<'))
            {
                TakeTags(line);
            }
            else
            {
                TakeRow(line, number);
            }
        }

        /// <summary>A row is a date and a clock, then perhaps a value, and then perhaps its quality.</summary>
        private void TakeRow(string line, int number)
        {
            string[] cells = line.TrimEnd(';').Split(';', StringSplitOptions.TrimEntries);
            if (cells is not [var date, var clock, .. var rest] || rest.Length > 2)
            {
                throw new FormatException($"{line.Quoted()} is not a row such as 20260131;060000;1.25");
            }

            string value = rest is [var written, ..] && !ErrorCode().IsMatch(written) ? written : "NaN";
            bool isRejected = rest is [_, var quality] && all.IsBad(quality);
            PresentSeries().Add($"{IsoDate(date)} {WithColons(clock)}", value, number, isRejected);
        }

        private static string WithColons(string clock) =>
            clock.All(char.IsAsciiDigit) ? string.Join(':', clock.Chunk(2).Select(pair => new string(pair))) : clock;

        private void TakeTags(string line)
        {
            foreach (Match tag in Tag().Matches(line))
            {
                string text = tag.Groups["text"].Value.Trim();
                switch (tag.Groups["name"].Value)
                {
                    case "STATION":
                        _station = text;
                        break;
                    case "SENSOR":
                        _sensor = text;
                        _unit = null;
                        break;
                    case "UNIT":
                        _unit = text;
                        break;
                    case "DATEFORMAT":
                        _dateFormat = text.ToUpperInvariant();
                        break;
                    case var other:
                        all.Remark("left out the tags", other);
                        break;
                }
            }
        }

        /// <summary>Takes the digits that stand where the format has Y, M and D.</summary>
        private string IsoDate(string date)
        {
            if (date.Length != _dateFormat.Length || Under('Y').Length != "YYYY".Length)
            {
                throw new FormatException(
                    $"{date.Quoted()} is not a date with a whole year, in the form {_dateFormat.Quoted()}"
                );
            }

            return $"{Under('Y')}-{Under('M')}-{Under('D')}";

            string Under(char letter) => string.Concat(date.Where((_, i) => _dateFormat[i] == letter));
        }

        private ClockedSeries PresentSeries()
        {
            string name = $"{_station}_{_sensor}";
            string key = $"{name}\n{_unit}";
            return all.Find(key) ?? all.Start(key, new SeriesLabel(name, _unit));
        }
    }
}
