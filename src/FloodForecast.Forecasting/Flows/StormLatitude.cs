using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// Lets a reach's gauges jump further unconfirmed while heavy rain explains it. A flash flood may be over in a few
/// readings, so to wait for the next one would lose most of the warning.
/// </summary>
internal sealed class StormLatitude(Reach reach, RunoffShare runoff, ReachRain rain)
{
    /// <summary>
    /// A burst on wet ground, or one that the gauges mostly miss, lifts a river this many times as far as usual.
    /// </summary>
    private const double TimesUsualRise = 8;

    /// <summary>Rain explains the rise and the fall that follow it, for this many response times.</summary>
    private const double ResponsesExplained = 2;

    private const double GreatestLatitude = 10;

    private readonly double _jump = reach.Downstream.LimitsIn(reach).Jump ?? QualityFilter.DefaultJumpMetres;
    private readonly double _risePerMillimetre = reach.Model!.Runoff!.RisePerMillimetre;
    private readonly double _responseHours = reach.Model.Runoff.ResponseHours;

    /// <summary>The multiple of its usual limit by which each gauge may jump. It is 1 in dry weather.</summary>
    /// <param name="settled">The last step that the runoff has taken.</param>
    public double At(long step, long settled)
    {
        // The limit is for a quarter of an hour and grows as the root of the time, so the rise is scaled likewise.
        double rise = TimesUsualRise * _risePerMillimetre * RecentRain(step, settled);
        double quarters = _responseHours / LastAccepted.JumpIntervalHours;
        return Math.Min(GreatestLatitude, 1 + (rise / Math.Sqrt(quarters) / _jump));
    }

    /// <summary>At the wettest gauge in each step, mm.</summary>
    private double RecentRain(long step, long settled)
    {
        int steps = reach.Grid.StepsIn(Duration.FromHours(ResponsesExplained * _responseHours));
        Span<double> amounts = stackalloc double[reach.Rain.Count];
        double total = 0;
        for (long past = step - Math.Min(steps, runoff.Misses.Length) + 1; past <= step; past++)
        {
            FillRain(past, settled, amounts);
            total += Greatest(amounts);
        }

        return total;
    }

    private static double Greatest(ReadOnlySpan<double> amounts)
    {
        double greatest = 0;
        foreach (double amount in amounts)
        {
            greatest = Math.Max(greatest, amount);
        }

        return greatest;
    }

    private void FillRain(long step, long settled, Span<double> amounts)
    {
        if (step > settled)
        {
            rain.FillStep(step, amounts);
            return;
        }

        for (int gauge = 0; gauge < amounts.Length; gauge++)
        {
            amounts[gauge] = runoff.FallenAt(gauge)[(int)(settled - step)];
        }
    }
}
