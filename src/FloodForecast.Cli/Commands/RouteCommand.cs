using System.CommandLine;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.History;
using FloodForecast.Hydraulics.Routing;

namespace FloodForecast.Cli.Commands;

internal sealed class RouteCommand : Command
{
    private const double DeepestRiver = 60;

    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly ChannelInput _channel = new();
    private readonly Option<string?> _stage = Flags.Text("--stage", "SERIES", "The upstream stage, as depth above the bed.");
    private readonly Option<string?> _discharge = Flags.Text("--discharge", "SERIES", "Or the upstream discharge.");
    private readonly Option<string?> _downstream = Flags.Text("--downstream-stage", "SERIES", "Estimate the lateral inflow, as that which makes the routed stage meet this one.");
    private readonly Option<RoutingMethod?> _method = Flags.Reference(
        "--method", "NAME", $"{string.Join(", ", RoutingMethod.All.Select(method => method.Name))}. By default vpms for stage and vpmd for discharge.", ReachValues.Method);

    private readonly Option<string?> _output = Flags.Text("--output", "CSV", "Write the hydrograph here instead of to standard output.");

    public RouteCommand(Terminal terminal)
        : base("route", "Route a recorded hydrograph down a channel.")
    {
        _terminal = terminal;
        this.Take([_stage, _discharge, _downstream, _method, .. _channel.Symbols, _output, .. _history.Symbols]);
        SetAction(Run);
    }

    private static double Zero(Gauge? gauge, Instant time) => gauge is null ? 0 : gauge.Datum.At(time) - gauge.Bed;

    private void Run(ParseResult parsed)
    {
        (string? stage, string? discharge) = (parsed.GetValue(_stage), parsed.GetValue(_discharge));
        string name = (stage is null == discharge is null ? null : stage ?? discharge) ?? throw new InputException("give the inflow with either --stage or --discharge.");
        bool isStage = stage is not null;
        Flags.KeepApart([parsed.GetValue(_output)], _history.Paths(parsed));
        (ChannelReach channel, Reach? reach) = _channel.Read(parsed);
        HistoryFiles files = _history.Read(parsed, _terminal);
        Series series = files.Find(name, !isStage);
        Reading[] Depths(Series stages, Gauge? gauge) => [.. files.Stages(stages).Select(reading => reading with { Value = reading.Value + Zero(gauge, reading.Time) })];
        Reading[] inflow = isStage ? Depths(series, reach?.Upstream[0]) : series.AsDischarge();
        Reading[]? outlet = parsed.GetValue(_downstream) is { } observed ? Depths(files.Find(observed), reach?.Downstream) : null;
        Check(series, inflow, isStage, channel);

        RoutingMethod method = parsed.GetValue(_method) ?? (isStage ? RoutingMethod.Vpms : RoutingMethod.Vpmd);
        if (channel.FixedTravelTime is not null && method != RoutingMethod.Vpms)
        {
            throw new InputException("a fixed travel time is for --method vpms.");
        }

        var routing = new FloodRouting(method, channel, inflow, isStage, outlet);
        Judge(method, routing, isStage);
        if (outlet is not null)
        {
            _terminal.Note($"The lateral inflow comes to {routing.Diagnostics.LateralVolume:F0} m³.");
        }

        _terminal.WriteResult(parsed.GetValue(_output), csv =>
        {
            csv.WriteLine(ResultCsv.HydrographHeader);
            foreach (Instant time in files.Times)
            {
                Flow? outflow = routing.At(time);
                ResultCsv.Write(csv, time, outflow?.Depth - Zero(reach?.Downstream, time), outflow?.Discharge);
            }
        });
    }

    private void Check(Series series, Reading[] inflow, bool isStage, ChannelReach channel)
    {
        if (inflow.Length < 2)
        {
            throw new InputException($"{series.Name.Quoted()} has {inflow.Length} reading(s), and routing needs two or more.");
        }

        Reading peak = inflow.MaxBy(reading => reading.Value);
        if ((isStage ? peak.Value : channel.Channel.NormalDepth(peak.Value)) > DeepestRiver)
        {
            throw new InputException(
                $"{series.Name.Quoted()} reaches {peak.Value} at {peak.Time.Iso()}, which is more than {DeepestRiver} m deep in this channel. Check its unit, and that stage is depth above the bed.");
        }

        if (inflow.Count(reading => reading.Value < 0) is > 0 and int negative)
        {
            _terminal.Warn($"{series.Name.Quoted()} is below zero {negative} time(s), which is routed as a dry channel.{(isStage ? " Stage must be depth above the bed." : "")}");
        }

        Duration longest = inflow.Zip(inflow.Skip(1), (a, b) => b.Time - a.Time).Max();
        if (longest > inflow.UsualInterval() * 3)
        {
            _terminal.Warn($"{series.Name.Quoted()} has gaps of up to {longest.Brief()}, which are filled by straight lines.");
        }
    }

    private void Judge(RoutingMethod method, FloodRouting routing, bool isStage)
    {
        (double gradient, double volumeError, _) = routing.Diagnostics;
        if (routing.HasDiverged)
        {
            throw new InputException($"{method.Name} diverges on this flood, and is outside its range here. The scaled gradient is {gradient:F2}. Try more --sub-reaches, or another method.");
        }

        if (routing.Router.RoutesDepth != isStage)
        {
            _terminal.Note($"{method.Name} routes {(isStage ? "discharge" : "stage")}, which is taken from the channel's steady rating and so lacks the loop.");
        }

        string cascade = routing.Router is KalininMilyukovRouter km ? $", n = {km.Reservoirs:F2}, K = {Duration.FromTimeSpan(km.StorageConstant).Brief()}" : "";
        _terminal.Note($"{method.Name} at a step of {routing.Step.Brief()}{cascade}: scaled gradient {gradient:F3}, volume error {Math.Round(100 * volumeError, 2) + 0.0:F2}%.");
        if (Math.Abs(volumeError) > 0.05)
        {
            _terminal.Warn($"{method.Name} does not conserve water, and {(volumeError > 0 ? "gains" : "loses")} {100 * Math.Abs(volumeError):F0}% of this flood.");
        }

        if (gradient > RoutingDiagnostics.TrustedGradient)
        {
            _terminal.Warn(
                $"{method.Name} is outside its range: the scaled gradient reaches {gradient:F3}, and the method holds up to {RoutingDiagnostics.TrustedGradient}. "
                + "The wave is too steep for so flat a channel, so do not rely on this result.");
        }
    }
}
