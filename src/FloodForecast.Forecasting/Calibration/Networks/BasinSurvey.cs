namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Works out a basin's map from its records alone. It reads no meaning into a name or an order, and gives the same
/// result on any number of cores.
/// </summary>
internal sealed class BasinSurvey
{
    private const double LeastChanceToTell = 0.1;

    private readonly BasinSources _sources;
    private readonly Dictionary<string, string> _duplicates;
    private readonly GaugeInquiry[] _inquiries;
    private readonly WaterBelowSearch _below;
    private readonly LinkSearch _links;

    /// <exception cref="InputException">No record can be used, or the corrections make a circle.</exception>
    public BasinSurvey(IReadOnlyList<GaugeRecord> rivers, IReadOnlyList<RainRecord> rain, Corrections corrections)
    {
        _sources = new BasinSources(rivers, rain);
        var likenesses = new Likenesses(_sources.Rivers);
        _duplicates = Duplicates.Among(_sources, likenesses, corrections);

        Source[] all = [.. _sources.Rivers, .. _sources.Rain];
        Source[] originals = [.. all.Where(source => !_duplicates.ContainsKey(source.Id))];
        GaugeInquiry InquireInto(RiverSource gauge) =>
            new(gauge, originals.Except([gauge]).Select(source => new Suspect(source, likenesses.Of(source, gauge))));

        _inquiries = [.. originals.OfType<RiverSource>().AsParallel().AsOrdered().Select(InquireInto)];
        _below = new WaterBelowSearch(_inquiries, likenesses, corrections);
        _links = new LinkSearch(_inquiries, corrections, _below.Seas);
    }

    /// <summary>Every link that was weighed.</summary>
    public IReadOnlyList<Candidate> Candidates => _links.Candidates;

    public BasinMap ToMap()
    {
        MappedGauge[] gauges = [.. _inquiries.Select(Place)];
        Dictionary<string, string> leftOut = new(_sources.Unusable);
        foreach ((string copy, string original) in _duplicates)
        {
            leftOut[copy] = $"it is a duplicate of {original}";
        }

        foreach (string rain in _sources.Rain.Select(rain => rain.Id).Except(gauges.SelectMany(gauge => gauge.Rain)))
        {
            leftOut.TryAdd(rain, "its rain tells nothing more of any river gauge");
        }

        return new BasinMap(gauges, leftOut);
    }

    private static Link LinkOf(Candidate link) => new(link.To, link.Chance, link.Evidence.Size.Share);

    private MappedGauge Place(GaugeInquiry inquiry)
    {
        string id = inquiry.Gauge.Id;
        if (_below.Seas.Contains(id))
        {
            return new MappedGauge(id) { IsSea = true };
        }

        string? outlet = _links.Forest.OutletOf(id);
        Link[] weighed = [.. Candidates.Where(link => link.From == id).Select(LinkOf)];
        string? below = _below.Below(inquiry, _links.Forest);
        IEnumerable<Source> waterBelow = inquiry.Rivers.Select(river => river.Source).Where(river => river.Id == below);
        return new MappedGauge(id)
        {
            Outlet = outlet is null ? null : weighed.FirstOrDefault(link => link.To == outlet, new(outlet, null, 0)),
            Alternative = weighed
                .Where(link => link.To != outlet && link.Chance >= LeastChanceToTell)
                .MaxBy(link => link.Chance),
            Rain = RainChoice.For(inquiry, [.. inquiry.BranchesIn(_links.Forest), .. waterBelow]),
            Below = below,
        };
    }
}
