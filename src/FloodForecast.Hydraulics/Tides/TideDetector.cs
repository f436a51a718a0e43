using System.Numerics;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// Tells whether a record has a tide. Dams, snow and plants keep the sun's hours, and only the sea keeps the moon's. So
/// it looks for a line in the spectrum at M2 or O1, which stands far above the speeds on either side.
/// </summary>
internal static class TideDetector
{
    private const int FewestChanges = 24;

    /// <summary>Over less than a week, a dam's few releases may keep any hours.</summary>
    private const double FewestHours = 7 * 24;

    /// <summary>The least share of the changes' variance that the line must hold.</summary>
    private const double LeastShare = 0.02;

    /// <summary>And the least multiple of the median share at the speeds around it.</summary>
    private const double LeastProminence = 25;

    private const int NeighboursEachSide = 8;
    private const double LeastSpacingDegreesPerHour = 0.03;

    /// <summary>Over less than a season, an irregular daily cycle spills over to the moon's speeds by chance.</summary>
    private const double SeasonHours = 90 * 24;

    /// <summary>
    /// The line of such a record must hold this share, and this multiple of the sun's line next to it.
    /// </summary>
    private const double LeastShareInShortRecord = 0.1;
    private const double LeastOfSolarLine = 0.25;

    /// <summary>
    /// The moon's and the sun's lines take this long to part. Until then the moon's must be the greater.
    /// </summary>
    private const double FortnightHours = 14.8 * 24;
    private const double LeastShareWithinFortnight = 0.4;

    /// <param name="changes">In order of time.</param>
    public static bool FindsTideIn(IReadOnlyList<LevelChange> changes)
    {
        if (changes.Count < FewestChanges || HoursOf(changes) < FewestHours)
        {
            return false;
        }

        return HasLine(changes, StandardConstituents.M2.DegreesPerHour, solarSpeed: 30)
            || HasLine(changes, StandardConstituents.O1.DegreesPerHour, solarSpeed: 15);
    }

    private static double HoursOf(IReadOnlyList<LevelChange> changes) => changes[^1].To.Hours - changes[0].From.Hours;

    /// <summary>Speeds are in degrees an hour.</summary>
    private static bool HasLine(IReadOnlyList<LevelChange> changes, double speed, double solarSpeed)
    {
        double hours = HoursOf(changes);
        double share = ShareAt(changes, speed);
        if (hours < FortnightHours)
        {
            return share > LeastShareWithinFortnight && share > ShareAt(changes, solarSpeed);
        }

        bool isStrong =
            hours < SeasonHours
                ? share > LeastShareInShortRecord && share > LeastOfSolarLine * ShareAt(changes, solarSpeed)
                : share > LeastShare;
        return isStrong && share > LeastProminence * BackgroundAround(changes, speed);
    }

    private static double BackgroundAround(IReadOnlyList<LevelChange> changes, double speed)
    {
        double spacing = Math.Max(360 / HoursOf(changes), LeastSpacingDegreesPerHour);
        IEnumerable<int> places = Enumerable.Range(1, NeighboursEachSide).SelectMany(place => new[] { -place, place });
        return places
            .Select(place => ShareAt(changes, speed + (place * spacing)))
            .Order()
            .ElementAt(NeighboursEachSide);
    }

    /// <summary>The share of the changes' mean square that a wave of one speed accounts for.</summary>
    private static double ShareAt(IReadOnlyList<LevelChange> changes, double degreesPerHour)
    {
        Complex sum = 0;
        double squares = 0;
        foreach (LevelChange change in changes)
        {
            double middle = (change.From.Hours + change.To.Hours) / 2;
            sum += Complex.FromPolarCoordinates(change.Rise, double.DegreesToRadians(degreesPerHour * middle));
            squares += change.Rise * change.Rise;
        }

        return squares > 0 ? 2 * sum.Magnitude * sum.Magnitude / (changes.Count * squares) : 0;
    }
}
