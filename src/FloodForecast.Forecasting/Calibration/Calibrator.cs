using FloodForecast.Forecasting.ErrorModels;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>Fits a reach to its gauges' history. The same request always gives the same reach.</summary>
/// <param name="report">Told of each stage of the work and of what it found, in a sentence.</param>
internal sealed class Calibrator(CalibrationRequest request, Action<string> report)
{
    private static readonly int[] RoundSteps = [5, 10, 15, 20, 30, 60, 120, 180, 360, 720, 1440];

    /// <exception cref="InputException">The record cannot support a forecast.</exception>
    public Reach Run()
    {
        RecordCheck.HasReadings(request);
        Reading[][] stages = [.. request.Records.Select(Despiked)];
        Instant until = stages.Max(readings => readings[^1].Time);
        Reading[][] heights = [.. request.Records.Zip(stages, (record, readings) => Heights(record.Gauge, readings, until))];
        Duration step = request.Step ?? StepFor(stages[^1], request.Horizon);
        RecordCheck.FitsTheStep(request.Horizon, step);
        var stepped = new SteppedRecord(heights, step);
        RecordCheck.HoldsAFlood(request, stepped);

        var model = new ReachModel(
            stages.Min(readings => readings[0].Time), until, (int)step.TotalMinutes, request.Method.Name, request.Records[^1].Gauge.Id,
            FitRouting(stepped, until), heights[^1].Max(reading => reading.Value))
        {
            Ratings = FitRatings(heights),
        };
        var reach = new Reach(request.ReachId, [.. request.Records.SkipLast(1).Select(record => record.Gauge)], request.Records[^1].Gauge, step, step)
        {
            Method = request.Method,
            ErrorModel = request.ErrorModel ?? ErrorModelKind.Autoregressive,
            Channel = request.Channel,
            Model = model,
        };
        reach = reach with { Horizon = request.Horizon ?? step * Math.Min(Reach.MostLeads, reach.Grid.StepsIn(Duration.FromHours(Math.Ceiling(reach.TravelTime.TotalHours)))) };
        return FitErrorModels(reach, model, stages);
    }

    private static Reading[] Heights(Gauge gauge, Reading[] stages, Instant until) =>
        [.. stages.Select(reading => reading with { Value = reading.Value + gauge.Datum.At(reading.Time) - gauge.Datum.At(until) })];

    /// <summary>The round step nearest the downstream gauge's own interval, among those that divide the horizon.</summary>
    private static Duration StepFor(Reading[] downstream, Duration? horizon)
    {
        Duration interval = downstream.UsualInterval();
        return RoundSteps.Select(minutes => Duration.FromMinutes(minutes)).Where(step => horizon is null || Reach.IsHorizon(horizon.Value, step))
            .DefaultIfEmpty(Duration.FromMinutes(15)).MinBy(step => Math.Abs((step - interval).TotalSeconds));
    }

    private Reading[] Despiked(GaugeRecord record)
    {
        Reading[] kept = Spikes.Remove(record.Stages);
        string spikes = kept.Length < record.Stages.Length ? $", leaving out {record.Stages.Length - kept.Length} spikes" : "";
        report($"{record.Gauge.Id}: {kept.Length} readings from {kept[0].Time.Iso()} to {kept[^1].Time.Iso()}{spikes}.");
        return kept;
    }

    private IReadOnlyList<BranchModel> FitRouting(SteppedRecord stepped, Instant until)
    {
        LagSearch[] lags = [.. stepped.Upstream.Select((_, branch) => LagSearch.Run(stepped, branch))];
        RecordCheck.FlowsDownstream(request, lags);
        report($"Fitting {request.Method.Name} routing to {stepped.Overlap.Brief()} of record...");
        BranchShape[] shapes =
        [
            .. request.Records.SkipLast(1).Select((record, branch) => new BranchShape(
                record.Gauge.Id, stepped, branch, request.Method,
                branch == 0 && request.Channel is { } surveyed ? new(surveyed.Channel, record.Gauge.Bed - record.Gauge.Datum.At(until)) : null)),
        ];
        Duration clearest = lags.MaxBy(lag => lag.Correlation)!.Lag;
        Duration[] guesses = [.. lags.Select(lag => lag.Correlation > 0.2 ? lag.Lag : clearest)];
        var fit = new RoutingFit(stepped, shapes, guesses, Duration.Max(clearest, Duration.FromHours(1)));
        RecordCheck.OutlastsTheTravelTime(fit, clearest);
        fit.Run();
        RecordCheck.IsRelated(request, fit);
        report($"The routing explains {100 * fit.Explained:F1}% of the changes at {request.Records[^1].Gauge.Id}.");
        return fit.Branches;
    }

    private Dictionary<string, FittedRating> FitRatings(Reading[][] heights)
    {
        Dictionary<string, FittedRating> ratings = [];
        foreach ((GaugeRecord record, Reading[] gaugeHeights) in request.Records.Zip(heights))
        {
            if (record.Discharges is null)
            {
                continue;
            }

            if (RatingFit.Run(gaugeHeights, record.Discharges) is { } fit)
            {
                ratings[record.Gauge.Id] = fit.Table;
                report($"{record.Gauge.Id}: fitted a rating, with a median error of {100 * fit.TypicalError:F1}%.");
            }
            else
            {
                report($"{record.Gauge.Id}: fitted no rating, since its discharge record is too short or does not rise with its stage.");
            }
        }

        return ratings;
    }

    /// <summary>Every error model is fitted, so that a user can change the configuration's choice without calibrating again.</summary>
    private Reach FitErrorModels(Reach reach, ReachModel model, Reading[][] stages)
    {
        report("Fitting the error models...");
        model = model with { Kalman = KalmanFit.Run(reach, stages) };
        Dictionary<string, double[]> learnt = ErrorModelKind.All.AsParallel().AsOrdered()
            .Select(kind => (kind.Name, Replay.Learn(reach with { Model = model, ErrorModel = kind }, stages).SaveLearnt()))
            .ToList().ToDictionary();
        return reach with { Model = model with { Learnt = learnt } };
    }
}
