namespace FloodForecast.Forecasting.Calibration.Sampling;

/// <summary>One case of a sample that keeps every large case and thins the small ones.</summary>
/// <param name="Index">Its place among all the cases.</param>
/// <param name="StandsFor">How many like it there are for each that was kept. It is at least 1.</param>
internal readonly record struct WeightedDraw(int Index, double StandsFor)
{
    /// <summary>Even the smallest case counts as this share of the mean size, so that calm is not left out.</summary>
    private const double LeastShareOfMean = 0.3;

    private const int Refinements = 8;

    /// <summary>
    /// Draws evenly through the cases, each with a chance in proportion to its size. Nothing is random.
    /// </summary>
    /// <param name="sizes">None is negative.</param>
    /// <param name="wanted">About how many to keep.</param>
    public static WeightedDraw[] From(double[] sizes, int wanted)
    {
        if (sizes.Length <= wanted)
        {
            return [.. sizes.Select((_, index) => new WeightedDraw(index, StandsFor: 1))];
        }

        double[] chances = ChancesOf(sizes, wanted);
        List<WeightedDraw> draws = [];
        double due = 0;
        for (int index = 0; index < chances.Length; index++)
        {
            due += chances[index];
            if (due >= 1)
            {
                draws.Add(new WeightedDraw(index, 1 / chances[index]));
                due--;
            }
        }

        return [.. draws];
    }

    /// <summary>No chance may pass 1, so what the largest cases cannot take is shared among the rest.</summary>
    private static double[] ChancesOf(double[] sizes, int wanted)
    {
        double mean = sizes.Average();
        double[] chances = [.. sizes.Select(size => LeastShareOfMean + (mean > 0 ? size / mean : 0))];
        for (int i = 0; i < Refinements; i++)
        {
            double factor = wanted / chances.Sum(chance => i == 0 ? chance : Math.Min(1, chance));
            chances = Array.ConvertAll(chances, chance => chance * factor);
        }

        return Array.ConvertAll(chances, chance => Math.Min(1, chance));
    }
}
