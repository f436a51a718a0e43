namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>The likeness of each two of a basin's river gauges.</summary>
internal sealed class Likenesses
{
    /// <summary>A change over one row is too much the sensor's own to compare with another gauge's.</summary>
    private const int FewestRows = 2;

    private readonly Dictionary<(Source, Source), Likeness> _ofPairs = [];

    public Likenesses(IReadOnlyList<RiverSource> rivers)
    {
        (RiverSource First, RiverSource Second)[] pairs =
        [
            .. rivers.SelectMany((first, index) => rivers.Take(index).Select(second => (first, second))),
        ];
        Likeness[] found = [.. pairs.AsParallel().AsOrdered().Select(pair => Compare(pair.First, pair.Second))];
        foreach (((RiverSource first, RiverSource second), Likeness likeness) in pairs.Zip(found))
        {
            _ofPairs[(first, second)] = likeness;
            _ofPairs[(second, first)] = likeness.Reversed();
        }
    }

    public Likeness Of(Source first, RiverSource second) =>
        first is RainSource ? Likeness.Of(first, second, 2 * second.Spans.Brief) : _ofPairs[(first, second)];

    private static Likeness Compare(RiverSource first, RiverSource second) =>
        Likeness.Of(first, second, Math.Max(FewestRows, Math.Max(first.Spans.Brief, second.Spans.Brief)));
}
