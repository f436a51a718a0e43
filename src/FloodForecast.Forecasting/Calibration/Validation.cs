using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Correction;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>A reach fitted to the earlier part of a record, and scored on the later part, which it never saw.</summary>
internal sealed class Validation
{
    /// <summary>
    /// The adaptive model's loss counts at this share. A simpler model must beat it clearly, since the adaptive one
    /// gains most from the rest of the record, and goes on gaining.
    /// </summary>
    private const double AdaptiveLossShare = 0.75;

    /// <summary>The simpler models and their bands have learnt all they will from this many forecasts.</summary>
    private const int WarmUpForecasts = 1000;

    /// <summary>The river's movement is its change over one of this many equal parts of the record.</summary>
    private const int MovementParts = 500;

    /// <summary>Movement does not count while any gauge is in a gap longer than this.</summary>
    private static readonly Duration LongestGap = Duration.FromDays(1);

    /// <summary>Less skill than this is of no use, however sure it is.</summary>
    private const double LeastRealSkill = 0.05;

    /// <summary>Luck gives up to this skill, divided by the root of the number of independent forecasts.</summary>
    private const double SkillByLuck = 2;

    private static readonly ErrorModelKind[] Candidates =
    [
        ErrorModelKind.Adaptive,
        ErrorModelKind.Autoregressive,
        ErrorModelKind.Kalman,
    ];

    private readonly Reach _reach;
    private readonly Reading[][] _stages;
    private readonly Reading[][] _rain;
    private readonly RainForecastSource? _knownRain;
    private readonly Dictionary<ErrorModelKind, Lazy<Scorecard>> _scores = [];
    private readonly Dictionary<ErrorModelKind, Lazy<Scorecard>> _scoresWithRainKnown = [];

    /// <param name="stages">The readings of each of the request's gauges, with no spikes.</param>
    /// <exception cref="InputException">The earlier part alone cannot support a forecast.</exception>
    public Validation(CalibrationRequest request, Reading[][] stages, Duration step, Duration horizon)
    {
        _stages = stages;
        _rain = request.RainUntil(Instant.MaxValue);
        From = StartOfHeldOutPart(stages);
        Reading[][] earlier = [.. stages.Select(readings => readings[..(readings.IndexAt(From) + 1)])];
        _reach = new ModelFit(request, earlier, step, report: _ => { }).WithKalman(horizon);
        _knownRain = _rain.Length == 0 ? null : ObservedRain.Of(_reach, _rain);
        foreach (ErrorModelKind kind in ErrorModelKind.All.Append(ErrorModelKind.Shifted))
        {
            var taught = new Lazy<SavedState>(() => Teach(kind));
            _scores[kind] = new Lazy<Scorecard>(() => Score(kind, taught.Value, rain: null));
            _scoresWithRainKnown[kind] = new Lazy<Scorecard>(() => Score(kind, taught.Value, _knownRain));
        }
    }

    /// <summary>Where the held-out part begins.</summary>
    public Instant From { get; }

    /// <summary>The whole record of each of the reach's rain gauges.</summary>
    public IReadOnlyList<Reading[]> Rain => _rain;

    public Duration Step => _reach.Step;

    /// <summary>
    /// An error model's scores on the held-out part, with no rain forecast. The first call for each replays the record.
    /// </summary>
    public Scorecard this[ErrorModelKind kind] => _scores[kind].Value;

    /// <summary>
    /// The same with the record's later rain as a perfect forecast. Null for a reach with no rain gauge.
    /// </summary>
    public Scorecard? WithRainKnown(ErrorModelKind kind) => _rain.Length == 0 ? null : _scoresWithRainKnown[kind].Value;

    /// <summary>
    /// The scores with no rain forecast, and any with the rain known. They are worked out side by side.
    /// </summary>
    public Scorecard[] ScoresOf(ErrorModelKind kind)
    {
        Task<Scorecard?> known = Task.Run(() => WithRainKnown(kind));
        Scorecard?[] both = [this[kind], known.GetAwaiter().GetResult()];
        return [.. both.OfType<Scorecard>()];
    }

    /// <summary>Whether an error model, or else the adaptive one, clearly beats persistence at some lead.</summary>
    /// <returns>Null if no forecast could be scored.</returns>
    public bool? BeatsPersistence(ErrorModelKind kind)
    {
        bool HasSkill(ErrorModelKind tried) => ScoresOf(tried).Any(scores => scores.Overall.Where(IsBeyondLuck).Any());

        return this[kind].Period is null ? null : HasSkill(kind) || HasSkill(ErrorModelKind.Adaptive);
    }

