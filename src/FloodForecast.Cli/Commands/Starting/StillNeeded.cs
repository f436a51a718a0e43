using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>Says what a first configuration lacks before anyone can be warned, with the lines to add.</summary>
internal sealed class StillNeeded(NewSite site)
{
    public void Write(TextWriter output)
    {
        foreach (string line in RainForecasts())
        {
            output.WriteLine(line);
        }

        output.WriteLine();
        output.WriteLine($"Nobody can be warned yet. Still needed, in {site.Path}:");
        string[][] steps =
        [
            .. Keys(),
            .. Loggers(),
            .. site.Watched.Select(Levels),
            .. Zone(),
            Channel(),
            Token(),
            Test(),
        ];
        foreach ((int index, string[] step) in steps.Index())
        {
            output.WriteLine($"{index + 1, 3}. {step[0]}");
            foreach (string line in step.Skip(1))
            {
                output.WriteLine($"       {line}");
            }
        }

        output.WriteLine($"Then start it, and open http://127.0.0.1:8080:  floodforecast run {site.Path}");
    }

    private static string Listed(Gauge gauge, IEnumerable<Level> levels) =>
        string.Join(", ", levels.Select(level => $"{level.Name.OneLine()} at {gauge.Units.Height(level.Stage)}"));

    private static string[] Levels(NewGauge one)
    {
        if (one.Levels.Count > 0)
        {
            return [$"A look at the official levels of {one.Id}, which raise alerts: {Listed(one.Gauge, one.Levels)}."];
        }

        IReadOnlyList<Level> marks = one.Gauge.HasDischargeAlone ? [] : one.Column?.About.Marks ?? [];
        string[] ofMarks =
            marks.Count == 0 ? [] : [$"# The agency's marks are no warning levels: {Listed(one.Gauge, marks)}"];
        return
        [
            $"Levels, without which no flood alert is raised. Under the gauge {one.Id}:",
            $"{ExampleLevels.Of(one.Gauge, one.Record)}   # {ExampleLevels.Caution}",
            .. ofMarks,
        ];
    }

    private static string[] Channel() =>
        ["A channel, by which people are told. At the top level:", FirstConfiguration.ChannelLine];

    private static string[] Token() =>
        [
            "A token, so that an alert can be acknowledged. Put 12 or more characters in the variable "
                + $"{FirstConfiguration.TokenVariable}, and under http:",
            FirstConfiguration.TokenLine,
        ];

    private static IEnumerable<string> Offer(Provider provider)
    {
        yield return $"  forecast_source: {provider.Key}   # {provider.Terms ?? provider.Credit}";
        if (provider.NeedsContact)
        {
            yield return $"    with this under 'sources':  {provider.Key}: {{ contact: you@example.org }}";
        }
    }

    private string[] Test() =>
        [
            "A check of the file, and a test that each channel reaches somebody:",
            $"floodforecast check {site.Path}",
            $"floodforecast test-channels {site.Path}",
        ];

    private IEnumerable<string[]> Keys() =>
        from key in site.ServicesInUse
        where key.IsSecret
        select new[]
        {
            $"Your key to {key.Provider.Name}, which is not in the file. Run with {key.Variable} set to it.",
        };

    private IEnumerable<string[]> Zone() =>
        site.Zone is null
            ?
            [
                ["Your time zone, or messages give their times in UTC. For example:", "time_zone: Europe/Berlin"],
            ]
            : [];

    private IEnumerable<string[]> Loggers()
    {
        string[] topics =
        [
            .. site.Gauges.Where(one => one.Column is null).Select(one => $"{one.Id}: {one.Gauge.Topic}"),
        ];
        const string Step =
            "Live readings, which files do not bring. Give each of these gauges a 'source', or have its logger "
            + "publish on its topic. A stage is taken as metres unless the gauge has a 'unit'.";
        return topics.Length == 0
            ? []
            :
            [
                [Step, .. topics],
            ];
    }

    private IEnumerable<string> RainForecasts()
    {
        NewGauge[] lacking = [.. site.RainGauges.Where(one => site.RainForecastsFor(one) is null)];
        if (lacking.Length == 0)
        {
            return [];
        }

        string position = lacking.All(one => one.Gauge.Position is not null) ? "" : " a latitude, a longitude and";
        return
        [
            "",
            $"With no forecast of rain, the daemon assumes that no more falls. For one, give "
                + $"{string.Join(", ", lacking.Select(one => one.Id))}{position} one of these lines:",
            .. KnownProviders.OfRainForecasts.SelectMany(Offer),
        ];
    }
}
