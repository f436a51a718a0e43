using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Kalman;
using FloodForecast.Forecasting.Calibration.Routing;
using FloodForecast.Forecasting.Calibration.Runoff;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// One fit of a reach at one step, to a whole record or to the part of it that is not held out. The routing, ratings
/// and limits are fitted at once. The error models depend on the horizon, so they are fitted when one is given.
/// </summary>
internal sealed class ModelFit
{
    /// <summary>A lag is a first guess at a travel time only if its correlation is above this.</summary>
    private const double LeastTrustedCorrelation = 0.2;

    /// <summary>Nor is a lag trusted once it is this many times the clearest one.</summary>
    private const int MostTimesClearestLag = 4;

    /// <summary>
    /// A reach that a wave crosses in this many steps is routed in many sub-steps, which is slow. But this many rows
    /// hold thousands of its travel times, so it is fitted to a sample.
    /// </summary>
    private const int StepsInShortReach = 2;
    private const int RowsForShortReach = 6000;

    private static readonly Duration ShortestChangeSpan = Duration.FromHours(1);

    private readonly CalibrationRequest _request;
    private readonly Reading[][] _stages;
    private readonly Action<string> _report;
    private readonly ReachModel _model;

    /// <param name="stages">The readings of each of the request's gauges, with no spikes.</param>
    /// <exception cref="InputException">The record cannot support a forecast.</exception>
    public ModelFit(CalibrationRequest request, Reading[][] stages, Duration step, Action<string> report)
    {
        _request = request;
        _stages = stages;
        _report = report;
        Step = step;
        _model = FitModel();
        if (request.Rain.Count > 0)
        {
            _model = _model with { Runoff = FitRunoff() };
        }
    }

    public Duration Step { get; }

    /// <summary>Whether a tide was found at the downstream gauge.</summary>
    public bool IsTidal => _model.Tide is not null;

    public Duration TravelTime => ReachTo(Step).TravelTime;

    /// <summary>Whether all that moves the downstream gauge comes down the river, as far as the fit knows.</summary>
    public bool IsRoutingAlone => _request.IsRoutingAlone && _model.Tide is null;

    /// <summary>The readings of each of <see cref="Reach.Gauges"/>, and then of each rain gauge.</summary>
    private Reading[][] Record => [.. _stages, .. _request.RainUntil(_model.Until)];

    /// <summary>
    /// Those to fit. On a routed reach that is all, so that a user can switch without calibrating again. On any other
    /// the simpler ones are of little use.
    /// </summary>
    private IReadOnlyList<ErrorModelKind> ErrorModels =>
        _request.IsRoutingAlone ? ErrorModelKind.All : [_request.ErrorModel ?? ErrorModelKind.Adaptive];

    /// <summary>The reach with the Kalman model's constants fitted, and no error model taught yet.</summary>
    public Reach WithKalman(Duration horizon)
    {
        Reach reach = ReachTo(horizon);
        if (!ErrorModels.Contains(ErrorModelKind.Kalman))
        {
            return reach;
        }

        KalmanParameters kalman = KalmanFit.Run(reach, Record);
        return reach with { Model = reach.Model! with { Kalman = kalman } };
    }

    /// <summary>The reach once each of its error models has learnt the record.</summary>
    public Reach WithErrorModelsTaught(Duration horizon)
    {
        Reach reach = WithKalman(horizon);
        var adaptive = new AdaptiveTeaching(reach);
        RainForecastSource? rain = reach.Rain.Count == 0 ? null : ObservedRain.Of(reach, Record[_stages.Length..]);
        ErrorModelKind[] kinds =
        [
            .. ErrorModels.Select(kind => kind == ErrorModelKind.Adaptive ? adaptive.Kind : kind),
        ];

        // Each is taken as a core comes free, since the first takes as long as the others together.
        var states = new SavedState[kinds.Length];
        Parallel.For(0, kinds.Length, i => states[i] = Learn(reach with { ErrorModel = kinds[i] }, rain));
        var learnt = kinds.Zip(states, (kind, state) => (kind.Name, state)).ToDictionary();
        return reach with { Model = reach.Model! with { Learnt = learnt, Trees = adaptive.FitTrees(_report) } };
    }

    /// <summary>Refers stages to the zero that the gauge has at the end, so that a move of it is no jump.</summary>
    private static Reading[] Heights(Gauge gauge, Reading[] stages, Instant until)
    {
        double HeightOf(Reading stage) => stage.Value + gauge.Datum.At(stage.Time) - gauge.Datum.At(until);
        return [.. stages.Select(stage => stage with { Value = HeightOf(stage) })];
    }

    private static StageRange RangeOf(Reading[] heights)
    {
        double[] sorted = [.. heights.Select(reading => reading.Value).Order()];
        double Percentile(int percent) => sorted[(long)sorted.Length * percent / 100];
        return new StageRange(Lowest: Percentile(1), Median: Percentile(50), High: Percentile(90), Highest: sorted[^1]);
    }

    private static Duration GuessTravelTime(LagSearch lag, Duration clearestLag)
    {
        bool isTrusted = lag.Correlation > LeastTrustedCorrelation && lag.Lag < clearestLag * MostTimesClearestLag;
        return isTrusted ? lag.Lag : clearestLag;
    }

