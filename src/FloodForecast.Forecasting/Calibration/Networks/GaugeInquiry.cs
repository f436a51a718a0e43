namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>Asks where one gauge's water comes from. It is for one thread at a time.</summary>
internal sealed class GaugeInquiry
{
    // Only the most alike are tried: of the gauges that move first, of those that move later, and of the rain gauges.
    private const int MostLeaders = 11;
    private const int MostFollowers = 3;
    private const int MostRainGauges = 6;
    private const double LeastCorrelation = 0.08;

    /// <summary>A suspect's gaps are left out for all of them while this share of the rows remains.</summary>
    private const double LeastSharedRows = 0.5;

    /// <summary>Failing that, it is tried on its own rows, unless it has this share of the others' anyway.</summary>
    private const double NearlyAllRows = 0.9;

    private readonly Suspect[] _suspects;
    private readonly Sums _sums;
    private readonly Dictionary<Source, Sums> _sumsOfShortRecords = [];
    private readonly Dictionary<Source, LinkEvidence> _lastEvidence = [];

    public GaugeInquiry(RiverSource gauge, IEnumerable<Suspect> everySource)
    {
        Gauge = gauge;
        Suspect[] alike =
        [
            .. everySource
                .Where(suspect => suspect.Likeness.Correlation >= LeastCorrelation)
                .OrderByDescending(suspect => suspect.Likeness.Correlation),
        ];
        Suspect[] rivers = [.. alike.Where(suspect => suspect.Source is RiverSource)];
        Rivers =
        [
            .. rivers.Where(river => river.Likeness.FirstLeads).Take(MostLeaders),
            .. rivers.Where(river => !river.Likeness.FirstLeads).Take(MostFollowers),
        ];
        Suspect[] rain = [.. alike.Where(suspect => suspect.Source is RainSource).Take(MostRainGauges)];
        Rain = [.. rain.Select(suspect => suspect.Source)];
        _suspects = [.. Rivers, .. rain];
        _sums = SumsOnSharedRows();
    }

    public RiverSource Gauge { get; }

    public IReadOnlyList<Suspect> Rivers { get; }

    public IReadOnlyList<Source> Rain { get; }

    /// <summary>The sum over the span of a rise, on the rows that a source has.</summary>
    public RoutedSum SumFor(Source source) => SumsFor(source).Size;

    public Source[] BranchesIn(Forest forest) => RiversWhere(river => forest.OutletOf(river.Id) == Gauge.Id);

    public LinkEvidence Weigh(Suspect suspect, Forest forest)
    {
        var river = (RiverSource)suspect.Source;
        Company company = CompanyOf(river, forest);
        if (_lastEvidence.TryGetValue(river, out LinkEvidence? known) && known.Company.IsSameAs(company))
        {
            return known;
        }

        int span = 2 * Math.Max(river.Spans.Brief, Gauge.Spans.Brief);
        _lastEvidence[river] = new LinkEvidence(
            suspect.Likeness,
            company,
            Timing: new SpanEvidence(SumsFor(river).Timing, river, company),
            Size: new SpanEvidence(SumsFor(river).Size, river, company),
            Roughening: Gauge.Roughness(span) / river.Roughness(span),
            DischargeRatio: river.FloodDischarge / Gauge.FloodDischarge
        );
        return _lastEvidence[river];
    }

    /// <summary>
    /// A gauge above the suspect or below this gauge carries the very water in question, so is no rival.
    /// </summary>
    private Company CompanyOf(Source suspect, Forest forest)
    {
        bool isReversed = forest.IsAbove(Gauge.Id, suspect.Id);
        bool CarriesSameWater(Source river) =>
            forest.IsAbove(Gauge.Id, river.Id) || (!isReversed && forest.IsAbove(river.Id, suspect.Id));

        Source[] branches = [.. BranchesIn(forest).Except([suspect])];
        IEnumerable<Source> leaders = Rivers.Where(river => river.Likeness.FirstLeads).Select(river => river.Source);
        IEnumerable<Source> others = leaders.Where(river => river != suspect && !CarriesSameWater(river));
        Source[] feeders = RiversWhere(river => forest.OutletOf(river.Id) == suspect.Id);
        return new Company(branches, Rivals: [.. branches.Union(others), .. Rain], feeders);
    }

    private Source[] RiversWhere(Func<Source, bool> test) => [.. Rivers.Select(river => river.Source).Where(test)];

    private Sums SumsFor(Source source) => _sumsOfShortRecords.GetValueOrDefault(source, _sums);

    private Sums SumsOnSharedRows()
    {
        int[] own = [.. Enumerable.Range(0, Gauge.Ages.Length).Where(row => Gauge.Ages[row] > Gauge.Spans.Rise)];
        int[] shared = own;
        foreach (Suspect suspect in _suspects)
        {
            int[] fewer = RowsWith(suspect, shared);
            if (fewer.Length >= own.Length * LeastSharedRows)
            {
                shared = fewer;
            }
            else if (fewer.Length < shared.Length * NearlyAllRows)
            {
                _sumsOfShortRecords[suspect.Source] = SumsOn(RowsWith(suspect, own));
            }
        }

        return SumsOn(shared);
    }

    private Sums SumsOn(int[] rows) =>
        new(
            Timing: new RoutedSum(Gauge, _suspects, rows, Gauge.Spans.Brief),
            Size: new RoutedSum(Gauge, _suspects, rows, Gauge.Spans.Rise)
        );

    /// <summary>A suspect must have reported for long enough that its water has had time to arrive.</summary>
    private int[] RowsWith(Suspect suspect, int[] rows)
    {
        int needed = Gauge.Spans.Rise + (2 * (suspect.Likeness.FirstLeads ? suspect.Likeness.Lag : 1));
        int[] ages = suspect.Source.Ages;
        return Array.FindAll(rows, row => ages[row] > needed);
    }

    private sealed record Sums(RoutedSum Timing, RoutedSum Size);
}
