using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Records;
using FloodForecast.Forecasting.Calibration.Routing;
using FloodForecast.Forecasting.Calibration.Tides;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Drops the inputs that do not help, before anything is fitted. It is slow to drop, since the full model finds more in
/// a gauge than a <see cref="QuickForecast"/> does: an input stays if it tells anything, even what another tells too.
/// </summary>
internal sealed class InputChoice
{
    /// <summary>
    /// An input helps if it adds this skill to the downstream gauge's own past, alone or with the rest.
    /// </summary>
    private const double LeastGain = 0.005;

    /// <summary>A smooth river foretells itself, so an input also helps if it adds this to the other inputs.</summary>
    private const double LeastGainOverInputs = 0.03;

    /// <summary>
    /// So does an upstream gauge whose changes the town repeats this well, though a tide may hide its gain.
    /// </summary>
    private const double TellingCorrelation = 0.5;

    /// <summary>A gauge has a short record if the others have this many times as much without it.</summary>
    private const int TimesLonger = 2;

    /// <summary>A short record is worth the loss of the rest if it adds this skill, and lasts a season.</summary>
    private const double DecisiveGain = 0.1;
    private static readonly Duration Season = Duration.FromDays(90);

    /// <summary>In tidal water a surge runs up the river, and may take this long to reach the gauge above.</summary>
    private static readonly Duration SurgeTravel = Duration.FromHours(3);

    private readonly CalibrationRequest _request;
    private readonly bool _isTidal;
    private readonly RecordTable _table;
    private readonly List<RecordColumn> _kept;
    private readonly Dictionary<string, LagSearch> _lags = [];
    private readonly List<string> _findings = [];
    private readonly List<string> _warnings = [];

    /// <param name="request">With its records mended.</param>
    /// <exception cref="InputException">No input has a record that could be used.</exception>
    public InputChoice(CalibrationRequest request, Duration step)
    {
        // A tide would swamp what a flood tells, and it runs upstream.
        TideSearch?[] tides = [.. request.Records.AsParallel().AsOrdered().Select(one => TideSearch.In(one.Stages))];
        _request = request with { Records = [.. request.Records.Zip(tides, WithoutTide)] };
        _isTidal = tides[^1] is not null;
        _table = new RecordTable(ReadingsOf(_request), step);
        _kept = [.. _table.Inputs];
        DropUnusable();
        DropShort();
        SearchLags(step);
        DropUnhelpful();
        WarnIfSwapped();
        WarnOfLargerTides(tides);
        WarnOfLateRain();
        Request = request.With([.. _kept.Select(column => column.Gauge)]);
    }

    /// <summary>The request with the inputs that stay.</summary>
    public CalibrationRequest Request { get; }

    /// <summary>A sentence for each input that was dropped, with the reason.</summary>
    public IReadOnlyList<string> Findings => _findings;

    /// <summary>Sentences on what may be wrong with the choice of gauges.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    private string Town => _request.Downstream.Id;

    private static GaugeRecord WithoutTide(GaugeRecord record, TideSearch? found) =>
        found is null ? record : record with { Stages = new TideLevels(found.Tide).RemoveFrom(record.Stages) };

    private static (Gauge, Reading[])[] ReadingsOf(CalibrationRequest request)
    {
        (Gauge, Reading[])[] river = [.. request.Records.Select(record => (record.Gauge, record.Stages))];
        return [.. river[..^1], .. request.Rain.Select(rain => (rain.Gauge, rain.Readings)), river[^1]];
    }

    /// <summary>If all are unusable, the record is refused for the first.</summary>
    private void DropUnusable()
    {
        if (_table.Inputs.Count > 0 && _table.Inputs.All(input => WhyUnusable(input) is not null))
        {
            RecordColumn first = _table.Inputs[0];
            throw new InputException($"{first.Gauge.Id.Quoted()} cannot be used, since {WhyUnusable(first)}.");
        }

        foreach (RecordColumn input in _table.Inputs)
        {
            if (WhyUnusable(input) is { } reason)
            {
                Drop(input, reason);
            }
        }
    }

