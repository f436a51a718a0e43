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
    private readonly string[] _declaredMarks = TitleGapMarks.In(table.Layout);
    private readonly Dictionary<string, Station> _stationsByKey = [];
    private readonly List<Instant> _times = [];

    /// <summary>Whether any time had no offset, so that a zone was assumed.</summary>
    public bool HasLocalTimes { get; private set; }

    /// <summary>How many rows were remarks, footers or repeated headings.</summary>
    public int SkippedRowCount { get; private set; }

    /// <exception cref="InputException">The row cannot be read.</exception>
    public void Add(Row row)
    {
        if (_layout.Times.Read(row, order) is not { } written)
        {
            Skip(row);
            return;
        }

        RequireNoExtraCells(row);
        Station station = StationOf(row);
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
        SeriesBuilder[] all = [.. _stationsByKey.Values.SelectMany(station => station.Series)];
        foreach (SeriesBuilder series in all)
        {
            series.Zone = HasLocalTimes ? _zone.Id : SeriesBuilder.ZoneAsWritten;
        }

        char[] marksShown = [.. all.Select(series => series.DecimalMark).OfType<char>().Distinct()];
        char mark = marksShown.Length == 1 ? marksShown[0] : likelyMark;
        return new Table(plan.Format, [.. all.Select(series => series.Build(mark))]) { Times = _times };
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
        if (!IsNotData(row))
        {
            throw _file.FaultAt(row.Line, WhyTimeIsUnreadable(row));
        }

        SkippedRowCount++;
    }

    private bool IsNotData(Row row)
    {
        string time = _layout.Times.Text(row).Trim();
        if (time.Length == 0)
        {
            bool isTotal = row[0].Equals("total", StringComparison.OrdinalIgnoreCase);
            return isTotal || row.Cells.All(cell => NumberCell.ValueOf(cell) is null);
        }

        bool isLoneRemark = char.IsLetter(time[0]) && row.FilledCellCount == 1;
        bool repeatsHeadings = row.Cells.SequenceEqual(_layout.Headings);
        return isLoneRemark || repeatsHeadings || !time.Any(char.IsAsciiDigit);
    }

    private string WhyTimeIsUnreadable(Row row)
    {
        string time = _layout.Times.Text(row);
        string zone = row[_layout.Times.ZoneColumn];
        return zone.Length > 0 && Timestamp.IsDatabase(time)
            ? $"{zone.Quoted()} is not a time zone"
            : $"{time.Quoted()} is not a time such as 2026-01-31T06:00:00Z, or not like those before it";
    }

    private void RequireNoExtraCells(Row row)
    {
        int width = _layout.Width;
        if (row.Cells.Length > width && row.Cells.Skip(width).Any(cell => cell.Length > 0))
        {
            string cause = $"the row has {row.Cells.Length} cells and the header has {width}";
            throw _file.FaultAt(row.Line, $"{cause}. A decimal comma needs ';' between the cells");
        }
    }

    private Station StationOf(Row row)
    {
        string key = plan.KeyColumns.Length == 0 ? "" : KeyOf(row);
        if (!_stationsByKey.TryGetValue(key, out Station? station))
        {
            station = StartStation(row);
            _stationsByKey.Add(key, station);
        }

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
        SeriesBuilder[] series =
        [
            .. plan.Values.Select(values => StartSeries(table.Relabel(values.Label(firstRow)), clock)),
        ];
        return new Station(clock, series);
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
    private sealed record Station(LocalClock Clock, SeriesBuilder[] Series);
}
