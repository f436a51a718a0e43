using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>Plots how long a flood takes to come from each upstream gauge, against the stage there.</summary>
internal static class TravelTimeChart
{
    private const int PlottedDepths = 20;
    private const double LongestPlottedHours = 240;
    private const double SecondsEachHour = 3600;

    private static readonly string[] BranchStyles = [ChartStyle.Observed, .. ChartStyle.Compared, ChartStyle.Thin];

    public static Chart Of(Reach reach)
    {
        ChartPoint[][] curves = Curves(reach);
        ChartPoint[] points = [.. curves.SelectMany(curve => curve)];
        var chart = new Chart(
            "Travel time against the river upstream",
            UpstreamAxis(reach, points.Select(point => point.X)),
            NumberAxis.Around("travel time, hours", points.Select(point => point.Y).Append(0))
        );

        for (int i = 0; i < curves.Length; i++)
        {
            chart.AddLine(BranchStyles[i % BranchStyles.Length], $"from {reach.Upstream[i].Name}", curves[i]);
        }

        return chart;
    }

    private static Axis UpstreamAxis(Reach reach, IEnumerable<double> values)
    {
        if (IsMixed(reach))
        {
            return NumberAxis.Around("from low water to the highest, %", values);
        }

        if (reach.Model is not null && reach.Upstream is [{ HasDischargeAlone: true } first, ..])
        {
            Axis discharges = GaugeAxis.Around(values, first.Units);
            return discharges with { Title = $"upstream {discharges.Title}" };
        }

        DisplayUnits units = reach.Downstream.Units;
        string quantity = reach.Model is null ? "depth" : "upstream stage";
        return NumberAxis.Around($"{quantity}, {units.Length}", values, units.MetresEach);
    }

    /// <summary>Stages and discharges can share an axis only as shares of their own ranges.</summary>
    private static bool IsMixed(Reach reach) => reach.Upstream.DistinctBy(gauge => gauge.Measures).Count() > 1;

    private static ChartPoint[] AsPercentOfRange(ChartPoint[] curve, Gauge gauge)
    {
        double lowest = gauge.Units.Of(curve[0].X);
        double range = gauge.Units.Of(curve[^1].X) - lowest;
        return [.. curve.Select(point => point with { X = 100 * (gauge.Units.Of(point.X) - lowest) / range })];
    }

    /// <summary>A calibrated reach has a curve for each branch. Any other has one, from its channel.</summary>
    private static ChartPoint[][] Curves(Reach reach)
    {
        if (reach.Model is null)
        {
            return [ChannelCurve(reach.Channel!, reach.Range.Highest)];
        }

        IEnumerable<ChartPoint[]> curves = reach.Model.Branches.Select(CalibratedCurve);
        return [.. IsMixed(reach) ? curves.Zip(reach.Upstream, AsPercentOfRange) : curves];
    }

    private static ChartPoint[] CalibratedCurve(BranchModel branch) =>
        [.. branch.TravelHours.Stages.Zip(branch.TravelHours.Values, (stage, hours) => new ChartPoint(stage, hours))];

    private static ChartPoint[] ChannelCurve(ChannelReach reach, double greatestDepth)
    {
        var curve = new ChartPoint[PlottedDepths];
        for (int i = 0; i < PlottedDepths; i++)
        {
            double depth = greatestDepth * (i + 1) / PlottedDepths;
            double hours = reach.Length / reach.Channel.Celerity(depth) / SecondsEachHour;
            curve[i] = new ChartPoint(depth, Math.Min(LongestPlottedHours, hours));
        }

        return curve;
    }
}
