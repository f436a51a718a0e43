using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Settings;

/// <summary>The channels that one kind of alert reaches if nobody answers, with their waits, shortest first.</summary>
/// <param name="What">A level's name, or a kind of fault.</param>
/// <param name="Gauge">Its id. Null for faults.</param>
internal sealed record Ladder(string What, string? Gauge, IReadOnlyList<(string Channel, Duration Wait)> Steps)
{
    /// <summary>A line names so many of the gauges that share its ladder, and counts the rest.</summary>
    private const int MostGaugesNamed = 5;

    public string Subject => Gauge is null ? What : $"{What.Quoted()} at gauge {Gauge.Quoted()}";

    public bool StartsLate => Steps.Count > 0 && Steps[0].Wait > Duration.Zero;

    private bool HasWait => Steps.Any(step => step.Wait > Duration.Zero);

    private string StepsText => string.Join(", ", Steps.Select(step => $"{step.Channel} {When(step.Wait)}"));

    /// <summary>One for each level of each gauge, and one for each kind of fault.</summary>
    public static IEnumerable<Ladder> AllOf(SiteSettings settings)
    {
        foreach (Gauge gauge in settings.Gauges)
        {
            IReadOnlyList<Level> levels = gauge.Levels.Periods[^1].Value;
            IEnumerable<string> names = levels.Select(level => level.Name);
            foreach (string name in gauge.Alerts.RiseEachHour is null ? names : names.Prepend(Alert.RapidRise))
            {
                yield return Of(settings, name, new Alert(Id: "", gauge.Id, name, Raised: default), levels);
            }
        }

        var fault = new Alert(Id: "", Gauge: null, Alert.SystemLevel, Raised: default) { Fault = "" };
        yield return Of(settings, "faults", fault, levels: []);
        yield return Of(settings, "urgent faults", fault with { IsInHighWater = true }, levels: []);
    }

    /// <summary>A line for each ladder that has a wait. Gauges with the same ladder share one.</summary>
    public static IEnumerable<string> Describe(SiteSettings settings) =>
        from ladder in AllOf(settings)
        where ladder.HasWait
        group ladder.Gauge by (ladder.What, ladder.StepsText) into alike
        select $"escalation of {alike.Key.What}{Where([.. alike.OfType<string>()])}: {alike.Key.StepsText}.";

    private static Ladder Of(SiteSettings settings, string what, Alert alert, IReadOnlyList<Level> levels)
    {
        IEnumerable<(string Channel, Duration Wait)> steps = settings
            .Channels.Where(channel => channel.Wants(alert))
            .Select(channel => (channel.Name, channel.After.For(alert, levels)));
        return new Ladder(what, alert.Gauge, [.. steps.OrderBy(step => step.Wait)]);
    }

    private static string When(Duration wait) => wait == Duration.Zero ? "at once" : $"after {wait.Brief()}";

    private static string Where(string[] gauges)
    {
        string rest = gauges.Length > MostGaugesNamed ? $" and {gauges.Length - MostGaugesNamed} more" : "";
        return gauges.Length == 0 ? "" : $" at {string.Join(", ", gauges.Take(MostGaugesNamed))}{rest}";
    }
}
