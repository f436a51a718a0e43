using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Scoring;

/// <summary>
/// Scores one reach's forecasts lead by lead. A forecast counts wherever the gauge was read at both its issue time and
/// its target time. Scores are of what the gauge measures: stage in metres, or else discharge in m³/s.
/// </summary>
internal sealed class Scorecard
{
    private const double HighWaterQuantile = 0.9;

    /// <summary>At issue, the river is rising if it is higher than it was this share of a travel time before.</summary>
    private const double RiseSpanInTravelTimes = 0.25;

    /// <summary>
    /// A stage is read off the line between readings this many intervals apart, so not across a lost one.
    /// </summary>
    private const double LongestGapInIntervals = 1.5;

    private readonly DisplayUnits _units;
    private readonly Reading[] _observed;
    private readonly double _highWater;
    private readonly Duration _longestGap;
    private readonly int _riseSpanSteps;
    private readonly Dictionary<long, double?> _observedByStep = [];

    /// <param name="observed">The downstream gauge's readings in the period to be scored.</param>
    public Scorecard(Reach reach, Reading[] observed)
    {
        Reach = reach;
        _units = reach.Downstream.Units;
        _observed = _units.IsDischarge ? Array.ConvertAll(observed, Measured) : observed;
        _longestGap = Duration.Max(reach.Step, observed.UsualInterval()) * LongestGapInIntervals;
        _riseSpanSteps = Math.Max(1, reach.Grid.StepsIn(reach.TravelTime * RiseSpanInTravelTimes));
        IEnumerable<double> lowestFirst = observed.Select(reading => reading.Value).Order();
        HighWater = lowestFirst.ElementAtOrDefault((int)(observed.Length * HighWaterQuantile));
        _highWater = _units.Measured(HighWater);
        Overall = SkillForEachLead(reach);
        InHighWater = SkillForEachLead(reach);
        InRisingHighWater = SkillForEachLead(reach);
        HighAndRisingAtIssue = SkillForEachLead(reach);
        Floods = [.. Flood.FindIn(observed, reach.TravelTime).Select(flood => new FloodScore(reach, flood))];
    }

    public Reach Reach { get; }

    /// <summary>The 90th percentile of the period's stage, m.</summary>
    public double HighWater { get; }

    /// <summary>The scores of all forecasts. Element i is for a lead of i + 1 steps.</summary>
    public IReadOnlyList<Skill> Overall { get; }

    /// <summary>The same scores where the outcome was above <see cref="HighWater"/>.</summary>
    public IReadOnlyList<Skill> InHighWater { get; }

    /// <summary>
    /// The same where the outcome was also above the stage at issue. These are the rises that had to be foreseen. They
    /// are chosen by their outcome, so even a fair forecast runs low in them.
    /// </summary>
    public IReadOnlyList<Skill> InRisingHighWater { get; }

    /// <summary>
    /// The same where the river was already above <see cref="HighWater"/> and rising when the forecast was issued.
    /// That was known at the time, so a fair forecast has no bias here.
    /// </summary>
    public IReadOnlyList<Skill> HighAndRisingAtIssue { get; }

    /// <summary>The period's floods, highest first.</summary>
    public IReadOnlyList<FloodScore> Floods { get; }

    /// <summary>The scores of the gauge's notices, where its alerts were replayed too.</summary>
    public AlertScorecard? Alerts { get; init; }

    /// <summary>The first and the last issue time that was scored, or null if none was.</summary>
    public ScoredPeriod? Period { get; private set; }

    /// <summary>How many forecasts were added.</summary>
    public int Forecasts { get; private set; }

    /// <summary>How many of them had no forecast of the rain that feeds them.</summary>
    public int AssumingNoRain { get; private set; }

    /// <summary>Scores a forecast. Add forecasts in order of time.</summary>
    public void Add(Forecast forecast)
    {
        Forecasts++;
        AssumingNoRain += forecast.RainAhead == RainAhead.NoneAssumed ? 1 : 0;
        foreach (FloodScore flood in Floods)
        {
            flood.Add(forecast);
        }

        long issuedStep = Reach.Grid.Floor(forecast.Issued);
        if (ObservedAt(issuedStep) is not { } atIssue)
        {
            return;
        }

        Period = new ScoredPeriod(Period?.First ?? forecast.Issued, forecast.Issued);
        bool wasHighAndRising = atIssue > _highWater && atIssue > ObservedAt(issuedStep - _riseSpanSteps);
        for (int i = 0; i < forecast.Stages.Length; i++)
        {
            if (ObservedAt(issuedStep + i + 1) is { } outcome)
            {
                AddAtLead(i, Measured(forecast[i]), outcome, atIssue, wasHighAndRising);
            }
        }
    }

    private static Skill[] SkillForEachLead(Reach reach) =>
        [.. Enumerable.Range(0, reach.Leads).Select(_ => new Skill())];

    private Reading Measured(Reading stage) => stage with { Value = _units.Measured(stage.Value) };

    private ForecastPoint Measured(ForecastPoint point) =>
        point with
        {
            Stage = _units.Measured(point.Stage),
            Low = _units.Measured(point.Low),
            High = _units.Measured(point.High),
        };

    private void AddAtLead(int index, ForecastPoint point, double outcome, double atIssue, bool wasHighAndRising)
    {
        Overall[index].Add(point, outcome, atIssue);
        if (outcome > _highWater)
        {
            InHighWater[index].Add(point, outcome, atIssue);
        }

        if (outcome > _highWater && outcome > atIssue)
        {
            InRisingHighWater[index].Add(point, outcome, atIssue);
        }

        if (wasHighAndRising)
        {
            HighAndRisingAtIssue[index].Add(point, outcome, atIssue);
        }
    }

    /// <summary>What was measured at a step. It is remembered, since every lead asks for it once.</summary>
    private double? ObservedAt(long step)
    {
        if (!_observedByStep.TryGetValue(step, out double? stage))
        {
            stage = _observed.ValueAt(Reach.Grid.TimeOf(step), _longestGap);
            _observedByStep[step] = stage;
        }

        return stage;
    }
}
