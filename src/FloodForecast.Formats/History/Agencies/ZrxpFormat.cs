namespace FloodForecast.Formats.History.Agencies;

/// <summary>Kisters' ZRXP: blocks that each have header lines of <c>#KEYvalue|*|</c>, and then rows.</summary>
internal sealed class ZrxpFormat : IHistoryFormat
{
    public bool Recognises(HistorySource file) =>
        file.Head.StartsWith('#')
        && ZrxpHeader.FieldSeparators.Any(separator => file.Head.Contains(separator, StringComparison.Ordinal));

    public Table Read(HistorySource file) => new Reader(file).Read();

    private sealed class Reader(HistorySource file)
    {
        private readonly List<ClockedSeries> _all = [];

        /// <summary>The series of the present block. A forecast has one for each member and time of issue.</summary>
        private readonly Dictionary<string, ClockedSeries> _blockSeriesBySuffix = [];

        private ZrxpHeader _header = new();

        public Table Read()
        {
            int number = 0;
            foreach (string line in file.Lines())
            {
                number++;
                try
                {
                    ReadLine(line.Trim(), number);
                }
                catch (FormatException failure)
                {
                    throw file.FaultAt(number, failure.Message);
                }
            }

            return new Table("ZRXP", [.. _all.Select(series => series.Build())]);
        }

        private void ReadLine(string line, int number)
        {
            bool isComment = line.StartsWith("##", StringComparison.Ordinal);
            if (line.Length == 0 || isComment)
            {
                return;
            }

            if (line.StartsWith('#'))
            {
                ReadHeaderLine(line);
            }
            else
            {
                ReadRow(line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), number);
            }
        }

        private void ReadHeaderLine(string line)
        {
            bool startsNextBlock = _blockSeriesBySuffix.Count > 0;
            if (startsNextBlock)
            {
                _header = new ZrxpHeader();
                _blockSeriesBySuffix.Clear();
            }

            _header.Read(line);
        }

        private void ReadRow(string[] cells, int number)
        {
            // In a forecast, "timestamp" is when it was issued, and "forecast" is the time that a value is for.
            string timestamp = _header.Cell(cells, "timestamp");
            string target = _header.Cell(cells, "forecast");
            bool isForecast = target.Length > 0;
            string suffix = isForecast ? $"_{_header.Cell(cells, "member")}_{timestamp}" : "";
            SeriesWith(suffix).Add(isForecast ? target : timestamp, _header.Cell(cells, "value"), number);
        }

        private ClockedSeries SeriesWith(string suffix)
        {
            if (!_blockSeriesBySuffix.TryGetValue(suffix, out ClockedSeries? series))
            {
                bool isZoneAssumed = (_header.Zone(fallback: file.Options.Zone) ?? file.Options.Zone) is null;
                series = new ClockedSeries(_header.StartSeries(file, suffix), ZoneOfBlock(), isZoneAssumed);
                _blockSeriesBySuffix.Add(suffix, series);
                _all.Add(series);
            }

            return series;
        }

        private DateTimeZone ZoneOfBlock()
        {
            if (_header.Zone(fallback: file.Options.Zone) is { } named)
            {
                return named;
            }

            if (_all.Count == 0)
            {
                file.Note(file.Options.ZoneAssumption());
            }

            return file.Options.Zone ?? DateTimeZone.Utc;
        }
    }
}
