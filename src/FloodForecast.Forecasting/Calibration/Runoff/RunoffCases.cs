using FloodForecast.Forecasting.Calibration.Sampling;

namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>
/// The changes of height that a run is fitted to: those from the stormy rows, and from a sample of the calm ones, to
/// each of a few leads.
/// </summary>
internal sealed class RunoffCases
{
    private const int MostCases = 2500;

    /// <summary>The leads, in response times.</summary>
    private static readonly double[] LeadsInResponses = [0.25, 0.6, 1.5];

    /// <param name="heights">At every row, or NaN, m.</param>
    public RunoffCases(RunoffRecord record, double[] heights, RainResponse response)
    {
        Leads = [.. LeadsInResponses.Select(share => (int)Math.Ceiling(share * response.Steps)).Distinct()];
        int[] usable = [.. Enumerable.Range(0, heights.Length).Where(row => IsUsable(record, heights, row))];
        double[] rain = record.MeanRain();
        double[] sizes = [.. usable.Select(row => SizeAt(row, heights, rain, response))];
        WeightedDraw[] draws = WeightedDraw.From(sizes, MostCases);

        Rows = [.. draws.Select(draw => usable[draw.Index])];
        Changes = [.. Rows.SelectMany(row => Leads.Select(lead => heights[row + lead] - heights[row]))];

        // Errors grow with the size, and one flood must not decide the fit.
        double usualSize = sizes.DefaultIfEmpty().Average() + double.Epsilon;
        double WeightOf(WeightedDraw draw) =>
            Math.Sqrt(draw.StandsFor / Math.Sqrt(1 + (sizes[draw.Index] / usualSize)));
        double[] leadWeights = [.. Leads.Select((_, index) => WeightOfLead(index))];
        Weights = [.. draws.SelectMany(draw => leadWeights.Select(weight => weight * WeightOf(draw)))];
    }

    /// <summary>In steps, rising.</summary>
    public int[] Leads { get; }

    /// <summary>The rows that the changes start from, rising.</summary>
    public int[] Rows { get; }

    /// <summary>By row and then by lead, m.</summary>
    public double[] Changes { get; }

    /// <summary>What to multiply the error of each change by.</summary>
    public double[] Weights { get; }

    /// <summary>Each lead counts alike, though the longer have the larger changes.</summary>
    private double WeightOfLead(int index)
    {
        double squares = Changes.Where((_, i) => i % Leads.Length == index).Sum(change => change * change);
        return squares > 0 ? 1 / Math.Sqrt(squares) : 0;
    }

    private bool IsUsable(RunoffRecord record, double[] heights, int row)
    {
        if (!record.IsUnbroken(row - Leads[^1], row + Leads[^1]) || double.IsNaN(heights[row]))
        {
            return false;
        }

        return Array.TrueForAll(Leads, lead => double.IsFinite(heights[row + lead]));
    }

    /// <summary>
    /// How much happens around a row: the changes that follow it, and what its rain might have made, m.
    /// </summary>
    private double SizeAt(int row, double[] heights, double[] rain, RainResponse response)
    {
        double nearbyRain = 0;
        for (int other = row - Leads[0]; other <= row + Leads[^1]; other++)
        {
            nearbyRain += rain[other];
        }

        double change = Leads.Max(lead => Math.Abs(heights[row + lead] - heights[row]));
        return change + (nearbyRain * response.RisePerMillimetre / Leads[^1]);
    }
}
