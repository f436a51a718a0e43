using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction.Bands;

/// <summary>The signs that a forecast may be far out. All are in metres, and none is negative.</summary>
/// <param name="ErrorLately">How much the error has moved in the last eighth of a travel time.</param>
/// <param name="ErrorOverTravel">How much it has moved in the last travel time.</param>
/// <param name="Upstream">How much the upstream gauges have moved in the last quarter of one, on average.</param>
/// <param name="StartingOffset">How far the forecast starts from the river's present height.</param>
internal readonly record struct UnrestSigns(
    double ErrorLately,
    double ErrorOverTravel,
    double Upstream,
    double StartingOffset
)
{
    /// <summary>A constant, these four, and the three that differ from one anchor to the next.</summary>
    public const int Count = 8;

    /// <param name="travelSteps">The travel time, of four steps or more.</param>
    /// <param name="startingHeight">The forecast's height at lead 0, m.</param>
    public static UnrestSigns Of(ReachHistory history, int travelSteps, double startingHeight)
    {
        double upstream = 0;
        for (int i = 0; i < history.Upstream.Count; i++)
        {
            upstream += Unrest(history.Upstream[i], travelSteps / 4) / history.Upstream.Count;
        }

        return new UnrestSigns(
            ErrorLately: Unrest(history.Error, Math.Max(2, travelSteps / 8)),
            ErrorOverTravel: Unrest(history.Error, travelSteps),
            upstream,
            StartingOffset: Math.Abs(startingHeight - history.Downstream(0))
        );
    }

    /// <summary>The signs' weights before any outcome. They give a wide band, which grows with the lead.</summary>
    /// <param name="lead">In travel times.</param>
    public static double[] FirstWeights(double lead)
    {
        double constant = 0.004 + (0.01 * lead);
        double level = 0.01 * lead;
        double swing = 0.08;
        double errorLately = 0.1 + (0.3 * lead);
        double errorOverTravel = 0.1 * lead;
        double upstream = 0.1 * lead;
        double recentMiss = 0.15;
        double startingOffset = 0.5;
        return [constant, level, swing, errorLately, errorOverTravel, upstream, recentMiss, startingOffset];
    }

    /// <summary>Writes all the signs for one anchor, in the order of <see cref="FirstWeights"/>.</summary>
    /// <param name="level">The forecast height above the lowest that the river takes.</param>
    /// <param name="swing">The furthest that the forecast moves from its start, up to this anchor.</param>
    /// <param name="recentMiss">The size of the last few errors at this anchor.</param>
    /// <param name="fromRain">What the rain to come adds. Like a starting offset, it rests on no reading.</param>
    public void Write(Span<float> signs, double level, double swing, double recentMiss, double fromRain)
    {
        signs[0] = 1;
        signs[1] = (float)level;
        signs[2] = (float)swing;
        signs[3] = (float)ErrorLately;
        signs[4] = (float)ErrorOverTravel;
        signs[5] = (float)Upstream;
        signs[6] = (float)recentMiss;
        signs[7] = (float)(StartingOffset + fromRain);
    }

    /// <summary>The mean distance of the values at the last steps from the present one.</summary>
    private static double Unrest(StepHistory series, int steps)
    {
        double sum = 0;
        for (int ago = 1; ago <= steps; ago++)
        {
            sum += Math.Abs(series[ago] - series[0]);
        }

        return sum / steps;
    }
}
