using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Cli.Commands.Records;

internal sealed class ExportCommand : Command
{
    private const string PiXmlFormat = "pi-xml";

    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly Option<bool> _forecasts = Flags.Switch(
        "--forecasts",
        "The forecasts issued in the period, and not the readings. With no period, each reach's latest."
    );
    private readonly Option<bool> _rainForecasts = Flags.Switch(
        "--rain-forecasts",
        "The rain forecasts that came, and when, as replay's --rain-forecast reads them."
    );
    private readonly Option<string?> _format = Flags.Reference("--format", "csv", "csv or pi-xml.", FormatNamed);
    private readonly Option<string[]> _gauges = Flags.List("--gauge", "ID", "Only this one. It may be repeated.");
    private readonly Option<Timestamp?> _from = Flags.Time("--from", "The first time, in UTC unless it has an offset.");
    private readonly Option<Timestamp?> _until = Flags.Time("--until", "The last time.");
    private readonly Option<string?> _output = Flags.Text(
        "--output",
        "FILE",
        "Write here instead of to standard output."
    );

    public ExportCommand(Terminal terminal)
        : base("export", "Write the store's readings or forecasts. The daemon may be running.")
    {
        _terminal = terminal;
        this.Take(_configuration, _forecasts, _rainForecasts, _format, _gauges, _from, _until, _output);
        SetAction(Run);
    }

    private static string FormatNamed(string text) =>
        Suggestion.Choose(text, ["csv", PiXmlFormat], name => name, "a format");

    private void Run(ParseResult parsed)
    {
        if (parsed.GetValue(_rainForecasts) && (parsed.GetValue(_forecasts) || parsed.GetValue(_format) == PiXmlFormat))
        {
            throw new InputException(
                "--rain-forecasts writes a CSV file of its own, so it takes no --forecasts or pi-xml."
            );
        }

        string configuration = parsed.GetRequiredValue(_configuration);
        SiteSettings settings = new ConfigurationFile(configuration) { NeedsSecrets = false }.Load();
        string store = Path.Combine(settings.DataFolder, Store.FileName);
        string? output = parsed.GetValue(_output);
        ResultPaths.Check([output], [configuration, store]);
        Gauge[] gauges = Gauges(parsed, settings);

        Backups.Open(store, "cannot be read", database =>
        {
            database.AllowForOlderJournal();
            database.RequireSameMeasures(gauges);
            var export = new StoreExport(database, settings, gauges)
            {
                From = parsed.GetValue(_from)?.In(DateTimeZone.Utc),
                Until = parsed.GetValue(_until)?.In(DateTimeZone.Utc),
            };
            _terminal.WriteResult(output, WriterFor(parsed, export));
        });
    }

    private Gauge[] Gauges(ParseResult parsed, SiteSettings settings)
    {
        string[] ids = parsed.GetValue(_gauges) ?? [];
        return ids.Length == 0 ? [.. settings.Gauges] : [.. ids.Select(settings.GaugeNamed)];
    }

    private Action<TextWriter> WriterFor(ParseResult parsed, StoreExport export)
    {
        bool isPiXml = parsed.GetValue(_format) == PiXmlFormat;
        if (parsed.GetValue(_rainForecasts))
        {
            return export.WriteRainForecasts;
        }

        if (parsed.GetValue(_forecasts))
        {
            return isPiXml ? export.WriteForecastsAsPiXml : export.WriteForecastsAsCsv;
        }

        return isPiXml ? export.WriteReadingsAsPiXml : export.WriteReadingsAsCsv;
    }
}
