using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Delivery.Influx;

/// <summary>The lines that one outbox entry stands for, in one try.</summary>
internal sealed class EntryLines(OutboxEntry entry)
{
    private readonly List<InfluxLine> _neighbours = [];

    public OutboxEntry Entry => entry;

    /// <summary>Those of its own reading or forecast.</summary>
    public List<InfluxLine> Own { get; } = [];

    public IEnumerable<InfluxLine> All => Own.Concat(_neighbours);

    /// <summary>The readings among them.</summary>
    public List<(ReadingPoint Point, InfluxLine Line)> Readings { get; } = [];

    public bool IsSettled => All.All(line => line.IsSettled);

    /// <summary>
    /// What keeps it from being delivered, or null if nothing does. It is kept while any line can be mended, and a
    /// neighbour that is too old is no loss of its own.
    /// </summary>
    public WriteRefusal? Refusal =>
        All.Select(line => line.Refusal).FirstOrDefault(refusal => refusal?.Kind == RefusalKind.Mendable)
        ?? Own.Select(line => line.Refusal).FirstOrDefault(refusal => refusal is not null);

    public void AddOwn(ReadingPoint point, InfluxLine line)
    {
        Own.Add(line);
        Readings.Add((point, line));
    }

    /// <summary>Adds another reading of rain, whose amount may have changed.</summary>
    public void AddNeighbour(InfluxLine line) => _neighbours.Add(line);

    /// <summary>Adds another reading, whose flag has changed.</summary>
    public void AddNeighbour(ReadingPoint point, InfluxLine line)
    {
        _neighbours.Add(line);
        Readings.Add((point, line));
    }
}
