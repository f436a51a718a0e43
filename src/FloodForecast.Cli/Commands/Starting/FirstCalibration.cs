using FloodForecast.Cli.Commands.Calibrating;
using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>Calibrates a new site as a basin, and says what came of it. It writes no file.</summary>
internal sealed class FirstCalibration
{
    private const string WhatToDo =
        "Give a longer record with floods in it (--from, or files and --history), or a gauge nearer on the same "
        + "river, or state the order with --upstream and --downstream.\n"
        + "--watch-only writes a configuration that alerts on levels alone, and gathers a record to calibrate on.";

    private readonly BasinRecords _records;
    private readonly IReadOnlyList<StationColumn> _columns;
    private readonly CalibrationTarget _target;
    private readonly Terminal _terminal;
    private BasinFit? _fit;
    private string? _whyNoForecast;

    /// <exception cref="InputException">No river gauge has a reading, or a station has none.</exception>
    public FirstCalibration(
        Series[] series,
        IReadOnlyList<StationColumn> columns,
        CalibrationTarget target,
        WantedPeriod period,
        Terminal terminal
    )
    {
        var files = new HistoryFiles([new Table("stations and files", series)], terminal.Note);
        _records = new BasinRecords(files, target, period.Bounds);
        _columns = columns;
        _target = target;
        _terminal = terminal;
        CheckEachStationIsRead();
        CheckSomeRiverIsRead();
    }

    /// <summary>Each after those that feed it. None until <see cref="Run"/> finds some.</summary>
    public IReadOnlyList<Reach> Reaches => _fit?.Reaches ?? [];

    /// <summary>The river gauges, with every name by which a flag may call each.</summary>
    public IReadOnlyList<NamedGauge> Rivers =>
        [.. RiverGauges.Select(one => new NamedGauge(one.Id, [one.Gauge.Series, .. one.Column?.StationNames ?? []]))];

    private IEnumerable<NewGauge> RiverGauges =>
        _records
            .Rivers.Where(river => river.Stages.Length > 0)
            .Select(river => NewGauge.Of(river.Gauge, river.Stages, _columns));

    private IEnumerable<NewGauge> RainGauges =>
        _records
            .Rain.Where(rain => rain.Readings.Length > 0)
            .Select(rain => NewGauge.Of(rain.Gauge, rain.Readings, _columns));

    /// <summary>
    /// One gauge that cannot be forecast can still be watched. Several were given for a forecast's sake.
    /// </summary>
    /// <param name="links">Each is <c>GAUGE=OUTLET</c>.</param>
    /// <exception cref="InputException">There are several river gauges, and none can be forecast.</exception>
    public void Run(string[] links)
    {
        bool isAlone = RiverGauges.Count() == 1;
        if (isAlone && !RainGauges.Any())
        {
            _whyNoForecast = "One gauge alone cannot be forecast. Add a gauge upstream of it, or a rain gauge.";
            return;
        }

        if (Fit(links) is not { } reasons)
        {
            return;
        }

        if (!isAlone)
        {
            throw new InputException(
                $"no gauge can be forecast, so no configuration is written.\n{reasons}\n{WhatToDo}"
            );
        }

        _whyNoForecast = $"The gauge cannot be forecast from its rain.\n{reasons}";
    }

    /// <summary>
    /// The gauges of the reaches, from the top down, and then every other station on a river. A file's other series
    /// are left out, since the daemon would wait in vain for their readings.
    /// </summary>
    public NewGauge[] Gauges()
    {
        Dictionary<string, NewGauge> all = RiverGauges.Concat(RainGauges).ToDictionary(one => one.Id);

        // Each reach finds the jumps of a datum for itself, and the fullest finding stands.
        IEnumerable<NewGauge> used = Reaches
            .SelectMany(reach => reach.Gauges.Concat(reach.Rain))
            .GroupBy(gauge => gauge.Id, (_, same) => same.MaxBy(gauge => gauge.Datum.Periods.Count)!)
            .Select(gauge => NewGauge.Of(gauge, all[gauge.Id].Record, _columns));
        IEnumerable<NewGauge> others = RiverGauges.Where(one => one.Column is not null || Reaches.Count == 0);
        return [.. used.UnionBy(others, one => one.Id)];
    }

    public void Write(TextWriter output, NewSite site)
    {
        if (Reaches.Count == 0)
        {
            WriteWatch(output);
            return;
        }

        IEnumerable<NoteList> forecasts = _fit!
            .Outcomes.Where(outcome => outcome.Result is not null)
            .Select(outcome => new RecordAdvice(outcome, site).ToNotes());
        BasinPage page = _fit.Page with { Notes = [.. forecasts, .. _fit.Page.Notes] };
        page.WriteFindings(output);
        if (RiverGauges.Count() > 1)
        {
            output.WriteLine();
            output.WriteLine(
                $"Check the order against a map. If it is wrong, delete {site.Path} and run init again with "
                    + "--upstream and --downstream, or with --link."
            );
        }
    }

    private void WriteWatch(TextWriter output)
    {
        if (_whyNoForecast is not null)
        {
            output.WriteLine(_whyNoForecast);
        }

        foreach ((string series, string reason) in _records.Unread)
        {
            output.WriteLine($"{series.Quoted()} is left out: {reason}.");
        }

        output.WriteLine(
            $"Nothing is forecast. The daemon watches {string.Join(", ", RiverGauges.Select(one => one.Title))}, "
                + "and raises an alert only once a level is reached."
        );
    }

    /// <returns>Null if some gauge is forecast, and otherwise why none is.</returns>
    private string? Fit(string[] links)
    {
        try
        {
            _fit = new BasinCalibration(_records, _target, (request, _) => request, _terminal).Fit(links);
        }
        catch (InputException refusal) when (links.Length == 0)
        {
            return refusal.Message;
        }

        return Reaches.Count > 0 ? null : string.Join('\n', _fit.Remarks);
    }

    private void CheckEachStationIsRead()
    {
        HashSet<string> read = [.. RiverGauges.Concat(RainGauges).Select(one => one.Column?.Place).OfType<string>()];
        if (_columns.FirstOrDefault(column => !read.Contains(column.Place)) is { } silent)
        {
            string? reason = _records.Unread.GetValueOrDefault(silent.Name);
            throw new InputException(
                reason is null
                    ? $"{silent.Station} has no readings in the period. Leave it out, or choose another period."
                    : $"{silent.Station} cannot be used: {reason}."
            );
        }
    }

    private void CheckSomeRiverIsRead()
    {
        if (!RiverGauges.Any())
        {
            IEnumerable<string> reasons = _records.Unread.Select(series => $"\n{series.Key.Quoted()}: {series.Value}.");
            throw new InputException(
                $"there is no stage or discharge in the period to forecast or watch.{string.Concat(reasons)}"
            );
        }
    }
}
