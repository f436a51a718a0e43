using MathNet.Numerics.LinearAlgebra;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Turns the odds of each link by itself into its chance among all the forests that could be drawn, so that two outlets
/// of one gauge compete, and so do the links of a circle. It uses the matrix-tree theorem, and lists no forest.
/// </summary>
internal static class ForestChances
{
    /// <summary>Keeps the matrix far from singular.</summary>
    private const double MostLogOdds = 22;

    /// <param name="links">Each with the logarithm of its odds against the gauge's flowing into none.</param>
    /// <param name="given">The outlets that are not in question. No link may start at one of these gauges.</param>
    /// <returns>One for each link, from 0 to 1.</returns>
    public static double[] Of(IReadOnlyList<(string From, string To, double LogOdds)> links, Forest given)
    {
        // Water that enters a given link goes on to the end of it, so each run of them counts as one gauge.
        string End(string gauge) => given.OutletOf(gauge) is { } outlet ? End(outlet) : gauge;
        Dictionary<string, int> places = links
            .SelectMany(link => new[] { link.From, End(link.To) })
            .Distinct()
            .Index()
            .ToDictionary(gauge => gauge.Item, gauge => gauge.Index);
        (int From, int To, double Odds)[] edges =
        [
            .. links.Select(link =>
                (places[link.From], places[End(link.To)], Math.Exp(Math.Min(link.LogOdds, MostLogOdds)))
            ),
        ];

        Matrix<double> laplacian = Matrix<double>.Build.DenseIdentity(Math.Max(1, places.Count));
        foreach ((int from, int to, double odds) in edges.Where(edge => edge.From != edge.To))
        {
            laplacian[from, from] += odds;
            laplacian[from, to] -= odds;
        }

        Matrix<double> inverse = laplacian.Inverse();
        return Array.ConvertAll(edges, edge =>
            Math.Clamp(edge.Odds * (inverse[edge.From, edge.From] - inverse[edge.To, edge.From]), 0, 1)
        );
    }
}
