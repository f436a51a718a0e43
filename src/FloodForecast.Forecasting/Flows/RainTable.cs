using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>A whole record's rain at each step, as a reach has it once that step is settled.</summary>
internal sealed class RainTable
{
    private readonly int _gauges;
    private readonly long _firstStep;
    private readonly List<double> _millimetres = [];
    private readonly List<bool> _isMeasured = [];

    /// <param name="record">For each gauge, its readings in order of time.</param>
    public RainTable(IReadOnlyList<Gauge> gauges, StepGrid grid, IReadOnlyList<Reading[]> record)
    {
        _gauges = gauges.Count;
        Reading[][] reported = [.. record.Where(readings => readings.Length > 0)];
        if (reported.Length == 0)
        {
            return;
        }

        _firstStep = reported.Min(readings => grid.Ceiling(readings[0].Time));
        long lastStep = reported.Max(readings => grid.Ceiling(readings[^1].Time));
        var rain = new ReachRain(gauges, grid);
        ReadingQueue[] queues = [.. record.Select(readings => new ReadingQueue(readings))];
        for (long step = _firstStep; step <= lastStep; step++)
        {
            rain.Accept(queues, grid.TimeOf(step));
            AddThrough(step == lastStep ? step : rain.SettledStep(step), rain);
        }
    }

    /// <summary>A gauge's rain in a step, mm. It is zero outside the record.</summary>
    public double At(int gauge, long step) =>
        Holds(step) ? _millimetres[((int)(step - _firstStep) * _gauges) + gauge] : 0;

    /// <summary>Whether any gauge measured a step's rain.</summary>
    public bool IsMeasured(long step) => Holds(step) && _isMeasured[(int)(step - _firstStep)];

    private bool Holds(long step) => step >= _firstStep && step - _firstStep < _isMeasured.Count;

    private void AddThrough(long lastStep, ReachRain rain)
    {
        Span<double> row = stackalloc double[_gauges];
        for (long step = _firstStep + _isMeasured.Count; step <= lastStep; step++)
        {
            _isMeasured.Add(rain.FillStep(step, row));
            _millimetres.AddRange(row);
            rain.ForgetThrough(step);
        }
    }
}
