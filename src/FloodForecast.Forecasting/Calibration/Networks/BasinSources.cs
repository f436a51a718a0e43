using FloodForecast.Forecasting.Calibration.Records;
using FloodForecast.Forecasting.Calibration.Tides;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// A basin's records on one timeline, without their faults or tides. They are put in an order that comes from their
/// values, so that no name and no order of columns can change a result.
/// </summary>
internal sealed class BasinSources
{
    private const int FewestReadings = 48;

    /// <summary>A gauge that moves by less than this in its whole record shows no flood, m.</summary>
    private const double LeastRange = 0.05;

    /// <summary>A discharge is used in place of the stage beside it if it has this share of the readings.</summary>
    private const double FullDischargeRecord = 0.8;

    private readonly Dictionary<string, string> _unusable = [];

    /// <exception cref="InputException">No river gauge has a record that could be used.</exception>
    public BasinSources(IReadOnlyList<GaugeRecord> rivers, IReadOnlyList<RainRecord> rain)
    {
        Mended[] mended = [.. rivers.AsParallel().AsOrdered().Select(Mend)];
        Mended[] usable = [.. mended.Where(river => Accepts(river.Id, WhyUnusable(river.Heights)))];
        if (usable.Length == 0)
        {
            IEnumerable<string> reasons = _unusable.Select(gauge => $"\n{gauge.Key}: {gauge.Value}.");
            throw new InputException(
                $"the files hold no stage or discharge with a flood in it.{string.Concat(reasons)}"
            );
        }

        Timeline = new Timeline([.. usable.Select(river => river.Heights)]);
        RiverSource?[] sources = [.. usable.AsParallel().AsOrdered().Select(SourceOf)];
        foreach ((Mended river, RiverSource? source) in usable.Zip(sources))
        {
            Accepts(river.Id, source is null ? "its record holds no flood: it hardly moves" : null);
        }

        Rivers = [.. sources.OfType<RiverSource>().OrderBy(river => Rows.ZeroInGaps(river.Flows).Sum())];
        RainSource[] rainSources = [.. rain.AsParallel().AsOrdered().Select(SourceOf)];
        Rain = [.. rainSources.Where(source => Accepts(source.Id, WhyUnusable(source))).OrderBy(TotalOf)];
    }

    public Timeline Timeline { get; }

    public IReadOnlyList<RiverSource> Rivers { get; }

    public IReadOnlyList<RainSource> Rain { get; }

    /// <summary>Why each of the other gauges cannot be used, as a clause, by its id.</summary>
    public IReadOnlyDictionary<string, string> Unusable => _unusable;

    private static Mended Mend(GaugeRecord record)
    {
        bool prefersDischarge = record.Discharges?.Length >= record.Stages.Length * FullDischargeRecord;
        bool isDischarge = prefersDischarge || record.Gauge.HasDischargeAlone;
        Reading[] heights = prefersDischarge
            ? Array.ConvertAll(record.Discharges!, flow => flow with { Value = EquivalentStage.Of(flow.Value) })
            : Array.ConvertAll(record.Stages, stage => stage with { Value = HeightOf(stage, record) });
        if (heights.Length < FewestReadings)
        {
            return new Mended(record.Gauge.Id, heights, isDischarge, TidalShare: 0);
        }

        heights = Spikes.Remove(DeadReadings.WithoutFlatRuns(DeadReadings.WithoutZeros(heights)));
        if (!isDischarge)
        {
            heights = DatumJumps.Remove(heights, DatumJumps.Find(heights));
        }

        return TideSearch.In(heights) is { } tide
            ? new Mended(record.Gauge.Id, new TideLevels(tide.Tide).RemoveFrom(heights), false, tide.Explained)
            : new Mended(record.Gauge.Id, heights, isDischarge, TidalShare: 0);
    }

    private static double HeightOf(Reading stage, GaugeRecord record) =>
        stage.Value + record.Gauge.Datum.At(stage.Time);

    private static string? WhyUnusable(Reading[] heights) =>
        heights.Length < FewestReadings
            ? $"it has {heights.Length} readings in the period, and at least {FewestReadings} are needed"
            : null;

    private static string? WhyUnusable(RainSource rain) =>
        TotalOf(rain) > 0 ? null : "it measured no rain in the period of the rivers' readings";

    private static double TotalOf(RainSource rain) => Rows.ZeroInGaps(rain.Amounts).Sum();

    /// <summary>Whether there is no objection to a gauge. Any is noted.</summary>
    private bool Accepts(string id, string? objection)
    {
        if (objection is not null)
        {
            _unusable[id] = objection;
        }

        return objection is null;
    }

    private RainSource SourceOf(RainRecord rain) => new(rain.Gauge.Id, Timeline.Amounts(rain.Readings), Timeline);

    private RiverSource? SourceOf(Mended river)
    {
        double[] heights = Timeline.Sample(river.Heights);
        bool moves = Rows.Quantile(heights, 1) - Rows.Quantile(heights, 0) >= LeastRange;
        if (!moves && river.TidalShare == 0)
        {
            return null;
        }

        return river.IsDischarge && heights.Any(height => height > 0)
            ? RiverSource.OfDischarges(river.Id, Array.ConvertAll(heights, EquivalentStage.Discharge), Timeline)
            : RiverSource.OfStages(river.Id, heights, river.TidalShare, Timeline);
    }

    /// <param name="Heights">Stages, or the equivalent stages of discharges, m.</param>
    private sealed record Mended(string Id, Reading[] Heights, bool IsDischarge, double TidalShare);
}
