using System.CommandLine;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Text;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Cli.Commands;

/// <summary>A channel on the command line: a trapezoid from flags, or a reach's channel from a configuration.</summary>
internal sealed class ChannelInput
{
    private readonly Option<double?> _length = Flags.Value("--length", "40km", "The length of the reach.", ReachValues.Length);
    private readonly Option<double?> _bottomWidth = Flags.Value("--bottom-width", "50", "The width of the bed.", ReachValues.BottomWidth);
    private readonly Option<double?> _sideSlope = Flags.Value("--side-slope", "0", "Metres across for each metre up the banks. By default 0.", ReachValues.SideSlope);
    private readonly Option<double?> _manning = Flags.Value("--manning", "0.04", "Manning's n.", ReachValues.Manning);
    private readonly Option<double?> _slope = Flags.Value("--slope", "0.0004", "The bed slope, m/m.", ReachValues.Slope);
    private readonly Option<string?> _configuration = Flags.Text("--config", "CONFIG", "Take the channel, surveyed or not, from a reach in this file.");
    private readonly Option<string?> _reach = Flags.Text("--reach", "ID", "Which reach, if the file has several.");
    private readonly Option<int?> _subReaches = Flags.Value("--sub-reaches", "N", "By default one for each kilometre, from 4 to 50.", ReachValues.SubReaches);
    private readonly Option<Duration?> _travelTime = Flags.Value("--travel-time", "6h", "Modified VPMS: the wave takes this long at every flow.", ReachValues.Horizon);
    private readonly Option<double?> _reference = Flags.Value(
        "--reference-discharge", "500", "Where kalinin-milyukov takes its parameters. By default halfway from base flow to peak.", ReachValues.ReferenceDischarge);

    public IEnumerable<Symbol> Symbols => [_length, _bottomWidth, _sideSlope, _manning, _slope, _configuration, _reach, _subReaches, _travelTime, _reference];

    /// <returns>The channel, and the reach if it came from one.</returns>
    /// <exception cref="InputException">The flags describe no channel, or two.</exception>
    public (ChannelReach Channel, Reach? Reach) Read(ParseResult parsed)
    {
        Reach? reach = parsed.GetValue(_configuration) is { } path ? FromFile(parsed, path) : null;
        ChannelReach channel = reach?.Channel ?? FromFlags(parsed);
        return (channel with
        {
            Length = parsed.GetValue(_length) ?? channel.Length,
            SubReaches = parsed.GetValue(_subReaches) ?? channel.SubReaches,
            FixedTravelTime = parsed.GetValue(_travelTime) is { } time ? new(time) : channel.FixedTravelTime,
            ReferenceDischarge = parsed.GetValue(_reference) ?? channel.ReferenceDischarge,
        }, reach);
    }

    private Reach FromFile(ParseResult parsed, string path)
    {
        if (new[] { _bottomWidth, _sideSlope, _manning, _slope }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } both)
        {
            throw new InputException($"give the channel with --config or with {both.Name} and its companions, not both.");
        }

        Reach[] reaches = [.. new ConfigurationFile(path) { NeedsSecrets = false, NeedsModels = false }.Load().Reaches.Where(reach => reach.Channel is not null)];
        string? id = parsed.GetValue(_reach);
        return reaches.Where(reach => id is null || reach.Id == id).ToArray() is [Reach only] ? only : throw new InputException(reaches.Length == 0
            ? $"no reach in {path} has a 'channel'."
            : $"choose a reach with --reach. Those with a channel are {Suggestion.List(reaches.Select(reach => reach.Id))}.");
    }

    private ChannelReach FromFlags(ParseResult parsed)
    {
        Option<double?>[] needed = [_length, _bottomWidth, _manning, _slope];
        if (needed.Select(parsed.GetValue).ToArray() is not [{ } length, { } width, { } manning, { } slope])
        {
            throw new InputException(
                $"the channel needs {string.Join(", ", needed.Where(option => parsed.GetValue(option) is null).Select(option => option.Name))}, or take it from a file with --config.");
        }

        double sideSlope = parsed.GetValue(_sideSlope) ?? 0;
        return width + sideSlope > 0
            ? new ChannelReach(new Channel(CrossSection.Trapezoidal(width, sideSlope), slope, manning), length)
            : throw new InputException("a channel with no --bottom-width needs a --side-slope above zero.");
    }
}
