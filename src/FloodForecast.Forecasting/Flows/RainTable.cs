using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>A whole record's rain at each step, as a reach has it once that step is settled.</summary>
internal sealed class RainTable
{
    private readonly int _gauges;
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

        FirstStep = reported.Min(readings => grid.Ceiling(readings[0].Time));
        long lastStep = reported.Max(readings => grid.Ceiling(readings[^1].Time));
        var rain = new ReachRain(gauges, grid);
        ReadingQueue[] queues = [.. record.Select(readings => new ReadingQueue(readings))];
        for (long step = FirstStep; step <= lastStep; step++)
        {
            rain.Accept(queues, grid.TimeOf(step));
            AddThrough(step == lastStep ? step : rain.SettledStep(step), rain);
        }
    }

    public long FirstStep { get; }

    /// <summary>How many steps it holds. It is zero if no gauge has a reading.</summary>
    public int Steps => _isMeasured.Count;

    /// <summary>A gauge's rain in a step, mm. It is zero outside the record.</summary>
    public double At(int gauge, long step) =>
        Holds(step) ? _millimetres[((int)(step - FirstStep) * _gauges) + gauge] : 0;

    /// <summary>Whether any gauge measured a step's rain.</summary>
    public bool IsMeasured(long step) => Holds(step) && _isMeasured[(int)(step - FirstStep)];

    private bool Holds(long step) => step >= FirstStep && step - FirstStep < Steps;

    private void AddThrough(long lastStep, ReachRain rain)
    {
        Span<double> row = stackalloc double[_gauges];
        for (long step = FirstStep + Steps; step <= lastStep; step++)
        {
            _isMeasured.Add(rain.FillStep(step, row));
            _millimetres.AddRange(row);
            rain.ForgetThrough(step);
        }
    }
}
