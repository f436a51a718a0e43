using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Fits a reach to a mended record and validates it. Where the request leaves them open, validation chooses the error
/// model, the horizon, and whether a coarser step will do.
/// </summary>
/// <param name="step">The finest step to try.</param>
/// <param name="report">Is told of each part of the work and of what it found, in a sentence.</param>
internal sealed class ValidatedFit(CalibrationRequest request, Duration step, Action<string> report)
{
    /// <summary>A step much finer than the river only costs time and disk, and a coarse one delays a warning.</summary>
    private const double FewestStepsInTravelTime = 40;

    /// <summary>The coarser step is taken if its validation loss is at most this many times the finer one's.</summary>
    private const double MostLossAtCoarseStep = 1.03;

    /// <summary>How far ahead validation looks for the end of useful skill, in travel times.</summary>
    private const double ValidatedTravelTimes = 2.2;

    /// <summary>A round horizon may be this many times the longest useful lead.</summary>
    private const double HorizonAllowance = 1.05;

    /// <summary>A rain forecast or a tide looks further ahead than water travels, so a day is validated.</summary>
    private static readonly Duration BeyondRouting = Duration.FromDays(1);

    private readonly Reading[][] _stages = [.. request.Records.Select(record => record.Stages)];

    /// <summary>
    /// Only the adaptive model uses the rain and the water below in full, so no other is tried on them.
    /// </summary>
    private ErrorModelKind? FixedErrorModel =>
        request.ErrorModel ?? (request.IsRoutingAlone ? null : ErrorModelKind.Adaptive);

    /// <exception cref="InputException">The record cannot support a forecast.</exception>
    public CalibrationResult Run()
    {
        // With the horizon given, validation needs nothing from the fit, so the two share the cores.
        Task<Choice>? early = request.Horizon is { } horizon ? Task.Run(() => ValidateAndChoose(horizon)) : null;
        var fit = new ModelFit(request, _stages, step, report);

        report("Validating on the later part of the record, with a fit to the earlier part alone...");
        Duration coarseStep = request.Step ?? CoarsestStep(fit);
        Duration validatedHorizon = request.Horizon ?? HorizonToValidate(fit, coarseStep);
        if (early is not null && coarseStep == step)
        {
            return TeachWhileValidating(fit, validatedHorizon, early);
        }

        Choice choice = early?.GetAwaiter().GetResult() ?? ValidateAndChoose(validatedHorizon);
        return ChooseAndTeach(fit, choice, coarseStep, validatedHorizon);
    }

    /// <summary>The two are compared at the leads that both have.</summary>
    private static bool IsNearlyAsGood(Validation coarse, Validation fine, ErrorModelKind errorModel) =>
        coarse.Loss(errorModel, coarse.Step) <= MostLossAtCoarseStep * fine.Loss(errorModel, coarse.Step);

    private static Duration LongestUsefulLead(ModelFit fit, Validation? validation, ErrorModelKind errorModel)
    {
        if (validation is null)
        {
            return fit.TravelTime;
        }

        return validation.ScoresOf(errorModel).Max(UsefulLead.Overall) ?? fit.TravelTime / 2;
    }

    /// <summary>Validation changes nothing that is taught, so the two share the cores.</summary>
    private CalibrationResult TeachWhileValidating(ModelFit fit, Duration horizon, Task<Choice> validating)
    {
        Reach reach = Teach(fit, horizon);
        (Validation? validation, ErrorModelKind errorModel) = validating.GetAwaiter().GetResult();
        return new CalibrationResult(reach with { ErrorModel = errorModel }, validation);
    }

    private CalibrationResult ChooseAndTeach(
        ModelFit fit,
        Choice choice,
        Duration coarseStep,
        Duration validatedHorizon
    )
    {
        (Validation? validation, ErrorModelKind errorModel) = choice;
        if (coarseStep > step && validation is not null)
        {
            Validation? coarse = TryValidate(coarseStep, validatedHorizon);
            if (coarse is not null && IsNearlyAsGood(coarse, validation, errorModel))
            {
                validation = coarse;
                fit = new ModelFit(request, _stages, coarseStep, report);
            }
        }

        Duration horizon = request.Horizon ?? UsefulHorizon(fit, validation, errorModel);
        return new CalibrationResult(Teach(fit, horizon) with { ErrorModel = errorModel }, validation);
    }

    private Choice ValidateAndChoose(Duration horizon)
    {
        Validation? validation = TryValidate(step, horizon);
        ErrorModelKind errorModel = FixedErrorModel ?? validation?.BestErrorModel() ?? ErrorModelKind.Adaptive;
        validation?.ScoresOf(errorModel);
        return new Choice(validation, errorModel);
    }

    private Reach Teach(ModelFit fit, Duration horizon)
    {
        report($"Teaching the error models the whole record, to {horizon.Brief()} ahead...");
        return fit.WithErrorModelsTaught(horizon);
    }

    /// <summary>It has to suit both steps, since they are validated to the same horizon.</summary>
    private static Duration HorizonToValidate(ModelFit fit, Duration coarseStep)
    {
        Duration routed = fit.TravelTime * ValidatedTravelTimes;
        Duration longest = fit.IsRoutingAlone ? routed : Duration.Max(routed, BeyondRouting);
        IEnumerable<Duration> horizons = RoundSpans.HorizonsFor(coarseStep).Intersect(RoundSpans.HorizonsFor(fit.Step));
        return horizons.LastOrDefault(horizon => horizon <= longest, coarseStep);
    }

    /// <summary>The longest multiple of the fitted step that is still fine enough for the river.</summary>
    private Duration CoarsestStep(ModelFit fit)
    {
        Duration longest = fit.TravelTime / FewestStepsInTravelTime;
        IEnumerable<Duration> steps = RoundSpans.StepsFor(request.Horizon);
        return steps.LastOrDefault(step => step <= longest && double.IsInteger(step / fit.Step), fit.Step);
    }

    private Duration UsefulHorizon(ModelFit fit, Validation? validation, ErrorModelKind errorModel)
    {
        Duration shortest = request.KnownAhead is null ? fit.Step : request.KnownAhead.Value + fit.TravelTime;
        Duration useful = Duration.Max(LongestUsefulLead(fit, validation, errorModel), shortest);

        // With less than a day, an alert would clear on the ebb before a high tide that is sure to come.
        Duration longest = Duration.Max(useful * HorizonAllowance, fit.IsTidal ? BeyondRouting : Duration.Zero);
        return RoundSpans.HorizonsFor(fit.Step).LastOrDefault(horizon => horizon <= longest, fit.Step);
    }

    /// <returns>Null if the earlier part of the record cannot support a forecast by itself.</returns>
    private Validation? TryValidate(Duration triedStep, Duration horizon)
    {
        try
        {
            return new Validation(request, _stages, triedStep, horizon);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A validation at the finest step, and the error model that it chose.</summary>
    private sealed record Choice(Validation? Validation, ErrorModelKind ErrorModel);
}