    private string? WhyUnusable(RecordColumn input)
    {
        double[] values = [.. _table.RowsWith([input]).Select(row => input.Values[row])];
        Duration overlap = _table.Step * values.Length;
        if (overlap < RecordCheck.ShortestOverlap)
        {
            return $"the record is too short: it reported together with {Town} for {overlap.Brief()}, "
                + $"and it takes at least {RecordCheck.ShortestOverlap.Brief()} with a flood in them";
        }

        int count = _request.Records.FirstOrDefault(record => record.Gauge == input.Gauge)?.Stages.Length
            ?? int.MaxValue;
        if (count < RecordCheck.FewestSamples)
        {
            return $"the record is too short: it has {count} readings, and needs {RecordCheck.FewestSamples}";
        }

        double range = values.Max() - values.Min();
        if (input.Gauge.IsRain)
        {
            return range > 0 ? null : $"it measured no rain in the period of {Town}'s readings";
        }

        return range < RecordCheck.LeastRiseMetres ? "its record holds no flood: it hardly moves" : null;
    }

    /// <summary>Routing is fitted only where all its gauges reported, so one short record would shorten all.</summary>
    private void DropShort()
    {
        while (_kept.Count > 1)
        {
            RecordColumn shortest = _kept.MaxBy(input => _table.RowsWith(Others(input)).Length)!;
            Duration with = _table.Step * _table.RowsWith(_kept).Length;
            Duration without = _table.Step * _table.RowsWith(Others(shortest)).Length;
            if (without <= with * TimesLonger)
            {
                return;
            }

            string lengths = $"the gauges have {with.Brief()} of record together, and {without.Brief()} without it";
            if (IsSurveyed(shortest) || (with >= Season && IsDecisive(shortest)))
            {
                _findings.Add($"Kept {shortest.Gauge.Id}, which the others cannot replace, though {lengths}.");
                return;
            }

            Drop(shortest, $"its record is too short: {lengths}");
        }
    }

    private bool IsDecisive(RecordColumn input)
    {
        var forecast = new QuickForecast(_table, _kept);
        return forecast.CanJudge && forecast.Gain(input, [.. Others(input), _table.Downstream]) >= DecisiveGain;
    }

    private void SearchLags(Duration step)
    {
        IEnumerable<GaugeRecord> upstream = _request.Records.Take(_request.Upstream.Count);
        foreach (GaugeRecord record in upstream.Where(record => _kept.Exists(input => input.Gauge == record.Gauge)))
        {
            Reading[][] pair = [record.Stages, _request.Records[^1].Stages];
            _lags[record.Gauge.Id] = LagSearch.Run(new SteppedRecord(pair, step), branch: 0);
        }
    }

    private void DropUnhelpful()
    {
        var forecast = new QuickForecast(_table, _kept);
        bool MayGo(RecordColumn input) => !_request.KeepsUpstream || !_request.Upstream.Contains(input.Gauge);
        RecordColumn[] unhelpful =
        [
            .. _kept.Where(input => forecast.CanJudge && MayGo(input) && !Helps(input, forecast)),
        ];

        // With one wet season, a gain shows in too few parts of the record. That must not cost a reach its last input.
        bool IsLastResort(RecordColumn input) =>
            unhelpful.Length == _kept.Count && input.Gauge.IsRain && TimingOf(input).IsAnswered;
        foreach (RecordColumn input in Array.FindAll(unhelpful, input => !IsLastResort(input)))
        {
            Drop(input, WhyUnhelpful(input.Gauge));
        }
    }

    private bool Helps(RecordColumn input, QuickForecast forecast)
    {
        RecordColumn[] others = Others(input);
        return _lags.GetValueOrDefault(input.Gauge.Id) is { IsReversed: false, Correlation: >= TellingCorrelation }
            || forecast.Gain(input, [_table.Downstream]) >= LeastGain
            || forecast.Gain(input, [.. others, _table.Downstream]) >= LeastGain
            || (!IsReversed(input.Gauge) && forecast.Gain(input, others) >= LeastGainOverInputs);
    }

