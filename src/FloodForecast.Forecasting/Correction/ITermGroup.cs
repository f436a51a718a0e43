using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Correction;

/// <summary>The terms that one kind of input adds to the <see cref="AdaptiveTerms"/>. Each is in metres.</summary>
internal interface ITermGroup
{
    int Count { get; }

    /// <summary>How many steps of the reach's history it looks back on.</summary>
    int Memory { get; }

    /// <summary>Writes its terms for the present step.</summary>
    /// <returns>Its part of the river's squared activity, m².</returns>
    double Fill(RoutedForecast outlook, Span<double> terms);
}
