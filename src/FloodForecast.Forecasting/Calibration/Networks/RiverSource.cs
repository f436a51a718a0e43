namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>A river gauge's record as a flow, since flows add up at a confluence and stages do not.</summary>
internal sealed class RiverSource : Source
{
    /// <summary>Flow grows about as this power of depth in a natural channel.</summary>
    private const double RatingExponent = 1.8;

    /// <summary>The depth at low water is taken to be this share of the rise from there to a flood.</summary>
    private const double LowWaterDepth = 0.15;

    // The quantiles that stand for these.
    private const double LowWater = 0.02;
    private const double Flood = 0.997;
    private const double LargeChange = 0.997;

    /// <summary>At this share of a flood's flow, half of any more counts as the flood's own part.</summary>
    private const double Knee = 0.6;

    /// <summary>A river that is nearly always dry has its floods put at no less than this share of its peak.</summary>
    private const double LeastFlood = 0.01;

    /// <param name="flows">In each row. They are in m³/s, or else in a unit of their own. Some are above zero.</param>
    private RiverSource(string id, double[] flows, bool isDischarge, Timeline timeline)
        : base(id, flows)
    {
        double flood = Math.Max(Rows.Quantile(flows, Flood), LeastFlood * Rows.Quantile(flows, 1));
        FloodDischarge = isDischarge ? flood : null;
        Flows = Array.ConvertAll(flows, flow => Math.Max(0, flow / flood));
        Depths = Array.ConvertAll(Flows, Math.Sqrt);
        Spans = ChangeSpans.Of(MovementOver, timeline);

        double[] bridged = Rows.Bridged(Flows);
        double[] ordinary = Array.ConvertAll(bridged, flow => Knee * Math.Log(1 + (flow / Knee)));
        double[] inFlood = [.. bridged.Zip(ordinary, (flow, part) => flow - part)];
        Parts = [new DelayedWater(ordinary), new DelayedWater(inFlood)];
    }

    /// <summary>In each row, as a share of the flow in a flood.</summary>
    public double[] Flows { get; }

    /// <summary>The square roots of the <see cref="Flows"/>, which move about as a stage does.</summary>
    public double[] Depths { get; }

    /// <summary>What a flow of 1 stands for, m³/s. Null if the gauge has stage alone.</summary>
    public double? FloodDischarge { get; }

    public ChangeSpans Spans { get; }

    /// <summary>The share of the variance of its hourly changes that was a tide, which has been taken out.</summary>
    public double TidalShare { get; private init; }

    public override IReadOnlyList<DelayedWater> Parts { get; }

    public static RiverSource OfDischarges(string id, double[] discharges, Timeline timeline) =>
        new(id, discharges, isDischarge: true, timeline);

    /// <param name="stages">They must not all be equal.</param>
    public static RiverSource OfStages(string id, double[] stages, double tidalShare, Timeline timeline)
    {
        double low = Rows.Quantile(stages, LowWater);
        double bed = low - (LowWaterDepth * (Rows.Quantile(stages, Flood) - low));
        double[] flows = Array.ConvertAll(stages, stage => Math.Pow(Math.Max(0, stage - bed), RatingExponent));
        return new RiverSource(id, flows, isDischarge: false, timeline) { TidalShare = tidalShare };
    }

    /// <summary>
    /// One less the correlation of each change with the next. A channel smooths a wave, and lowers it.
    /// </summary>
    public double Roughness(int span) => 1 - Rows.Correlation(Movement(span), Movement(span), lag: span);

    protected override double[] MovementOver(int span) => Rows.Clipped(Rows.Changes(Depths, span), LargeChange);
}
