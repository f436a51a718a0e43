using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>
/// Asks for some series of one measure over a span, both of whose ends count, and gathers what the provider finds. Rows
/// may be added in any order. Those outside the span are dropped, and of two values for one time the later stands.
/// </summary>
internal sealed class ReadingsQuery(IReadOnlyList<StationSeries> series, Instant from, Instant until)
{
    private Dictionary<StationSeries, Dictionary<Instant, Reading?>> _rows = series
        .Distinct()
        .ToDictionary(one => one, _ => new Dictionary<Instant, Reading?>());

    private List<string> _notes = [];
    private Dictionary<StationSeries, Instant?> _latestLeftOut = [];

    public IReadOnlyList<StationSeries> Series => series;

    /// <summary>The one series, for a provider that takes one station at a time.</summary>
    public StationSeries Only => series.Single();

    public Measure Measure => series[0].Measure;

    public Instant From => from;

    public Instant Until => until;

    /// <summary>A query for a part of the span, whose rows are gathered here too.</summary>
    public ReadingsQuery Part(Instant start, Instant end) =>
        new(series, start, end)
        {
            _rows = _rows,
            _notes = _notes,
            _latestLeftOut = _latestLeftOut,
        };

    /// <summary>Records an assumption that was made in reading a reply, as a sentence.</summary>
    public void Note(string assumption) => _notes.Add(assumption);

    /// <summary>Adds a row.</summary>
    /// <param name="time">For rain, the end of the interval in which it fell.</param>
    /// <param name="value">
    /// In metres, m³/s or millimetres of rain. Null where the service has a row with no value, or flags it as unfit.
    /// </param>
    public void Add(StationSeries to, Instant time, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            Add(to, new Reading(time, number));
            return;
        }

        if (Spans(time))
        {
            _rows[to].TryAdd(Reading.Rounded(time, 0).Time, null);
        }
    }

    /// <summary>Adds a row whose value is in a unit that the service names.</summary>
    /// <exception cref="FormatException">That is no known unit of the measure.</exception>
    public void Add(StationSeries to, Instant time, double? value, string unit) => Add(to, time, value * SizeOf(unit));

    /// <summary>Adds a reading in SI. Rain is an amount, unless the reading gives another form.</summary>
    public void Add(StationSeries to, Reading reading)
    {
        if (Spans(reading.Time))
        {
            RainForm? form = Measure == Measure.Rain ? reading.Form ?? RainForm.Amount : null;
            Reading rounded = Reading.Rounded(reading.Time, reading.Value) with { Form = form };
            _rows[to][rounded.Time] = rounded;
        }
        else
        {
            _latestLeftOut[to] = Instant.Max(_latestLeftOut.GetValueOrDefault(to) ?? reading.Time, reading.Time);
        }
    }

    public SeriesReadings Found(StationSeries of)
    {
        KeyValuePair<Instant, Reading?>[] rows = [.. _rows[of].OrderBy(row => row.Key)];
        Reading[] readings = [.. rows.Select(row => row.Value).OfType<Reading>()];
        Instant[] unfit = [.. rows.Where(row => row.Value is null).Select(row => row.Key)];
        return new SeriesReadings(of, readings, unfit)
        {
            Notes = [.. _notes.Distinct()],
            LatestLeftOut = _latestLeftOut.GetValueOrDefault(of),
        };
    }

    private bool Spans(Instant time) => time >= from && time <= until;

    private double SizeOf(string unit)
    {
        IReadOnlyDictionary<string, double> sizes = ReplyUnits.Of(Measure);
        if (sizes.TryGetValue(unit, out double size) || sizes.TryGetValue(Units.Plain(unit), out size))
        {
            return size;
        }

        throw new FormatException($"{unit.Quoted()} is no known unit of {Measure.ToString().ToLowerInvariant()}");
    }
}
