using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Correction;

/// <summary>How far each gauge below has lately moved, less its tide. A surge builds and ebbs over hours.</summary>
internal sealed class BackwaterTerms(int gauges) : ITermGroup
{
    public int Count => gauges * Backwater.Means;

    public int Memory => 0;

    public double Fill(RoutedForecast outlook, Span<double> terms)
    {
        double squares = 0;
        for (int i = 0; i < gauges; i++)
        {
            Span<double> own = terms.Slice(i * Backwater.Means, Backwater.Means);
            outlook.Local.Below!.Backwaters[i].FillDepartures(own);
            squares += own[^2] * own[^2];
        }

        return squares;
    }
}
