namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>Finds the gauges that are in the sea, and the gauges that the sea or a main river backs up to.</summary>
internal sealed class WaterBelowSearch
{
    /// <summary>The tide is at least this share of the variance of the sea's hourly changes.</summary>
    private const double LeastTideAtSea = 0.5;

    /// <summary>
    /// Rivers and rain explain no more than this share of the rest, since surges do come with storms...
    /// </summary>
    private const double MostFloodAtSea = 0.25;

    /// <summary>...or no more than this part of what they explain at another tidal gauge.</summary>
    private const double MostOfEstuaryFlood = 0.5;

    /// <summary>
    /// A main river backs up to a tributary if it adds this gain there, and this share of it with no lag.
    /// </summary>
    private const double LeastBackwaterGain = 0.25;
    private const double LeastAtOnce = 0.8;

    /// <summary>The main river's gauges above the junction must also explain this share of the tributary.</summary>
    private const double LeastOfMainRiver = 0.5;

    private readonly Likenesses _likenesses;
    private readonly RiverSource[] _seas;

    public WaterBelowSearch(IReadOnlyList<GaugeInquiry> inquiries, Likenesses likenesses, Corrections corrections)
    {
        _likenesses = likenesses;
        Dictionary<RiverSource, double> floodShares = inquiries
            .Where(inquiry => inquiry.Gauge.TidalShare > 0)
            .ToDictionary(inquiry => inquiry.Gauge, FloodShare);
        double most = Math.Max(MostFloodAtSea, MostOfEstuaryFlood * floodShares.Values.DefaultIfEmpty().Max());
        bool IsSea(RiverSource gauge) =>
            gauge.TidalShare >= LeastTideAtSea && floodShares[gauge] <= most && !corrections.IsLinked(gauge.Id);

        _seas = [.. floodShares.Keys.Where(IsSea)];
        Seas = _seas.Select(sea => sea.Id).ToHashSet();
    }

    public IReadOnlySet<string> Seas { get; }

    /// <summary>The id of the gauge whose water backs up to this one, if there is one.</summary>
    public string? Below(GaugeInquiry inquiry, Forest forest)
    {
        RiverSource gauge = inquiry.Gauge;
        if (Seas.Contains(gauge.Id))
        {
            return null;
        }

        RiverSource? nearestSea = _seas.MaxBy(sea => _likenesses.Of(sea, gauge).Correlation);
        return gauge.TidalShare > 0 && nearestSea is not null ? nearestSea.Id : MainRiverBelow(inquiry, forest);
    }

    private static double FloodShare(GaugeInquiry inquiry)
    {
        IEnumerable<Source> rivers = inquiry.Rivers.Select(river => river.Source);
        IEnumerable<Source> inland = rivers.Where(river => river is RiverSource { TidalShare: 0 });
        return 1 - inquiry.SumFor(inquiry.Gauge).Fit([.. inland, .. inquiry.Rain]).Unexplained;
    }

    /// <summary>
    /// A gauge that is backed up follows its own outlet, at once, and more than it follows any other.
    /// </summary>
    private static string? MainRiverBelow(GaugeInquiry inquiry, Forest forest)
    {
        Suspect? outlet = inquiry.Rivers.FirstOrDefault(river => river.Source.Id == forest.OutletOf(inquiry.Gauge.Id));

        // Water that takes long to reach its outlet is too far above it to be backed up.
        if (outlet is null || outlet.Likeness.ReverseLag > inquiry.Gauge.Spans.Brief)
        {
            return null;
        }

        LinkEvidence reversed = inquiry.Weigh(outlet, forest);
        double unexplained = inquiry.SumFor(outlet.Source).Fit(reversed.Company.Feeders).Unexplained;
        bool hasMainRiver = 1 - unexplained >= LeastOfMainRiver;
        bool follows = reversed.Size.Gain >= LeastBackwaterGain && reversed.Size.Arrivals.AtOnce >= LeastAtOnce;
        return hasMainRiver && follows ? outlet.Source.Id : null;
    }
}
