using CsCheck;

namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>Makes the world of a seed, which is the same at every run.</summary>
internal sealed class WorldMaker
{
    private const int MostIncidents = 6;

    /// <summary>So few rain-fed worlds are run that by chance none might be low and free of faults.</summary>
    private const int CalmWorldsOneIn = 12;
    private const double LastIncidentHour = 54;

    /// <summary>Spreads neighbouring seeds over all 64 bits.</summary>
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private static readonly int[] LoggerMinutes = [15, 30, 30, 60];

    private static readonly Mishap[] RainMishaps =
    [
        Mishap.Silent,
        Mishap.Zeros,
        Mishap.Outage,
        Mishap.LoggerClock,
        Mishap.NoRainForecasts,
        Mishap.NoRainForecasts,
    ];

    private readonly PCG _random;

    private WorldMaker(int seed) => _random = new PCG(1, unchecked((ulong)(seed + 1) * GoldenRatio));

    public static World Of(int seed) => new WorldMaker(seed).AnyWorld();

    /// <summary>The same world, but with a reach that rain feeds, and with what befalls a rain gauge too.</summary>
    public static World RainFed(int seed) => new WorldMaker(seed).AnyRainFedWorld();

    private World AnyRainFedWorld()
    {
        World world = AnyWorld();
        Setup setup = OneIn(2) ? Setup.Headwater : Setup.UpperAndRain;
        Wave[] waves = Array.ConvertAll(world.Waves, wave =>
            setup == Setup.Headwater || OneIn(2) ? wave with { From = Site.Town } : wave
        );
        IEnumerable<Incident> ofRain = Enumerable.Range(0, Below(3)).Select(_ => AnyRainIncident(waves));
        IEnumerable<Incident> others = world.Incidents.Where(one => setup != Setup.Headwater || !IsAtUpperGauge(one));
        if (OneIn(CalmWorldsOneIn))
        {
            waves = Array.ConvertAll(waves, wave => wave with { Height = Metres(0.2, 0.6) });
            (ofRain, others) = ([], []);
        }

        return world with
        {
            Setup = setup,
            Waves = waves,
            Incidents = [.. others.Concat(ofRain).OrderBy(one => one.At)],
            Weather = AnyWeather(),
        };
    }

    private static bool IsAtUpperGauge(Incident incident) =>
        incident.Site == Site.Upper && (incident.IsOfGauge || incident.Kind == Mishap.StaffReading);

    /// <summary>A gauge that sends amounts must send each one, so none reports only on change.</summary>
    private Weather AnyWeather()
    {
        Logger logger = AnyLogger();
        return new Weather(
            logger.Habit == Habit.OnChange ? logger with { Habit = Habit.Prompt } : logger,
            ForecastShare: OneIn(3) ? null : Metres(0.5, 1.3)
        );
    }

    private Incident AnyRainIncident(Wave[] waves)
    {
        Mishap kind = RainMishaps[Below(RainMishaps.Length)];
        double at = OneIn(3) ? Between(1, LastIncidentHour) : waves[Below(waves.Length)].Start + Between(-4, 4);
        return new Incident(kind, Site.Rain, at, HoursOf(kind), SizeOf(kind));
    }

    private World AnyWorld()
    {
        double highest = OneIn(8) ? 1 : 5;
        Wave first = AnyWave(Between(6, 14), highest);
        Wave[] waves = OneIn(2) ? [first] : [first, AnyWave(Between(20, 42), highest)];
        Incident[] incidents = [.. Enumerable.Range(0, Below(MostIncidents + 1)).Select(_ => AnyIncident(waves))];
        return new World(AnySetup(), waves, AnyLogger(), AnyLogger(), [.. incidents.OrderBy(one => one.At)]);
    }

    /// <summary>The adaptive error model costs several times what the others do, so it is given fewer worlds.</summary>
    private Setup AnySetup() =>
        AnyUpTo(Setup.Kalman) is var setup && setup == Setup.Adaptive && !OneIn(4) ? Setup.Kalman : setup;

    private Wave AnyWave(double start, double highest) =>
        new(start, Between(3, 9), Metres(0.4 * highest, highest), OneIn(6) ? Site.Town : Site.Upper);

    private Logger AnyLogger() =>
        new(LoggerMinutes[Below(LoggerMinutes.Length)], OneIn(2) ? Habit.Prompt : AnyUpTo(Habit.Jumbled));

    /// <summary>
    /// Most come in a flood, as they do on a real river. Operators act more often than any one thing breaks.
    /// </summary>
    private Incident AnyIncident(Wave[] waves)
    {
        Wave wave = waves[Below(waves.Length)];
        double at = OneIn(3) ? Between(1, LastIncidentHour) : wave.Start + Between(0, 2 * wave.RiseHours);
        Mishap byOperator = OneIn(2) ? Mishap.Acknowledge : Mishap.Silence;
        Mishap kind = OneIn(6) ? byOperator : AnyUpTo(Mishap.StaffReading);
        return new Incident(kind, AnyUpTo(Site.Town), at, HoursOf(kind), SizeOf(kind));
    }

    private double HoursOf(Mishap kind) =>
        kind switch
        {
            Mishap.Spike => World.Tick,
            Mishap.Restart => OneIn(2) ? 0 : Between(0.5, 6),
            Mishap.DaemonClock or Mishap.Outage => Between(1, 12),
            Mishap.Silence => Between(6, 60),
            <= Mishap.LoggerClock or Mishap.NoRainForecasts => OneIn(2) ? World.Hours : Between(1, 24),
            _ => 0,
        };

    private double SizeOf(Mishap kind) =>
        kind switch
        {
            Mishap.Pegged => Metres(2.5, 5),
            Mishap.Shifted => AnySign() * Metres(0.3, 2),
            Mishap.Spike => AnySign() * Metres(1, 6),
            Mishap.LoggerClock or Mishap.DaemonClock => AnySign() * Between(1, 6),
            Mishap.MoveLevels => Metres(-0.4, 0.6),
            _ => 0,
        };

    private int Below(int count) => (int)_random.Next((uint)count);

    private bool OneIn(int count) => Below(count) == 0;

    private int AnySign() => OneIn(2) ? 1 : -1;

    private T AnyUpTo<T>(T last)
        where T : struct, Enum => Enum.GetValues<T>()[Below(Array.IndexOf(Enum.GetValues<T>(), last) + 1)];

    private double Between(double least, double most) =>
        least + (World.Tick * Below((int)((most - least) / World.Tick) + 1));

    private double Metres(double least, double most) => Math.Round(double.Lerp(least, most, Below(101) / 100.0), 1);
}
