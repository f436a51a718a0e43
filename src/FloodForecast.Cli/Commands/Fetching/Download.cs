using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;
using FloodForecast.Service;
using FloodForecast.Service.Intake.Polling.Client;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>
/// Fetches stations' history a period at a time, tells how it goes, and keeps each period as it comes.
/// </summary>
internal sealed class Download : IDisposable
{
    /// <summary>
    /// Readings at each quarter of an hour fill a page of 10,000 in this time. So a shorter period would take more
    /// requests, and a longer one would only lose more when it is interrupted.
    /// </summary>
    private static readonly Duration LongestPart = Duration.FromDays(100);

    private static readonly Duration Second = Duration.FromSeconds(1);
    private static readonly Duration LongWait = Duration.FromMinutes(1);

    /// <summary>Two waits that end this close together are one.</summary>
    private static readonly Duration SameMoment = Duration.FromMilliseconds(100);

    private readonly SourceClient _client;
    private readonly WantedPeriod _period;
    private readonly Terminal _terminal;
    private readonly Instant _now;
    private readonly Dictionary<string, int> _unfit = [];
    private readonly Dictionary<string, string> _lostArchives = [];
    private ProgressBar? _progress;
    private Instant _toldUntil;
    private string _adviceOnKey = "";

    public Download(IEnumerable<ServiceSetting> settings, WantedPeriod period, Terminal terminal)
    {
        _period = period;
        _terminal = terminal;
        _now = terminal.Clock.Now();
        Dictionary<string, SourceSettings> byProvider = settings
            .GroupBy(setting => setting.Provider.Key)
            .ToDictionary(own => own.Key, ServiceSetting.Gather);
        _client = new SourceClient(byProvider, terminal.Clock) { Patience = new Patience { OnWait = TellOfWait } };
    }

    /// <inheritdoc cref="StationFinder.ColumnsAsync"/>
    public Task<StationColumn[]> FindAsync(IEnumerable<Station> stations, CancellationToken stop) =>
        new StationFinder(_client, _terminal).ColumnsAsync(stations, stop);

    /// <param name="path">The file to write or add to. With none, nothing is kept and nothing can be resumed.</param>
    /// <exception cref="ServiceException">A service failed. The file is then as it was.</exception>
    public async Task<DownloadSummary> RunAsync(StationColumn[] columns, string? path, CancellationToken stop)
    {
        using DownloadFile? file = path is null ? null : new DownloadFile(path, columns);
        FetchedTable table = file?.Table ?? new FetchedTable();
        TellWhatIsHeld(file, path);
        Part[] parts = [.. columns.SelectMany(column => PartsOf(column, file?.Resume(column.Name) ?? []))];
        using ProgressBar progress = _terminal.Progress("Fetching");
        _progress = progress;
        try
        {
            foreach ((int done, Part part) in parts.Index())
            {
                Reading[] readings = await FetchAsync(part, file, stop);
                table.Revise(part.Column.Name, readings);
                progress.Report((done + 1.0) / parts.Length);
                progress.Note($"{done + 1} of {parts.Length}: {part}: {readings.Count(IsFit)} readings.");
            }
        }
        finally
        {
            _progress = null;
        }

        file?.Finish();
        return new DownloadSummary(columns, table, _period, _now) { Unfit = _unfit, LostArchives = _lostArchives };
    }

    public void Dispose() => _client.Dispose();

    private static bool IsFit(Reading reading) => !double.IsNaN(reading.Value);

    private static string AdviceOn(SourceException failure, DownloadFile? file)
    {
        string resuming = file is null
            ? "With --output, a download that fails can be resumed."
            : "What has come so far is kept. Run the same command again to go on.";
        return failure.IsOutage
            ? resuming
            : $"{resuming} If this period fails again, leave it out with --from or --until.";
    }

