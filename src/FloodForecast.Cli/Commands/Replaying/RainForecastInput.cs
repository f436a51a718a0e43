using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Cli.Commands.Replaying;

/// <summary>The flag that tells a replay or a drill what was known of the rain to come.</summary>
internal sealed class RainForecastInput
{
    private const string Observed = "observed";

    public Option<string?> Option { get; } =
        Flags.Text(
            "--rain-forecast",
            "observed|FILE",
            "Take the record's own later rain as a perfect forecast, or read past forecasts. By default no more falls."
        );

    /// <summary>The file that it names, if it does.</summary>
    public string[] Paths(ParseResult parsed) => parsed.GetValue(Option) is { } path and not Observed ? [path] : [];

    public NetworkReplay AddTo(NetworkReplay network, ParseResult parsed, SiteSettings settings, Terminal terminal)
    {
        if (parsed.GetValue(Option) is not { } source)
        {
            return network;
        }

        if (settings.Reaches.All(reach => reach.Rain.Count == 0))
        {
            terminal.Warn("no reach has 'rain', so --rain-forecast changes nothing.");
            return network;
        }

        if (source == Observed)
        {
            return network with { KnowsLaterRain = true };
        }

        Gauge[] gauges = [.. settings.Reaches.SelectMany(reach => reach.Rain).DistinctBy(gauge => gauge.Id)];
        return network with { RainForecasts = RainForecastFile.Read(source, gauges, terminal.Warn) };
    }
}
