using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;
using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Flows;

/// <summary>What rain adds to the downstream height. See <see cref="FittedRunoff"/> for its two runs.</summary>
internal sealed class RunoffShare : ILocalShare
{
    // The past is kept for this many response times, within these bounds.
    private const double ResponsesRemembered = 4;
    private const int FewestStepsRemembered = 24;
    private const int MostStepsRemembered = 200;

    /// <summary>Misses are summed over this many response times, so a slow drift never makes a flood.</summary>
    private const double ResponsesSummed = 2;

    private readonly ReachRain _rain;
    private readonly StepGrid _grid;
    private readonly bool _isHeadwater;
    private readonly StepHistory[] _fallen;
    private readonly int _stepsSummed;

    public RunoffShare(Reach reach, FittedRunoff runoff, ReachRain rain)
    {
        _rain = rain;
        _grid = reach.Grid;
        _isHeadwater = reach.Upstream.Count == 0;
        Updated = new RunoffTrack(runoff.Updated, reach.Step);
        Free = new RunoffTrack(runoff.Free, reach.Step);

        int memory = MemoryOf(reach, runoff);
        _fallen = [.. reach.Rain.Select(_ => new StepHistory(memory))];
        Misses = new StepHistory(memory);
        _stepsSummed = Math.Min(memory, _grid.StepsIn(Duration.FromHours(ResponsesSummed * runoff.ResponseHours)));
    }

    public RunoffTrack Updated { get; }

    public RunoffTrack Free { get; }

    /// <summary>
    /// The run that the forecast follows. Below an upstream gauge that must be the lateral inflow, or the routed water
    /// would be counted twice.
    /// </summary>
    public RunoffTrack Leading => _isHeadwater ? Updated : Free;

    /// <summary>How far each step's reading was above the updated run, m. It is zero where there was none.</summary>
    public StepHistory Misses { get; }

    /// <summary>It is the free run's, so that it is a witness that the gauge cannot sway.</summary>
    public double Share => Free.Height;

    /// <summary>How many steps of rain and of misses it keeps.</summary>
    public static int MemoryOf(Reach reach, FittedRunoff runoff)
    {
        int steps = reach.Grid.StepsIn(Duration.FromHours(ResponsesRemembered * runoff.ResponseHours));
        return Math.Clamp(steps, FewestStepsRemembered, MostStepsRemembered);
    }

    /// <summary>A gauge's rain in each of the last steps, mm.</summary>
    public StepHistory FallenAt(int gauge) => _fallen[gauge];

    /// <summary>How much more the river has lately risen than the updated run, since rain last fell, m.</summary>
    public double UnexplainedRise()
    {
        double rise = 0;
        for (int age = 0; age < _stepsSummed && WasDry(age); age++)
        {
            rise += Misses[age];
        }

        return rise;
    }

    public Season SeasonAt(long step) => Season.At(step * _grid.Milliseconds);

    public StatePart Part() => new("runoff", Version: 1, Transfer) { StartAfresh = Start };

    public void Advance(long step, bool restarts, GaugeSample? downstream)
    {
        if (restarts)
        {
            Start();
        }

        Span<double> rain = stackalloc double[_fallen.Length];
        _rain.FillStep(step, rain);
        for (int gauge = 0; gauge < rain.Length; gauge++)
        {
            _fallen[gauge].Push(rain[gauge]);
        }

        Season season = SeasonAt(step);
        Free.Step(rain, season);
        Updated.Step(rain, season);
        Misses.Push(0);
        if (downstream is { } reading)
        {
            Misses[0] = restarts || reading.Resumes ? 0 : reading.Height - Updated.Height;
            Updated.Update(reading.Height);
        }
    }

    public void AddFuture(long step, Span<double> routed)
    {
        Span<double> changes = stackalloc double[routed.Length];
        Leading.Roll(rain: null, SeasonAt(step), changes);
        double share = Share;
        for (int lead = 0; lead < routed.Length; lead++)
        {
            routed[lead] += share + changes[lead];
        }
    }

    private bool WasDry(int age)
    {
        foreach (StepHistory fallen in _fallen)
        {
            if (fallen[age] > 0)
            {
                return false;
            }
        }

        return true;
    }

    private void Start()
    {
        Updated.Start();
        Free.Start();
        Misses.Fill(0);
        foreach (StepHistory fallen in _fallen)
        {
            fallen.Fill(0);
        }
    }

    private void Transfer(StateCodec codec)
    {
        Updated.Transfer(codec);
        Free.Transfer(codec);
        Misses.Transfer(codec);
        foreach (StepHistory fallen in _fallen)
        {
            fallen.Transfer(codec);
        }
    }
}
