using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Any web address that gives a history file. The address is the station's id.</summary>
internal sealed class AnyAddress : StationProvider
{
    private const string FromMark = "{from}";
    private const string UntilMark = "{until}";

    public override string Key => "web";

    public override string Name => "web address";

    public override string Credit => "";

    public override string? Url => null;

    public override string ExampleId => "https://example.org/river.csv";

    /// <summary>An address that takes no span gives the same file however a long span is cut up.</summary>
    public override Duration LongestSpan => Duration.FromDays(200 * 365);

    public override string CheckedId(string written)
    {
        if (!Uri.TryCreate(written, UriKind.Absolute, out Uri? address))
        {
            throw new FormatException("it is not a web address that can be read");
        }

        if (address.UserInfo.Length > 0)
        {
            throw new FormatException("a web address may hold no password. Give an Authorization 'header' instead");
        }

        string unmarked = Filled(written, default, default);
        return unmarked.Contains('{', StringComparison.Ordinal)
            ? throw new FormatException($"only {FromMark} and {UntilMark} are filled in. Write any other brace as %7B")
            : written;
    }

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        Series[] held = await SeriesAtAsync(
            web,
            station,
            web.Now - Duration.FromDays(7),
            web.Now,
            note: _ => { },
            mayBeEmpty: false,
            stop
        );
        IEnumerable<Series> usable = held.Where(series => series.Fault is null);
        IEnumerable<Series> chosen = station.Series is null ? usable : [Named(held, station.Series)];
        StationSeries[] listed =
        [
            .. chosen.Select(series => new StationSeries(station, series.Measures, station.Series ?? series.Name)
            {
                Unit = series.Unit,
            }),
        ];
        return new StationDescription(station.ToString(), listed);
    }

    /// <summary>What the file holds is known only when it is read, so each measure is offered.</summary>
    public override Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IWebService web,
        IReadOnlyList<Station> stations,
        CancellationToken stop
    )
    {
        IEnumerable<StationSeries> offered = stations.SelectMany(
            _ => Enum.GetValues<Measure>(),
            (station, measure) => new StationSeries(station, measure, station.Series ?? "")
        );
        return Task.FromResult<IReadOnlyList<StationSeries>>([.. offered]);
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        StationSeries wanted = query.Only;
        Series[] held = await SeriesAtAsync(
            web,
            wanted.Station,
            query.From,
            query.Until,
            query.Note,
            mayBeEmpty: true,
            stop
        );
        if (held.Length == 0)
        {
            return;
        }

        Series series = wanted.Id == "" ? TheOnly(held, wanted.Measure) : Named(held, wanted.Id);
        Reading[] readings = ValuesOf(series, wanted.Measure);
        if (readings is [.., var last] && ReadingScreen.IsInFuture(last.Time, web.Now))
        {
            // If its zone is wrong, so is every one of its times.
            throw SourceException.OfStation(
                $"its last time, {last.Time.Iso()}, is in the future. If its times are local, give their 'time_zone'"
            );
        }

        foreach (Reading reading in readings)
        {
            query.Add(wanted, reading);
        }
    }

    private static string Filled(string address, Instant from, Instant until) =>
        address
            .Replace(FromMark, from.Iso(), StringComparison.Ordinal)
            .Replace(UntilMark, until.Iso(), StringComparison.Ordinal);

    private static async Task<Series[]> SeriesAtAsync(
        IWebService web,
        Station station,
        Instant from,
        Instant until,
        Action<string> note,
        bool mayBeEmpty,
        CancellationToken stop
    )
    {
        var request = new SourceRequest("") { Address = new(Filled(station.Id, from, until)), Header = station.Header };
        SourceReply reply = await web.GetAsync(request, stop);
        var options = new HistoryOptions(text => note(WithKeysForFlags(text)))
        {
            Zone = station.Zone,
            HasGaugeZones = station.GaugeZone is not null,
            Unit = station.Unit,
            DateOrder = station.DateOrder,
            DecimalMark = station.DecimalMark,
            Encoding = station.Encoding,
            MayBeEmpty = mayBeEmpty,
        };
        using var bytes = new MemoryStream(reply.Body, writable: false);
        try
        {
            IReadOnlyList<Series> held = HistoryFile.Read(bytes, "reply", options).Series;
            var zones = new GaugeZones(options.Note);
            return [.. held.Select(series => zones.Apply(station.GaugeZone, series))];
        }
        catch (InputException failure)
        {
            throw SourceException.OfStation(
                $"its reply could not be read: {WithKeysForFlags(failure.Message).TrimEnd('.')}"
            );
        }
    }

    /// <summary>The readers of files advise flags, and a source has a key for each of these.</summary>
    private static string WithKeysForFlags(string advice) =>
        advice
            .Replace("--time-zone", "'time_zone'", StringComparison.Ordinal)
            .Replace("--date-order", "'date_order'", StringComparison.Ordinal)
            .Replace("--decimal", "'decimal'", StringComparison.Ordinal)
            .Replace("--encoding", "'encoding'", StringComparison.Ordinal)
            .Replace("--unit", "'unit'", StringComparison.Ordinal);

    private static Series Named(Series[] held, string name) =>
        Array.Find(held, series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw SourceException.OfStation($"it has no series {name.Quoted()}, only {NamesOf(held)}");

    private static Series TheOnly(Series[] held, Measure measure)
    {
        Series[] fitting = held.Length == 1 ? held : [.. held.Where(series => Fits(series, measure))];
        return fitting.Length == 1
            ? fitting[0]
            : throw SourceException.OfStation($"it holds {NamesOf(held)}. Choose one with 'series'");
    }

    private static bool Fits(Series series, Measure measure) =>
        series.Fault is null
        && series.Measures == measure
        && (series.IsRain || series.Unit is not null && Units.IsKnown(series.Unit));

    private static string NamesOf(Series[] held) => Suggestion.List(held.Select(series => series.Name));

    private static Reading[] ValuesOf(Series series, Measure measure)
    {
        if (series.Fault is not null)
        {
            throw SourceException.OfStation(WithKeysForFlags(series.Fault).TrimEnd('.'));
        }

        // Nobody watches a poll, so a guess at the unit would go unnoticed.
        if (series.Unit is null)
        {
            throw SourceException.OfStation($"its series {series.Name.Quoted()} names no unit. Give it with 'unit'");
        }

        return measure switch
        {
            Measure.Stage => series.AsStage(),
            Measure.Discharge => series.AsDischarge(),
            _ => series.AsRain(Sensor.PlainRain),
        };
    }
}