    private SavedState Learn(Reach reach, RainForecastSource? rain) =>
        ReachReplay.Learn(reach, Record, rain).SaveLearnt();

    private FittedRunoff FitRunoff()
    {
        _report("Fitting the runoff of the rain...");
        FittedRunoff runoff = RunoffFit.Run(ReachTo(Step), Record);
        string response = Duration.FromHours(runoff.ResponseHours).Brief();
        _report($"{_request.Downstream.Id} usually crests about {response} after a burst of rain.");
        return runoff;
    }

    private Reach ReachTo(Duration horizon) =>
        new(_request.ReachId, _request.Upstream, _request.Downstream, Step, horizon)
        {
            Rain = [.. _request.Rain.Select(rain => rain.Gauge)],
            Below = _request.Below,
            Method = _request.Method,
            Channel = _request.Channel,
            Model = _model with { Leads = (int)(horizon / Step) },
        };

    private ReachModel FitModel()
    {
        RecordCheck.HasReadings(_request, _stages);
        Instant from = _stages.Min(readings => readings[0].Time);
        Instant until = _stages.Max(readings => readings[^1].Time);
        Reading[][] heights = [.. _request.Records.Select((record, i) => Heights(record.Gauge, _stages[i], until))];

        RecordCheck.HoldsAFlood(_request, Stepped(heights));
        var waterBelow = new WaterBelowFit(_request, heights, _report);
        SteppedRecord stepped = Stepped(waterBelow.HeightsLeft);
        IReadOnlyList<BranchModel> branches = stepped.Upstream.Count == 0 ? [] : FitRouting(stepped, until);

        var model = new ReachModel(
            from,
            until,
            (int)Step.TotalMinutes,
            Leads: 1,
            _request.Method.Name,
            _request.Downstream.Id,
            branches,
            RangeOf(heights[^1])
        )
        {
            Rain = [.. _request.Rain.Select(rain => rain.Gauge.Id)],
            Below = [.. _request.Below.Select(gauge => gauge.Id)],
            DischargeAlone =
            [
                .. _request.Records.Where(one => one.Gauge.HasDischargeAlone).Select(one => one.Gauge.Id),
            ],
            Ratings = FitRatings(heights),
            Limits = FitLimits(heights, waterBelow.Tides),
        };
        return waterBelow.AddTo(model);
    }

    private SteppedRecord Stepped(Reading[][] heights) =>
        new([.. heights[.._request.Upstream.Count], heights[^1]], Step);

    private IReadOnlyList<BranchModel> FitRouting(SteppedRecord stepped, Instant until)
    {
        LagSearch[] lags = [.. stepped.Upstream.Select((_, branch) => LagSearch.Run(stepped, branch))];
        string method = _request.Method.Name;
        _report($"Fitting {method} routing to {stepped.Overlap.Brief()} of record, at a step of {Step.Brief()}...");

        Duration clearestLag = lags.MaxBy(lag => lag.Correlation)!.Lag;
        SteppedRecord sample = clearestLag <= Step * StepsInShortReach ? stepped.Sample(RowsForShortReach) : stepped;
        BranchShape[] shapes = [.. stepped.Upstream.Select((_, branch) => ShapeOf(branch, sample, stepped, until))];
        IEnumerable<Duration> travelTimes = lags.Select(lag => GuessTravelTime(lag, clearestLag));
        var fit = new RoutingFit(sample, shapes, travelTimes, Duration.Max(clearestLag, ShortestChangeSpan));
        RecordCheck.OutlastsTheTravelTime(fit, clearestLag);

        fit.Run();
        _report($"The routing explains {100 * fit.Explained:F1}% of the changes at {_request.Downstream.Id}.");
        return fit.Branches;
    }

    private BranchShape ShapeOf(int branch, SteppedRecord sample, SteppedRecord stepped, Instant until)
    {
        Gauge gauge = _request.Upstream[branch];
        BranchSurvey? survey = null;
        if (branch == 0 && _request.Channel is not null && !gauge.HasDischargeAlone)
        {
            survey = new BranchSurvey(_request.Channel.Channel, gauge.Bed - gauge.Datum.At(until));
        }

        return new BranchShape(gauge.Id, sample, stepped, branch, _request.Method, survey);
    }

    private Dictionary<string, FittedRating> FitRatings(Reading[][] heights)
    {
        const string WhyNone = "its discharge record is too short or does not rise with its stage";
        Dictionary<string, FittedRating> ratings = [];
        foreach ((GaugeRecord record, Reading[] gaugeHeights) in _request.Records.Zip(heights))
        {
            if (record.Discharges is null)
            {
                continue;
            }

            RatingFit? fit = RatingFit.Run(gaugeHeights, record.Discharges);
            if (fit is null)
            {
                _report($"{record.Gauge.Id}: fitted no rating, since {WhyNone}.");
                continue;
            }

            ratings[record.Gauge.Id] = fit.Table;
            _report($"{record.Gauge.Id}: fitted a rating, with a median error of {100 * fit.TypicalError:F1}%.");
        }

        return ratings;
    }

    private Dictionary<string, GaugeLimits> FitLimits(Reading[][] heights, IReadOnlyList<GaugeTide?> tides) =>
        _request.Records.Select((record, i) => (record.Gauge.Id, LimitsFit.Run(heights[i], tides[i]))).ToDictionary();
}
