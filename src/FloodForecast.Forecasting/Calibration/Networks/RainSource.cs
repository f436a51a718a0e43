namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>A rain gauge's record, with the rain on wet ground set apart, since more of that runs off.</summary>
internal sealed class RainSource : Source
{
    private const double HeavyRain = 0.99;

    private static readonly Duration DryingTime = Duration.FromDays(5);

    private readonly double[] _totals;

    /// <param name="amounts">The rain of each row, mm.</param>
    public RainSource(string id, double[] amounts, Timeline timeline)
        : base(id, amounts)
    {
        Amounts = amounts;
        double[] rain = Rows.ZeroInGaps(amounts);
        _totals = Rows.RunningSums(rain);

        double kept = Math.Exp(-timeline.Step / DryingTime);
        double wetness = 0;
        var onWetGround = new double[rain.Length];
        for (int row = 0; row < rain.Length; row++)
        {
            wetness = (wetness * kept) + rain[row];
            onWetGround[row] = wetness * rain[row];
        }

        Parts = [new DelayedWater(rain), new DelayedWater(onWetGround)];
    }

    public double[] Amounts { get; }

    public override IReadOnlyList<DelayedWater> Parts { get; }

    protected override double[] MovementOver(int span) => Rows.Clipped(Rows.Changes(_totals, span), HeavyRain);
}
