namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// A water level as its mean and a sum of tidal constituents. It leaves out the 18.6-year nodal cycle, so fit it again
/// each year. Immutable.
/// </summary>
public sealed class Tide : ITide
{
    /// <summary>The constituents that a tide may have, with those that are usually strongest first.</summary>
    internal static readonly ConstituentSpeed[] Speeds =
    [
        new("M2", 28.9841042),
        new("K1", 15.0410686),
        new("M4", 57.9682084),
        new("M6", 86.9523127),
        new("S2", 30),
        new("O1", 13.9430356),
        new("MS4", 58.9841042),
        new("N2", 28.4397295),
        new("MN4", 57.4238337),
        new("Q1", 13.3986609),
        new("K2", 30.0821373),
        new("P1", 14.9589314),
    ];

    /// <summary>The speed of each of <see cref="Constituents"/>.</summary>
    private readonly double[] _degreesPerHour;

    /// <summary>A tide with given constituents.</summary>
    /// <param name="mean">The mean level, m.</param>
    /// <exception cref="ArgumentException">A constituent's name is not known.</exception>
    public Tide(double mean, IEnumerable<TidalConstituent> constituents)
    {
        Mean = Require.Finite(mean);
        Constituents = [.. constituents];
        _degreesPerHour = [.. Constituents.Select(DegreesPerHourOf)];
    }

    /// <summary>The mean level, m.</summary>
    public double Mean { get; }

    /// <summary>The constituents, in the order in which they were given.</summary>
    public IReadOnlyList<TidalConstituent> Constituents { get; }

    /// <summary>
    /// Fits, by least squares, the constituents that the record is long enough to tell apart. Fifteen days separate M2
    /// from S2.
    /// </summary>
    /// <exception cref="ArgumentException">The record spans less than 25 hours, or has under 24 levels.</exception>
    public static Tide Fit(IEnumerable<(DateTimeOffset Time, double Level)> record)
    {
        var fit = new TideFit();
        foreach ((DateTimeOffset time, double level) in record)
        {
            fit.Add(time, Require.Finite(level));
        }

        Tide? tide = fit.Solve();
        if (tide is null)
        {
            throw new ArgumentException("A tide needs 25 hours of record, with 24 levels or more.");
        }

        return tide;
    }

    /// <summary>The level that the tide gives at a time, m.</summary>
    public double LevelAt(DateTimeOffset time)
    {
        double hours = HoursSince1970(time);
        double level = Mean;
        for (int i = 0; i < _degreesPerHour.Length; i++)
        {
            double degrees = (_degreesPerHour[i] * hours) - Constituents[i].Phase;
            level += Constituents[i].Amplitude * double.CosPi(degrees / 180);
        }

        return level;
    }

    internal static double HoursSince1970(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalHours;

    private static double DegreesPerHourOf(TidalConstituent constituent)
    {
        int index = Array.FindIndex(Speeds, known => known.Name == constituent.Name);
        if (index < 0)
        {
            string names = string.Join(", ", Speeds.Select(known => known.Name));
            throw new ArgumentException($"The constituents are {names}.");
        }

        return Speeds[index].DegreesPerHour;
    }
}
