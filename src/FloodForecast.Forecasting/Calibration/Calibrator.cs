using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Fits a reach to its gauges' history. It mends the record, drops the inputs that do not help, and chooses the step,
/// horizon and error model where the request leaves them open. The same request always gives the same reach.
/// </summary>
/// <param name="report">Is told of each part of the work and of what it found, in a sentence.</param>
internal sealed class Calibrator(CalibrationRequest request, Action<string> report)
{
    /// <summary>Rain that is measured less often than this cannot time a flood.</summary>
    private static readonly Duration CoarsestUsefulRain = Duration.FromHours(6);

    private static readonly Duration UsualStep = Duration.FromMinutes(15);

    /// <exception cref="InputException">The record cannot support a forecast.</exception>
    public CalibrationResult Run()
    {
        RecordCheck.HasReadings(request.Downstream, request.Records[^1].Stages);
        var mended = new MendedRecord(request, report);
        Reading[] downstream = mended.Request.Records[^1].Stages;
        RecordCheck.HasReadings(request.Downstream, downstream);
        RecordCheck.Rises(request.Downstream, [.. downstream.Select(reading => reading.Value)]);

        Duration step = request.Step ?? StepFor(downstream.UsualInterval());
        RecordCheck.FitsTheStep(request.Horizon, step);
        var inputs = new InputChoice(mended.Request, step);
        CalibrationResult result = new ValidatedFit(inputs.Request, step, report).Run();
        RecordCheck.BeatsPersistence(
            IsSkilful(result, inputs),
            request.Downstream,
            [.. inputs.Findings, .. inputs.Warnings]
        );

        return result with
        {
            Reach = mended.WithDatums(result.Reach),
            Findings = [.. mended.Findings, .. inputs.Findings],
            Warnings =
            [
                .. inputs.Warnings,
                .. CoarseRain(inputs.Request),
                .. NoInput(result.Reach),
                .. WastedRain(result.Reach),
            ],
        };
    }

    /// <summary>Where nothing could be validated, it is enough that an input helps and nothing looks wrong.</summary>
    private static bool IsSkilful(CalibrationResult result, InputChoice inputs) =>
        result.Validation?.BeatsPersistence(result.Reach.ErrorModel)
        ?? (HasInput(result.Reach) && inputs.Warnings.Count == 0);

    private static bool HasInput(Reach reach) => reach.Inputs.Count + reach.Rain.Count > 0;

    private static IEnumerable<string> NoInput(Reach reach)
    {
        if (!HasInput(reach))
        {
            string tide = reach.Model!.Tide is null ? "" : " and its tide";
            yield return $"No input helps, so {reach.Downstream.Id} is forecast from its own readings{tide} alone. "
                + "That sees no flood until it has begun there, so do not rely on it for a warning.";
        }
    }

    private static IEnumerable<string> WastedRain(Reach reach)
    {
        if (reach.Rain.Count > 0 && reach.ErrorModel != ErrorModelKind.Adaptive)
        {
            yield return $"The error model {reach.ErrorModel.Name} uses the rain only in part. "
                + "Calibrate with --error-model adaptive to use it in full.";
        }
    }

    private static IEnumerable<string> CoarseRain(CalibrationRequest chosen)
    {
        foreach (RainRecord rain in chosen.Rain)
        {
            Duration interval = rain.Readings.UsualInterval();
            if (interval > CoarsestUsefulRain)
            {
                yield return $"The rain at {rain.Gauge.Id} is reported only every {interval.Brief()}, "
                    + "so a flood may come before the reading of its rain does.";
            }
        }
    }

    /// <summary>
    /// The round step nearest to the downstream gauge's interval. Finer rain is summed to it, and
    /// coarser rain is spread.
    /// </summary>
    private Duration StepFor(Duration readingInterval)
    {
        Duration wanted = Duration.Max(readingInterval, FinestUsefulStep());
        IEnumerable<Duration> steps = RoundSpans.StepsFor(request.Horizon).DefaultIfEmpty(UsualStep);
        return steps.MinBy(step => Math.Abs((step - wanted).TotalSeconds));
    }

    /// <summary>With nothing to route, only rain that is measured as often is worth less than the usual step.</summary>
    private Duration FinestUsefulStep()
    {
        if (request.Upstream.Count > 0)
        {
            return Duration.Zero;
        }

        IEnumerable<RainRecord> reported = request.Rain.Where(rain => rain.Readings.Length > 1);
        return reported.Select(rain => rain.Readings.UsualInterval()).Append(UsualStep).Min();
    }
}
