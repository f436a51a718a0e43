namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>The stages that the gauges ought to read, m. None of the routing under test goes into them.</summary>
internal sealed class TrueRiver(Wave[] waves)
{
    /// <summary>By then the last of what passed the upper gauge has passed the town.</summary>
    public const double LongestTravelHours = 4;

    private const double LowWater = 1.5;
    private const double ShareAtTown = 0.9;
    private const double RippleMetres = 0.04;
    private const double RippleHours = 11;

    /// <summary>A flood that enters at the town rises by a metre for this much rain, mm...</summary>
    private const double RainForEachMetre = 12;

    /// <summary>...which fell this long before.</summary>
    private const double RainLeadHours = 2;

    public double At(Site site, double hours) =>
        site == Site.Upper ? LowWater + RiseAtUpper(hours) : TownByUpper(hours) + Entering(Site.Town, hours);

    /// <summary>The town's stage without its local floods: all that the upper gauge can show of it.</summary>
    public double TownByUpper(double hours)
    {
        double earliest = hours - LongestTravelHours;
        double mean = (RiseAtUpper(earliest) + RiseAtUpper(earliest + 1) + RiseAtUpper(earliest + 2)) / 3;
        return LowWater + (ShareAtTown * mean);
    }

    /// <summary>The rain that brings the floods which enter at the town, mm.</summary>
    public double RainBetween(double from, double until)
    {
        static double RisenBy(Wave wave, double hours) =>
            wave.At(Math.Min(hours + RainLeadHours, wave.Start + wave.RiseHours));

        IEnumerable<Wave> local = waves.Where(wave => wave.From == Site.Town);
        return Math.Round(RainForEachMetre * local.Sum(wave => RisenBy(wave, until) - RisenBy(wave, from)), 1);
    }

    private double RiseAtUpper(double hours) =>
        Entering(Site.Upper, hours) + (RippleMetres * double.SinPi(2 * hours / RippleHours));

    private double Entering(Site site, double hours)
    {
        double sum = 0;
        foreach (Wave wave in waves)
        {
            sum += wave.From == site ? wave.At(hours) : 0;
        }

        return sum;
    }
}
