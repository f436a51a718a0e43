namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>Makes a failing world as small and plain as it can be while it still fails.</summary>
internal static class Shrinker
{
    public static World Shrink(World world, Func<World, bool> fails)
    {
        while (Simpler(world).FirstOrDefault(fails) is { } simpler)
        {
            world = simpler;
        }

        return world;
    }

    private static IEnumerable<World> Simpler(World world) =>
        [
            .. WithOneLess(world.Incidents).Select(incidents => world with { Incidents = incidents }),
            .. WithOneLess(world.Waves).Select(waves => world with { Waves = waves }),
            .. Plainer(world.Upper).Select(logger => world with { Upper = logger }),
            .. Plainer(world.Town).Select(logger => world with { Town = logger }),
            .. world.Weather is { } weather ? WithPlainerWeather(world, weather) : WithPlainerSetup(world),
        ];

    private static IEnumerable<World> WithPlainerSetup(World world) =>
        Enum.GetValues<Setup>().Where(setup => setup < world.Setup).Select(one => world with { Setup = one });

    private static IEnumerable<World> WithPlainerWeather(World world, Weather weather) =>
        Plainer(weather.Logger)
            .Select(logger => weather with { Logger = logger })
            .Append(weather with { ForecastShare = null })
            .Where(plainer => plainer != weather)
            .Select(plainer => world with { Weather = plainer });

    private static IEnumerable<T[]> WithOneLess<T>(T[] all) =>
        Enumerable.Range(0, all.Length).Select(i => (T[])[.. all[..i], .. all[(i + 1)..]]);

    private static IEnumerable<Logger> Plainer(Logger logger)
    {
        Logger[] plainer = [logger with { Habit = Logger.Plain.Habit }, logger with { Minutes = Logger.Plain.Minutes }];
        return plainer.Where(one => one != logger);
    }
}