    public ErrorModelKind BestErrorModel()
    {
        double[] losses = [.. Candidates.AsParallel().AsOrdered().Select(LossForChoice)];
        return Candidates[Array.IndexOf(losses, losses.Min())];
    }

    /// <summary>The geometric mean of the squared error in m², over the leads that are multiples of a span.</summary>
    public double Loss(ErrorModelKind kind, Duration span)
    {
        List<double> logSquares = [];
        foreach ((int index, Skill skill) in this[kind].Overall.Index())
        {
            Duration lead = Step * (index + 1);
            if (skill.Rmse > 0 && double.IsInteger(lead / span))
            {
                logSquares.Add(2 * Math.Log(skill.Rmse.Value));
            }
        }

        return Math.Exp(logSquares.DefaultIfEmpty().Average());
    }

    /// <summary>Forecasts count as independent if they are a lead apart.</summary>
    private static bool IsBeyondLuck(Skill skill, int leadIndex)
    {
        double independent = skill.Count / (leadIndex + 1.0);
        return skill.PersistenceSkill >= Math.Max(LeastRealSkill, SkillByLuck / Math.Sqrt(independent));
    }

    /// <summary>
    /// Holds out the last third of the river's movement rather than of its time, so that both parts have floods. Each
    /// part keeps at least a tenth of the readings.
    /// </summary>
    private static Instant StartOfHeldOutPart(Reading[][] stages)
    {
        Reading[] downstream = stages[^1];
        double[] movement = SquaredMovement(stages);
        int split = IndexWhereSumReaches(movement, movement.Sum() * 2 / 3);
        return downstream[Math.Clamp(split, downstream.Length / 10, downstream.Length * 9 / 10)].Time;
    }

    /// <summary>One value for each downstream reading, m².</summary>
    private static double[] SquaredMovement(Reading[][] stages)
    {
        Reading[] downstream = stages[^1];
        int span = Math.Max(1, downstream.Length / MovementParts);
        var movement = new double[downstream.Length];
        for (int i = 0; i < downstream.Length; i++)
        {
            Instant time = downstream[i].Time;
            if (stages.All(readings => readings.ValueAt(time, LongestGap) is not null))
            {
                movement[i] = Math.Pow(downstream[i].Value - downstream[Math.Max(0, i - span)].Value, 2);
            }
        }

        return movement;
    }

    /// <returns>−1 if it never does.</returns>
    private static int IndexWhereSumReaches(double[] values, double target)
    {
        double remaining = target;
        for (int i = 0; i < values.Length; i++)
        {
            remaining -= values[i];
            if (remaining <= 0)
            {
                return i;
            }
        }

        return -1;
    }

    private double LossForChoice(ErrorModelKind kind)
    {
        double share = kind == ErrorModelKind.Adaptive ? AdaptiveLossShare : 1;
        return Loss(kind, Step) * share;
    }

    /// <summary>
    /// The state after the earlier part, which teaches as the whole record teaches the model written.
    /// </summary>
    private SavedState Teach(ErrorModelKind kind)
    {
        Reach reach = _reach with { ErrorModel = kind };
        Reading[][] record = RecordToReplay(kind, new AnchorLeads(reach).Stride);
        return ReachReplay.StateAt(reach, record, From, earlier: null, _knownRain);
    }

    /// <summary>The error model goes on learning through the held-out part, as it would in the daemon.</summary>
    private Scorecard Score(ErrorModelKind kind, SavedState taught, RainForecastSource? rain)
    {
        Reach reach = _reach with { ErrorModel = kind };
        Reading[] downstream = _stages[^1];
        var scores = new Scorecard(reach, downstream[downstream.IndexAt(From)..]);

        int stride = new AnchorLeads(reach).Stride;
        bool IsScored(Instant time) => time > From && reach.Grid.Floor(time) % stride == 0;
        Reading[][] record = RecordToReplay(kind, stride);
        foreach (Forecast forecast in ReachReplay.Run(reach, record, IsScored, state: taught, rain: rain))
        {
            if (!forecast.IsDegraded)
            {
                scores.Add(forecast);
            }
        }

        return scores;
    }

    /// <param name="stride">The steps from one forecast that is learnt from to the next.</param>
    private Reading[][] RecordToReplay(ErrorModelKind kind, int stride)
    {
        Reading[][] record = [.. _stages, .. _rain];
        if (kind == ErrorModelKind.Adaptive)
        {
            return record;
        }

        Instant start = From - (Step * (WarmUpForecasts * stride));
        return [.. record.Select(readings => readings[Math.Max(0, readings.IndexAt(start))..])];
    }
}
