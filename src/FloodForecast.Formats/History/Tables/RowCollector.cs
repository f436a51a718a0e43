using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Takes a table's rows one at a time, and hands each value to the series that it belongs to.</summary>
internal sealed class RowCollector(TableSource table, ColumnPlan plan, DateOrder order)
{
    private const int MostSeries = 50_000;
    private const int Million = 1_000_000;

    private readonly HistorySource _file = table.File;
    private readonly TableLayout _layout = table.Layout;
    private readonly DateTimeZone _zone = table.File.Options.Zone ?? plan.Zone ?? DateTimeZone.Utc;
    private readonly bool _isNewestFirst = IsNewestFirst(table.Layout, order);
    private readonly string[] _declaredMarks = TitleGapMarks.In(table);
    private readonly Dictionary<string, Station> _stationsByKey = [];
    private readonly List<Instant> _times = [];

    /// <summary>A row of words with no time. It is a footer if no data follow it, and else a damaged row.</summary>
    private Row? _footer;

    private Station? _lastStation;
    private int _spoiltTimeCount;

    /// <summary>Whether any time had no offset, so that a zone was assumed.</summary>
    public bool HasLocalTimes { get; private set; }

    /// <summary>How many rows were remarks, footers or repeated headings.</summary>
    public int SkippedRowCount { get; private set; }

    public int FirstSkippedLine { get; private set; }

    /// <summary>The first row that has a word beyond the table's last column.</summary>
    public Row? FirstRowWithRemark { get; private set; }

    /// <exception cref="InputException">The row cannot be read.</exception>
    public void Add(Row row)
    {
        if (row.IsComment || _layout.Times.Read(row, order) is not { } written)
        {
            Skip(row);
            return;
        }

        if (_footer is not null)
        {
            throw RowFaults.UnreadableTime(_footer, table);
        }

        RowFaults.RequireNoExtraCells(row, table);
        FirstRowWithRemark ??= RowFaults.EndsInRemark(row, _layout) ? row : null;
        Station station = StationOf(row);
        station.RowCount++;
        Instant time = Resolve(station.Clock, written, row);
        for (int i = 0; i < station.Series.Length; i++)
        {
            ValueColumn values = plan.Values[i];
            station.Series[i].Add(time, row[values.Column], row.Line, values.IsRejected(row));
        }

        HasLocalTimes |= written.Offset is null;
        _times.Add(time);
        if (_times.Count % Million == 0)
        {
            _file.Note($"{_times.Count / Million} million rows read...");
        }
    }

    /// <param name="likelyMark">The decimal mark to assume, unless the columns that show one agree on it.</param>
    public Table Build(char likelyMark)
    {
        LeaveOutSpoiltNames();
        SeriesBuilder[] all = [.. _stationsByKey.Values.SelectMany(station => station.Series)];
        foreach (SeriesBuilder series in all)
        {
            series.Zone = HasLocalTimes ? _zone.Id : SeriesBuilder.ZoneAsWritten;
        }

        char[] marksShown = [.. all.Select(series => series.DecimalMark).OfType<char>().Distinct()];
        char mark = marksShown.Length == 1 ? marksShown[0] : likelyMark;
        Series[] built = Array.ConvertAll(all, series => BuildOne(series, mark));
        HashSet<Instant> strays = [.. all.SelectMany(series => series.StrayTimes)];
        return new Table(plan.Format, built)
        {
            Times = strays.Count == 0 ? _times : _times.Where(time => !strays.Contains(time)),
        };
    }

    /// <summary>A name that only one row has, and that is another's but for a stray byte, is no station.</summary>
    private void LeaveOutSpoiltNames()
    {
        string[] lone = [.. _stationsByKey.Where(one => one.Value.RowCount == 1).Select(one => one.Key)];
        if (!_file.MayHaveStrayBytes || lone.Length > StrayBytes.MostInSeries)
        {
            return;
        }

        foreach (string key in lone)
        {
            if (_stationsByKey.Keys.Except(lone).Any(sound => StrayBytes.IsSpoilt(key, sound)))
            {
                _stationsByKey.Remove(key);
                _file.Note($"left out the one row of {key.Replace('\n', ' ').Quoted()}, a name that has a stray byte.");
            }
        }
    }

    private bool HasSpoiltTime(Row row) =>
        _file.MayHaveStrayBytes
        && StrayBytes.Without(_layout.Times.Text(row)) is { } rest
        && Timestamp.TryParse(rest, out _, order);

