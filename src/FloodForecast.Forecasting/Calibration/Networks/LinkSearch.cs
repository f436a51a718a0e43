namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Finds the most likely forest. A link's evidence depends on what else flows into the same gauge, so the links are
/// weighed again in the light of each forest that is found.
/// </summary>
internal sealed class LinkSearch
{
    private const int Rounds = 4;

    /// <summary>From the third round on, this share of the last round's odds is kept, so that they settle.</summary>
    private const double KeptShare = 0.4;

    private readonly Corrections _corrections;
    private readonly IReadOnlySet<string> _seas;

    /// <param name="seas">The gauges that take no part in any link.</param>
    public LinkSearch(IReadOnlyList<GaugeInquiry> inquiries, Corrections corrections, IReadOnlySet<string> seas)
    {
        _seas = seas;
        _corrections = corrections;
        Forest = corrections.Given();
        double[] logOdds = [];
        for (int round = 0; round < Rounds; round++)
        {
            Candidate[] weighed = [.. inquiries.AsParallel().AsOrdered().SelectMany(Weigh)];
            double[] fresh = Array.ConvertAll(weighed, link => LinkOdds.Of(link.Evidence));
            logOdds = round < 2 ? fresh : [.. fresh.Zip(logOdds, (now, before) => double.Lerp(now, before, KeptShare))];

            (string, string, double)[] links = [.. weighed.Zip(logOdds, (link, odds) => (link.From, link.To, odds))];
            double[] chances = ForestChances.Of(links, corrections.Given());
            Candidates = [.. weighed.Zip(chances, (link, chance) => link with { Chance = chance })];
            Forest = MostLikelyForest();
        }
    }

    public Forest Forest { get; }

    public IReadOnlyList<Candidate> Candidates { get; } = [];

    private IEnumerable<Candidate> Weigh(GaugeInquiry inquiry) =>
        inquiry
            .Rivers.Where(suspect => _corrections.IsOpen(suspect.Source.Id, inquiry.Gauge.Id))
            .Where(suspect => !_seas.Contains(suspect.Source.Id) && !_seas.Contains(inquiry.Gauge.Id))
            .Select(suspect => new Candidate(suspect.Source.Id, inquiry.Gauge.Id, inquiry.Weigh(suspect, Forest), 0));

    private Forest MostLikelyForest()
    {
        ILookup<string, double> chances = Candidates.ToLookup(link => link.From, link => link.Chance);
        bool IsLikelierThanNone(Candidate link) => link.Chance > 1 - chances[link.From].Sum();

        Forest forest = _corrections.Given();
        foreach (Candidate link in Candidates.Where(IsLikelierThanNone).OrderByDescending(link => link.Chance))
        {
            forest.TryLink(link.From, link.To);
        }

        return forest;
    }
}
