namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>Three days of a river, its gauges and its daemon. It prints as the C# that makes it.</summary>
internal sealed record World(Setup Setup, Wave[] Waves, Logger Upper, Logger Town, Incident[] Incidents)
{
    public const double Hours = 72;

    /// <summary>The daemon is looked in on this often, in hours. Every incident begins and ends on a tick.</summary>
    public const double Tick = 0.5;

    public static readonly Instant Start = Instant.FromUtc(2021, 1, 1, 0, 0);

    /// <summary>Null unless rain feeds the reach.</summary>
    public Weather? Weather { get; init; }

    /// <summary>The gauges that it has, in the order in which the reach reads them.</summary>
    public Site[] Sites =>
        Setup switch
        {
            Setup.Headwater => [Site.Town, Site.Rain],
            Setup.UpperAndRain => [Site.Upper, Site.Town, Site.Rain],
            _ => [Site.Upper, Site.Town],
        };

    public static Instant TimeAt(double hours) =>
        Start + Duration.FromSeconds((long)Math.Round(hours * NodaConstants.SecondsPerHour));

    public Logger LoggerAt(Site site) =>
        site switch
        {
            Site.Upper => Upper,
            Site.Town => Town,
            _ => Weather!.Logger,
        };

    /// <summary>The first incident of a kind that is going on at a time, if any is.</summary>
    public Incident? Ongoing(Mishap kind, double hours)
    {
        foreach (Incident incident in Incidents)
        {
            if (incident.Kind == kind && incident.IsOnAt(hours))
            {
                return incident;
            }
        }

        return null;
    }

    public override string ToString() =>
        $"new World(Setup.{Setup}, [{string.Join<Wave>(", ", Waves)}], Upper: {Upper}, Town: {Town}, "
        + $"[{string.Join<Incident>(", ", Incidents)}])"
        + (Weather is null ? "" : $" {{ Weather = {Weather} }}");
}
