using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration.Records;

/// <summary>
/// A reach's gauges side by side, with a row for each step of the downstream gauge's record. It gives the terms and
/// the outcomes of a <see cref="QuickForecast"/>, each as a function of the row.
/// </summary>
internal sealed class RecordTable
{
    /// <summary>
    /// A record holds at least this many of the longest span that is looked back on, and of the lead.
    /// </summary>
    private const int SpansInRecord = 25;
    private const int LeadsInRecord = 50;

    /// <summary>A gap is drawn across if it is within this many usual intervals, or is short anyway.</summary>
    private const int MostIntervalsInGap = 3;

    private static readonly Duration ShortGap = Duration.FromHours(6);
    private static readonly Duration FinestStep = Duration.FromMinutes(15);
    private static readonly Duration LongestSpan = Duration.FromDays(6);
    private static readonly Duration LongestLead = Duration.FromDays(3);

    private readonly StepGrid _grid;
    private readonly long _firstStep;
    private readonly int _rowCount;
    private readonly int[] _spans;
    private readonly int[] _leads;

    /// <param name="records">The inputs, and last the downstream gauge, which must have readings.</param>
    public RecordTable(IReadOnlyList<(Gauge Gauge, Reading[] Readings)> records, Duration step)
    {
        Reading[] downstream = records[^1].Readings;
        Step = Duration.Max(step, FinestStep);
        _grid = new StepGrid(Step);
        _firstStep = _grid.Floor(downstream[0].Time);
        _rowCount = (int)(_grid.Ceiling(downstream[^1].Time) - _firstStep) + 1;

        RecordColumn[] columns = [.. records.Select(record => ColumnOf(record.Gauge, record.Readings))];
        Downstream = columns[^1];
        Inputs = columns[..^1];
        int reported = RowsWith([]).Length;
        _spans = Doubling(Math.Min(_grid.StepsIn(LongestSpan), reported / SpansInRecord));
        _leads = Doubling(Math.Min(_grid.StepsIn(LongestLead), reported / LeadsInRecord));
    }

    public Duration Step { get; }

    public RecordColumn Downstream { get; }

    public IReadOnlyList<RecordColumn> Inputs { get; }

    /// <summary>The downstream gauge's change to each lead.</summary>
    public IEnumerable<Func<int, double>> Outcomes => _leads.Select(lead => Change(Downstream, from: 0, to: lead));

    /// <summary>A gauge's change over each span. The rain to come counts too, since it may be forecast.</summary>
    public IEnumerable<Func<int, double>> TermsOf(RecordColumn column)
    {
        IEnumerable<Func<int, double>> past = _spans.Select(span => Change(column, from: -span, to: 0));
        return column.Gauge.IsRain ? past.Concat(_leads.Select(lead => Change(column, from: 0, to: lead))) : past;
    }

    /// <summary>The rows at which the downstream gauge and all of some others reported.</summary>
    public int[] RowsWith(IEnumerable<RecordColumn> inputs)
    {
        IEnumerable<int> rows = Enumerable.Range(0, _rowCount);
        foreach (RecordColumn column in inputs.Append(Downstream))
        {
            rows = rows.Where(row => double.IsFinite(column.Values[row]));
        }

        return [.. rows];
    }

    /// <summary>1, 2, 4 and so on, up to a limit.</summary>
    private static int[] Doubling(int most) =>
        [.. Enumerable.Range(0, int.Log2(Math.Max(1, most)) + 1).Select(power => 1 << power)];

    private static Func<int, double> Change(RecordColumn column, int from, int to)
    {
        double[] values = column.Values;
        return row => row + from >= 0 && row + to < values.Length ? values[row + to] - values[row + from] : double.NaN;
    }

    private RecordColumn ColumnOf(Gauge gauge, Reading[] readings) =>
        new(gauge, gauge.IsRain ? RainSoFar(gauge, readings) : Stages(readings));

    private double[] Stages(Reading[] readings)
    {
        Duration longestGap = Duration.Max(ShortGap, readings.UsualInterval() * MostIntervalsInGap);
        var stages = new double[_rowCount];
        for (int row = 0; row < _rowCount; row++)
        {
            stages[row] = readings.ValueAt(_grid.TimeOf(_firstStep + row), longestGap) ?? double.NaN;
        }

        return stages;
    }

    /// <summary>
    /// A reach goes on without a rain gauge, so a gap in one takes no row away from the other gauges.
    /// </summary>
    private double[] RainSoFar(Gauge gauge, Reading[] readings)
    {
        var rain = new RainTable([gauge], _grid, [readings]);
        var totals = new double[_rowCount];
        for (int row = 1; row < _rowCount; row++)
        {
            totals[row] = totals[row - 1] + rain.At(0, _firstStep + row);
        }

        return totals;
    }
}
