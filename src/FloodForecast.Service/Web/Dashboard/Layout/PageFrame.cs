using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Web.Access;

namespace FloodForecast.Service.Web.Dashboard.Layout;

/// <summary>What every page of the dashboard shows around its own content.</summary>
/// <param name="Problems">What is wrong with the system itself, the worst first.</param>
/// <param name="Credits">The lines that the providers of its data ask for.</param>
/// <param name="AsOf">When the page was drawn.</param>
internal sealed record PageFrame(
    bool HasSearchBox,
    IReadOnlyList<Problem> Problems,
    IReadOnlyList<SilenceCard> Silences,
    IReadOnlyList<string> Credits,
    string AsOf
)
{
    private const int MostGaugesWithoutSearch = 20;
    private const int MostProblems = 5;

    /// <summary>Who is looking. Null if that is not known.</summary>
    public Login? Login { get; init; }

    /// <summary>Whether the browser's own login will do for a change, so that the dialog need ask for none.</summary>
    public bool IsOperatorKnown => Login is { Name: not null, Role: UserRole.Operator };

    public static PageFrame Read(PageSource source, IEnumerable<Problem> problems)
    {
        SiteSettings settings = source.Settings;
        List<Silence> silences = source.Database.SilencesAt(source.Now);
        return new PageFrame(
            HasSearchBox: settings.Gauges.Count > MostGaugesWithoutSearch,
            Problems: [.. problems.Where(IsShown).Take(MostProblems)],
            Silences: [.. silences.Select(silence => SilenceCard.Of(silence, settings))],
            Credits: settings.Sources.Credits,
            AsOf: TimeText.Date(source.Now, settings.Zone)
        );
    }

    /// <summary>A gauge's problem shows on its own card, so it is not listed here as well.</summary>
    private static bool IsShown(Problem problem) => problem.IsForPeople && problem.Gauge is null;
}
