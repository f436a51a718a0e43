using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Correction;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>
/// Stands in for an error model during one replay of a reach that has no runoff yet, and notes what is left for the
/// rain to explain. So the runoff is fitted to just the readings that the engine believes.
/// </summary>
internal sealed class RunoffRecorder : ErrorModel
{
    /// <summary>
    /// The catchment is followed through this long without rain or a reading, and then started afresh.
    /// </summary>
    private static readonly Duration LongestGap = Duration.FromDays(1);

    private readonly StepGrid _grid;
    private readonly RainTable _rain;
    private readonly int _gauges;
    private readonly int _lateness;
    private readonly List<RunoffRow> _rows = [];
    private readonly List<double> _millimetres = [];
    private long _lastWithRain = GaugeFeed.Never;
    private long _lastStep = GaugeFeed.Never;

    private RunoffRecorder(Reach reach, IReadOnlyList<Reading[]> rain)
    {
        _grid = reach.Grid;
        _rain = new RainTable(reach.Rain, _grid, rain);
        _gauges = reach.Rain.Count;
        _lateness = new AnchorLeads(reach).Lateness;
    }

    public override int Memory => _lateness;

    /// <param name="reach">With all else fitted.</param>
    /// <param name="record">The readings of each of the reach's gauges, and then of each rain gauge.</param>
    public static RunoffRecord Run(Reach reach, Reading[][] record)
    {
        var recorder = new RunoffRecorder(reach, record[reach.Gauges.Count..]);
        ReachReplay.Learn(reach with { ErrorModel = new StandInErrorModel(recorder) }, record);
        return new RunoffRecord(reach.Step, [.. recorder._rows], [.. recorder._millimetres], reach.Rain.Count);
    }

    public override void Predict(RoutedForecast outlook, bool usesKnownInflow, Span<double> heights) =>
        Persist(outlook, usesKnownInflow, heights);

    public override void Learn(RoutedForecast outlook)
    {
        long step = outlook.Step - _lateness;
        if (_rain.IsMeasured(step))
        {
            _lastWithRain = step;
        }

        if (step - _lastWithRain <= _grid.StepsIn(LongestGap))
        {
            Add(step, outlook.History);
        }
    }

    private void Add(long step, ReachHistory history)
    {
        bool isKnown = history.IsMeasured(_lateness) && _rain.IsMeasured(step);
        double height = isKnown ? history.Downstream(_lateness) - history.Local(_lateness) : double.NaN;
        double unrouted = isKnown ? history.Error[_lateness] : double.NaN;
        Season season = Season.At(step * _grid.Milliseconds);
        _rows.Add(new RunoffRow(height, unrouted, season, Restarts: step != _lastStep + 1));
        _lastStep = step;
        for (int gauge = 0; gauge < _gauges; gauge++)
        {
            _millimetres.Add(_rain.At(gauge, step));
        }
    }
}
