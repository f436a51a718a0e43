using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>A random record, as a file would be written from it.</summary>
internal sealed record InventedGauge(string Name, InventedGauge.Entry[] Entries)
{
    private const int OneFlawIn = 10;

    public enum State
    {
        Good,
        Missing,
        Suspect,
    }

    /// <summary>What a reader should give.</summary>
    public IEnumerable<Reading> GoodReadings =>
        Entries.Where(entry => entry.State == State.Good).Select(entry => new Reading(entry.Time, entry.Metres));

    /// <param name="flaw">The state of about a tenth of the entries. The first is always good.</param>
    public static InventedGauge Of(string name, IEnumerable<Instant> times, State flaw, Random random)
    {
        int millimetres = random.Next(300, 6000);
        List<Entry> entries = [];
        foreach (Instant time in times)
        {
            millimetres += random.Next(-30, 40);
            bool isFlawed = entries.Count > 0 && random.Next(OneFlawIn) == 0;
            entries.Add(new Entry(time, millimetres / 1000.0, isFlawed ? flaw : State.Good));
        }

        return new InventedGauge(name, [.. entries]);
    }

    public sealed record Entry(Instant Time, double Metres, State State);
}
