namespace FloodForecast.Service.Delivery.Channels;

/// <summary>Who has one notice so far, so that another try goes only to the rest.</summary>
/// <param name="onAdded">Told of each recipient that takes it, before the next is tried.</param>
internal sealed class Receipts(Action<string>? onAdded = null)
{
    private readonly HashSet<string> _recipients = new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyCollection<string> Recipients => _recipients;

    public bool Has(string recipient) => _recipients.Contains(recipient);

    /// <summary>Notes that a recipient has just taken the notice.</summary>
    public void Add(string recipient)
    {
        _recipients.Add(recipient);
        onAdded?.Invoke(recipient);
    }

    /// <summary>Notes recipients that were reached before.</summary>
    public void Include(IEnumerable<string> recipients) => _recipients.UnionWith(recipients);
}