    /// <summary>Rows that run back over their own span, between the times already read, are another series'.</summary>
    private Series BuildOne(SeriesBuilder builder, char mark)
    {
        bool mayBeTwo = !_layout.IsUnfolded && !_file.Options.HasNoSeriesColumn;
        Instant? firstReturn = mayBeTwo ? Interleaving.FirstReturn(builder.Written) : null;
        Series series = builder.Build(mark);
        if (firstReturn is not { } time || series.Fault is not null)
        {
            return series;
        }

        string fault =
            $"{_file.Path}: the times of {series.Name.Quoted()} run back to {time.Iso()} and then fall between those "
            + "already read, as a second gauge's would. Name the column that tells them apart with --series-column, "
            + "or give --series-column none if they are one.";
        return series with { Fault = fault };
    }

    /// <summary>Whether more of the first rows step back in time than forward.</summary>
    private static bool IsNewestFirst(TableLayout layout, DateOrder order)
    {
        Timestamp[] times = [.. layout.Sample.Select(row => layout.Times.Read(row, order)).OfType<Timestamp>()];
        IEnumerable<int> directions = times.Zip(times.Skip(1), (one, next) =>
            Math.Sign(next.Local.CompareTo(one.Local))
        );
        return directions.Sum() < 0;
    }

    /// <summary>Passes over a row with no readable time, unless that would lose a value.</summary>
    private void Skip(Row row)
    {
        if (!row.IsComment && HasSpoiltTime(row) && _spoiltTimeCount++ < StrayBytes.MostInSeries)
        {
            _file.Note($"left out line {row.Line}, whose time has a stray byte.");
            return;
        }

        if (!row.IsComment && !RowFaults.IsNotData(row, _layout))
        {
            if (!RowFaults.MayBeFooter(row, _layout))
            {
                throw RowFaults.UnreadableTime(row, table);
            }

            _footer ??= row;
        }

        FirstSkippedLine = SkippedRowCount == 0 ? row.Line : FirstSkippedLine;
        SkippedRowCount++;
    }

    private Station StationOf(Row row)
    {
        if (plan.NamesBlocksOnce && _lastStation is not null && row[plan.KeyColumns[0]].Length == 0)
        {
            return _lastStation;
        }

        string key = plan.KeyColumns.Length == 0 ? "" : KeyOf(row);
        if (!_stationsByKey.TryGetValue(key, out Station? station))
        {
            station = StartStation(row);
            _stationsByKey.Add(key, station);
        }

        _lastStation = station;
        return station;
    }

    private string KeyOf(Row row) => string.Join('\n', plan.KeyColumns.Select(column => row[column]));

    private Station StartStation(Row firstRow)
    {
        if (_stationsByKey.Count * plan.Values.Count >= MostSeries)
        {
            throw _file.FaultAt(firstRow.Line, $"the file has more than {MostSeries} series");
        }

        LocalClock clock = _file.Options.ClockFor(plan.Zone, _isNewestFirst, plan.AmbiguousZone);
        clock.WaitsForGauge = _file.Options.HasGaugeZones;
        SeriesLabel[] labels = [.. plan.Values.Select(values => table.Relabel(values.Label(firstRow)))];
        SeriesBuilder[] series = [.. WithDistinctNames(labels).Select(label => StartSeries(label, clock))];
        return new Station(clock, series);
    }

    /// <summary>Series of one name would be joined, but two columns of one table are never one series.</summary>
    private IEnumerable<SeriesLabel> WithDistinctNames(SeriesLabel[] labels)
    {
        ILookup<string, SeriesLabel> namesakes = labels.ToLookup(label => label.Name);
        foreach ((SeriesLabel label, ValueColumn values) in labels.Zip(plan.Values))
        {
            bool isShared = namesakes[label.Name].Count() > 1;
            yield return isShared ? label with { Name = $"{label.Name} (column {values.Column + 1})" } : label;
        }
    }

    private SeriesBuilder StartSeries(SeriesLabel label, LocalClock clock) =>
        new(label.Name, _file)
        {
            Unit = label.IsUnitAssumed ? _file.Options.Unit ?? label.Unit : label.Unit,
            Description = label.Description,
            DeclaredMarks = _declaredMarks,
            Clock = clock,
        };

    private Instant Resolve(LocalClock clock, Timestamp written, Row row)
    {
        try
        {
            return clock.Resolve(written);
        }
        catch (FormatException failure)
        {
            throw _file.FaultAt(row.Line, failure.Message);
        }
    }

    /// <summary>The rows that share a key: their clock, and a series for each column of values.</summary>
    private sealed record Station(LocalClock Clock, SeriesBuilder[] Series)
    {
        public int RowCount { get; set; }
    }
}
