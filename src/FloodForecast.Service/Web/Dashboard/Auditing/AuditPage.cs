using FloodForecast.Formats.Notices;
using FloodForecast.Service.Storage.Auditing;

namespace FloodForecast.Service.Web.Dashboard.Auditing;

/// <summary>One page of the audit log, newest first.</summary>
/// <param name="Outcome">The word for the only outcome that is shown. Null for all.</param>
internal sealed record AuditPage(IReadOnlyList<AuditEntry> Entries, string? Outcome, DateTimeZone Zone)
{
    public const int MostEntries = 200;

    /// <summary>The address of the next page. Null if this is the last.</summary>
    public string? Older => Entries.Count < MostEntries ? null : $"audit?before={Entries[^1].Id}{Filter}";

    private string Filter => Outcome is null ? "" : $"&outcome={Outcome}";

    public static string WordFor(AuditOutcome outcome) => outcome.ToString().ToLowerInvariant();

    public static AuditOutcome? OutcomeCalled(string? word) =>
        Enum.GetValues<AuditOutcome>().Cast<AuditOutcome?>().FirstOrDefault(one => WordFor(one!.Value) == word);

    /// <summary>As in "ada: acknowledge", or "✕ Refused 3 times, ada: log in".</summary>
    public static string Heading(AuditEntry entry)
    {
        string deed = entry.Who.Length == 0 ? entry.Action : $"{entry.Who}: {entry.Action}";
        return entry switch
        {
            { Outcome: AuditOutcome.Done } => $"✓ {deed}",
            { Count: > 1 } => $"✕ {entry.Outcome} {entry.Count} times, {deed}",
            _ => $"✕ {entry.Outcome}, {deed}",
        };
    }

    /// <summary>When, how and from where.</summary>
    public string Circumstances(AuditEntry entry)
    {
        string how = entry.How.Length == 0 ? "" : $", by {entry.How}";
        return $"{TimeText.DateWithYear(entry.Time, Zone)}{how}, from {entry.Address}";
    }
}