    private string WhyUnhelpful(Gauge gauge)
    {
        if (gauge.IsRain)
        {
            return $"{Town} does not answer to its rain";
        }

        return IsReversed(gauge)
            ? $"it moves after {Town}, and tells nothing new"
            : $"it looks unrelated: its rises and falls tell nothing of those to come at {Town}";
    }

    /// <summary>
    /// A tributary may well rise after the main river, so only the gauge most like the town can tell.
    /// </summary>
    private void WarnIfSwapped()
    {
        (string? mostAlike, LagSearch? lag) = _lags
            .OrderByDescending(one => one.Value.BestCorrelation)
            .FirstOrDefault();
        bool isKept = _kept.Exists(input => input.Gauge.Id == mostAlike);
        bool mayBeSurge = _isTidal && lag?.Lead <= SurgeTravel;
        if (lag is { IsReversed: true } && !mayBeSurge && (lag.IsPlainlyReversed || !isKept))
        {
            _warnings.Add(
                $"The gauges look swapped: {Town} moves about {lag.Lead.Brief()} before {mostAlike}, not after it. "
                    + "A barrage can do that. Otherwise exchange --upstream and --downstream, "
                    + "or check that both records are in the same time zone."
            );
        }
    }

    /// <summary>A tide fades on its way up most rivers. A tide in discharge cannot be compared with another.</summary>
    /// <param name="tides">One for each of the request's records, of which the town's is the last.</param>
    private void WarnOfLargerTides(TideSearch?[] tides)
    {
        double rangeAtTown = 2 * (tides[^1]?.Tide.Amplitude ?? 0);
        foreach ((Gauge gauge, TideSearch? found) in _request.Upstream.Zip(tides))
        {
            double range = 2 * (found?.Tide.Amplitude ?? 0);
            bool areStages = !gauge.HasDischargeAlone && !_request.Downstream.HasDischargeAlone;
            if (areStages && range > rangeAtTown)
            {
                string atTown = _isTidal ? _request.Downstream.Units.Height(rangeAtTown) : "none";
                _warnings.Add(
                    $"{gauge.Id} is most likely below {Town}, not above it: its tide has a range of "
                        + $"{gauge.Units.Height(range)}, and {Town} has {atTown}. "
                        + "A narrowing estuary can do that. Otherwise name it with --below, not --upstream."
                );
            }
        }
    }

    private void WarnOfLateRain()
    {
        foreach (RecordColumn rain in _kept.Where(input => input.Gauge.IsRain))
        {
            if (TimingOf(rain).Lateness is { } lateness)
            {
                _warnings.Add(
                    $"{Town} rises about {lateness.Brief()} before the rain at {rain.Gauge.Id}, not after it. "
                        + "Check that both records are in the same time zone, or the forecast will be wrong in use."
                );
            }
        }
    }

    private RainTiming TimingOf(RecordColumn rain)
    {
        Reading[] readings = _request.Rain.First(record => record.Gauge == rain.Gauge).Readings;
        return new RainTiming(_table, rain, readings.UsualInterval());
    }

    private bool IsReversed(Gauge gauge) => _lags.GetValueOrDefault(gauge.Id) is { IsReversed: true };

    /// <summary>A surveyed channel begins at the first upstream gauge, which must therefore stay.</summary>
    private bool IsSurveyed(RecordColumn input) => _request.Channel is not null && input == _table.Inputs[0];

    private RecordColumn[] Others(RecordColumn input) => [.. _kept.Where(other => other != input)];

    private void Drop(RecordColumn input, string reason)
    {
        if (!IsSurveyed(input))
        {
            _kept.Remove(input);
            _findings.Add($"Dropped {input.Gauge.Id}, since {reason}.");
        }
    }
}
