using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Tides;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Tides;

/// <summary>
/// Finds how a gauge's tide shrinks as its river rises. It tries a grid of dampings, and judges each by its absolute
/// errors, so that the floods' own changes do not decide.
/// </summary>
internal sealed class DampingFit
{
    /// <summary>
    /// A damping must save this many mean errors in all. One found by chance would hide a storm's tide.
    /// </summary>
    private const double LeastErrorsSaved = 15;

    /// <summary>The river's height at a change is its mean from this many hours before to as many after.</summary>
    private const double HalfTideHours = GaugeTide.CycleHours / 2;

    /// <summary>Where the damping may begin, as quantiles of the river's height.</summary>
    private static readonly double[] StartQuantiles = [0.25, 0.5, 0.75, 0.9, 0.98];

    /// <summary>In amplitudes of the tide. With less than the first, one reading could mean two heights.</summary>
    private static readonly double[] Halvings = [2, 2.5, 3, 3.7, 4.5, 5.5, 7, 9, 12, 16, 22, 30, 40];

    private readonly GaugeTide _tide;

    /// <summary>Each change less the river's own part of it, m.</summary>
    private readonly double[] _rises;
    private readonly double[] _tideRises;
    private readonly double[] _rivers;

    private DampingFit(GaugeTide tide, Reading[] heights)
    {
        LevelChange[] changes = LevelChange.AllOf(TideSearch.SamplesOf(heights));
        var levels = new TideLevels(tide);
        _tide = tide;
        _tideRises = [.. changes.Select(levels.RiseIn)];
        _rivers = MeansAround(changes, TideSearch.SamplesOf(levels.RemoveFrom(heights)));
        _rises = [.. changes.Select((change, i) => change.Rise - RiversRise(changes, i))];
    }

    /// <summary>The tide with its damping, or as it was if the record shows none.</summary>
    /// <param name="heights">The gauge's record, less any backwater.</param>
    public static GaugeTide Run(GaugeTide tide, Reading[] heights) => new DampingFit(tide, heights).Best();

    private static double[] MeansAround(LevelChange[] changes, TideSample[] river)
    {
        var means = new double[changes.Length];
        int first = 0;
        int end = 0;
        double sum = 0;
        foreach ((int index, LevelChange change) in changes.Index())
        {
            for (; end < river.Length && river[end].Hours <= change.To.Hours + HalfTideHours; end++)
            {
                sum += river[end].Level;
            }

            for (; river[first].Hours < change.From.Hours - HalfTideHours; first++)
            {
                sum -= river[first].Level;
            }

            means[index] = sum / (end - first);
        }

        return means;
    }

    private double RiversRise(LevelChange[] changes, int index)
    {
        bool hasNeighbours =
            index > 0
            && index < changes.Length - 1
            && changes[index - 1].To == changes[index].From
            && changes[index + 1].From == changes[index].To;
        return hasNeighbours ? (_rivers[index + 1] - _rivers[index - 1]) / 2 : 0;
    }

    private GaugeTide Best()
    {
        Trial undamped = Try(damping: null);
        Trial best = Candidates().Select(Try).DefaultIfEmpty(undamped).MinBy(trial => trial.Errors)!;
        bool isClear = undamped.Errors - best.Errors > LeastErrorsSaved * undamped.Errors / _rises.Length;
        if (!isClear)
        {
            return _tide;
        }

        // The tide was fitted as the mean of a damped one, so in low water it is larger.
        Harmonic Scaled(Harmonic wave) => wave with { Amplitude = Math.Round(best.Scale * wave.Amplitude, digits: 4) };
        return new GaugeTide([.. _tide.Harmonics.Select(Scaled)], best.Damping);
    }

    /// <summary>
    /// The record must have a flood that halves the tide. The sea has none, though its tide has seasons.
    /// </summary>
    private IEnumerable<TideDamping> Candidates()
    {
        double highest = _rivers.Max();
        return from start in StartQuantiles.Select(quantile => _rivers.Quantile(quantile))
            from halving in Halvings.Select(amplitudes => amplitudes * _tide.Amplitude)
            where start + halving <= highest
            select new TideDamping(start, halving);
    }

    private Trial Try(TideDamping? damping)
    {
        var damped = new double[_rises.Length];
        double products = 0;
        for (int i = 0; i < damped.Length; i++)
        {
            damped[i] = (damping?.GainAt(_rivers[i]) ?? 1) * _tideRises[i];
            products += damped[i] * _tideRises[i];
        }

        // Keeps the mean tide as it was fitted, which a flood's own changes then cannot upset.
        double scale = _tideRises.Sum(rise => rise * rise) / products;
        double errors = 0;
        for (int i = 0; i < damped.Length; i++)
        {
            errors += Math.Abs(_rises[i] - (scale * damped[i]));
        }

        return new Trial(damping, scale, errors);
    }

    /// <param name="Errors">The sum of its absolute errors, m.</param>
    private sealed record Trial(TideDamping? Damping, double Scale, double Errors);
}
