namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// The readings of one gauge that its reach has borne out. The gauge's record alone cannot tell the crest of a flash
/// flood from a spike, so whatever screens it apart from the reach marks these first.
/// </summary>
internal sealed class BorneOutReadings
{
    private readonly Dictionary<Instant, double> _stages = [];

    public void Add(Reading reading) => _stages[reading.Time] = reading.Value;

    /// <summary>
    /// Sets <see cref="Reading.IsBorneOut"/> on each that is among these, and has not been corrected.
    /// </summary>
    public Reading[] MarkIn(Reading[] readings) => _stages.Count == 0 ? readings : Array.ConvertAll(readings, Marked);

    private Reading Marked(Reading reading)
    {
        bool isBorneOut = _stages.TryGetValue(reading.Time, out double stage) && stage == reading.Value;
        return reading with { IsBorneOut = isBorneOut };
    }
}
