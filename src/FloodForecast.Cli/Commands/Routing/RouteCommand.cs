using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Hydraulics.Routing;

namespace FloodForecast.Cli.Commands.Routing;

internal sealed class RouteCommand : Command
{
    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly ChannelInput _channel = new();
    private readonly FloodInput _flood = new();
    private readonly Option<RoutingMethod?> _method = Flags.Reference(
        "--method",
        "NAME",
        $"{string.Join(", ", RoutingMethod.All.Select(method => method.Name))} or auto, which is the default.",
        ReachValues.Method
    );
    private readonly Option<bool> _compare = Flags.Switch(
        "--compare",
        "Print a table of every method's result instead."
    );
    private readonly Option<DisplayUnits?> _units = Flags.Display();
    private readonly Option<string?> _report = Flags.Text(
        "--report",
        "HTML",
        "Write that comparison as a page, with a plot."
    );
    private readonly Option<string?> _output = Flags.Text(
        "--output",
        "CSV",
        "Write the hydrograph here instead of to standard output."
    );

    public RouteCommand(Terminal terminal)
        : base("route", "Route a recorded hydrograph down a channel or through a pool.")
    {
        _terminal = terminal;
        this.Take([.. _flood.Symbols, _method, .. _channel.Symbols]);
        this.Take([_compare, _units, _report, _output, .. _history.Symbols]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        _flood.CheckOneInflow(parsed);
        ResultPaths.Check([parsed.GetValue(_output), parsed.GetValue(_report)], _history.Paths(parsed));
        RoutingCase routingCase = ReadCase(parsed);
        RoutingMethod method = routingCase.MethodFor(parsed.GetValue(_method));
        if (_channel.HasShape(parsed) && routingCase.Channel.Reservoir is null)
        {
            _terminal.Note($"Advice: {routingCase.Advice.Text}.");
        }

        if (WantsComparison(parsed))
        {
            WriteComparison(parsed, routingCase);
        }

        if (!parsed.GetValue(_compare))
        {
            WriteHydrograph(parsed, routingCase, method);
        }
    }

    private RoutingCase ReadCase(ParseResult parsed)
    {
        Reach? reach = _channel.ConfiguredReach(parsed);
        ChannelReach channel = _channel.Read(parsed, reach, NeedsShape(parsed), _flood.HasTailwater(parsed));
        HistoryFiles files = _history.Read(parsed, _terminal, reach?.Upstream.Append(reach.Downstream));
        RecordedFlood flood = _flood.Read(parsed, files, channel, reach, _terminal);
        return new RoutingCase(channel, flood, _flood.Observed(parsed, files, reach), reach?.Downstream, files.Times);
    }

    /// <summary>
    /// Only a linear method with constants, given or fitted, can route a discharge with no cross-section.
    /// </summary>
    private bool NeedsShape(ParseResult parsed)
    {
        bool hasConstants = _channel.HasConstants(parsed) || _flood.HasObserved(parsed);
        bool routesByConstants = LinearMethodFit.IsLinear(parsed.GetValue(_method)) && hasConstants;
        return !routesByConstants || _flood.IsStage(parsed) || WantsComparison(parsed);
    }

    private bool WantsComparison(ParseResult parsed) =>
        parsed.GetValue(_compare) || parsed.GetValue(_report) is not null;

    private void WriteComparison(ParseResult parsed, RoutingCase routingCase)
    {
        DisplayUnits units = parsed.GetValue(_units) ?? routingCase.Outlet?.Units ?? DisplayUnits.Metric;
        MethodComparison comparison = routingCase.CompareMethods(units, _terminal.Warn);
        if (parsed.GetValue(_report) is { } report)
        {
            TextFile.Replace(report, comparison.ToPage());
        }

        if (parsed.GetValue(_compare))
        {
            _terminal.WriteResult(parsed.GetValue(_output), comparison.Write);
        }
    }

    private void WriteHydrograph(ParseResult parsed, RoutingCase routingCase, RoutingMethod method)
    {
        FloodRouting routing = routingCase.RouteBy(method);
        new RoutingRemarks(routing, routingCase.Flood, _terminal).Give(routingCase.Observed);

        bool hasStage = _channel.HasShape(parsed);
        _terminal.WriteResult(parsed.GetValue(_output), csv =>
        {
            csv.WriteLine(ResultCsv.HydrographHeader);
            foreach (Instant time in routingCase.Times)
            {
                Flow? routed = routing.At(time);
                double depthAtZero = routingCase.Outlet?.DepthAt(time, 0) ?? 0;
                double? stage = hasStage ? routed?.Depth - depthAtZero : null;
                ResultCsv.Write(csv, time, stage, routed?.Discharge);
            }
        });
    }
}