    private IEnumerable<Part> PartsOf(StationColumn column, List<Interval> held)
    {
        if (_period.Within(column.Series, _now) is not { } wanted)
        {
            return [];
        }

        // A web address may give its whole file, whatever period is asked for.
        Duration longest = column.Station.Provider.LongestSpan;
        Duration partLength = column.Station.IsAddress ? longest : Duration.Min(longest, LongestPart);
        return Coverage.Requests(wanted, held, partLength).Select(period => new Part(column, period));
    }

    /// <returns>The readings, and NaN for each time whose value the service has withdrawn or flags as unfit.</returns>
    private async Task<Reading[]> FetchAsync(Part part, DownloadFile? file, CancellationToken stop)
    {
        StationColumn column = part.Column;
        StationProvider provider = column.Station.Provider;
        Instant? liveFrom = provider.KeepsLive == provider.Keeps ? null : _now - provider.KeepsLive;
        Instant from = _lostArchives.ContainsKey(column.Name)
            ? Instant.Max(part.Period.Start, liveFrom!.Value)
            : part.Period.Start;
        if (from >= part.Period.End)
        {
            return [];
        }

        try
        {
            return await ReadAsync(column, new Interval(from, part.Period.End), file, stop);
        }
        catch (SourceException failure) when (!failure.IsOutage && from < liveFrom)
        {
            // An archive that cannot serve this station never will, and its recent readings are still worth having.
            _lostArchives[column.Name] = failure.Message;
            return await FetchAsync(part, file, stop);
        }
        catch (SourceException failure)
        {
            throw new ServiceException($"cannot fetch {part}: {failure.Message}.\n{AdviceOn(failure, file)}");
        }
    }

    private async Task<Reading[]> ReadAsync(
        StationColumn column,
        Interval period,
        DownloadFile? file,
        CancellationToken stop
    )
    {
        _adviceOnKey = AdviceOnKey(column.Station.Provider);
        SeriesReadings found = await _client.ReadAsync(column.Series, period.Start, period.End, stop);
        IEnumerable<Reading> unfit = found.Unfit.Select(time => new Reading(time, double.NaN));
        Reading[] readings = [.. StationColumn.AsAmounts(found.Readings), .. unfit];
        file?.Keep(column.Name, period, readings);
        _unfit[column.Name] = _unfit.GetValueOrDefault(column.Name) + found.Unfit.Length;
        return readings;
    }

    private void TellWhatIsHeld(DownloadFile? file, string? path)
    {
        if (file is { Table.IsEmpty: false })
        {
            _terminal.Note($"{path} keeps the readings that it has, and is added to.");
        }

        if (file is { HasParts: true })
        {
            _terminal.Note($"Going on with the unfinished download of {path}.");
        }
    }

    /// <summary>A refusal and the pause that it asks for are two waits, which are told as one.</summary>
    private void TellOfWait(TimeSpan wait, string cause)
    {
        Duration length = Duration.FromTimeSpan(wait);
        Instant now = _terminal.Clock.Now();
        if (now + length < _toldUntil + SameMoment)
        {
            return;
        }

        _toldUntil = now + Duration.Max(length, Second);
        Action<string> note = _progress is null ? _terminal.Note : _progress.Note;
        note($"Waiting {(_toldUntil - now).Brief()} for the service: {cause}.");
        if (length > LongWait)
        {
            note($"You may stop, and run the same command later.{_adviceOnKey}");
        }
    }

    private string AdviceOnKey(Provider provider)
    {
        bool wouldHelp =
            _client.SettingsOf(provider).Key is null && provider.Limit(hasKey: true) != provider.Limit(hasKey: false);
        string variable = ServiceSetting.VariableFor(provider, ServiceSetting.KeyName);
        return wouldHelp ? $" A key from {provider.Name} raises the limit: put it in {variable}." : "";
    }

    /// <summary>What one request asks for.</summary>
    private sealed record Part(StationColumn Column, Interval Period)
    {
        public override string ToString() => $"{Column.Name} from {Period.Start.Iso()} to {Period.End.Iso()}";
    }
}
