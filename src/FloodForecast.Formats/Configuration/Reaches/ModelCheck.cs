using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>Checks that a model still suits its reach, which may have been edited since it was calibrated.</summary>
internal static class ModelCheck
{
    /// <param name="setting">The reach's <c>model</c>, where mistakes and warnings are recorded.</param>
    public static void Run(Setting setting, Reach reach, ReachModel model)
    {
        string? mistake = WhyUnusable(reach, model);
        if (mistake is not null)
        {
            setting.Mistake(mistake);
        }
        else
        {
            CheckLearnt(setting, reach);
        }

        if (reach.Leads > model.Leads)
        {
            string horizon = (reach.Step * model.Leads).Brief();
            setting.Warn(
                $"it was calibrated to {horizon} ahead, and has learnt nothing of longer leads. Run calibrate again"
            );
        }

        if (model.Learnt.Count > 0 && !model.Learnt.ContainsKey(reach.ErrorModel.Name))
        {
            setting.Warn($"it has not taught the error model {reach.ErrorModel.Name}. Run calibrate again");
        }

        if (model.Method != reach.Method.Name)
        {
            setting.Warn(
                $"it was calibrated for {model.Method.OneLine()}, "
                    + $"and will do better with {reach.Method.Name} if you run calibrate again"
            );
        }
    }

    /// <returns>Null if the model is for these gauges and this step.</returns>
    private static string? WhyUnusable(Reach reach, ReachModel model)
    {
        string[] fittedGauges = [.. model.Branches.Select(branch => branch.Gauge), model.Downstream];
        if (!AreSame(fittedGauges, reach.Gauges.Except(reach.Below)))
        {
            string gauges = Suggestion.List(fittedGauges);
            return $"it was calibrated for the gauges {gauges}, in that order. Name those, or run calibrate again";
        }

        if (!AreSame(model.Rain, reach.Rain))
        {
            return OtherGauges("rain", model.Rain);
        }

        if (!AreSame(model.Below, reach.Below))
        {
            return OtherGauges("below", model.Below);
        }

        bool HasChanged(Gauge gauge) => gauge.HasDischargeAlone != model.DischargeAlone.Contains(gauge.Id);
        if (reach.Gauges.FirstOrDefault(HasChanged) is { } changed)
        {
            return $"it was not calibrated on the {changed.Units.Quantity} that {changed.Id.Quoted()} now measures. "
                + "Change 'measures' back, or run calibrate again";
        }

        if (model.StepMinutes != reach.Step.TotalMinutes)
        {
            string step = Duration.FromMinutes(model.StepMinutes).Brief();
            return $"it was calibrated at a step of {step}. Use that step, or run calibrate again";
        }

        return null;
    }

    private static bool AreSame(IEnumerable<string> ids, IEnumerable<Gauge> gauges) =>
        ids.SequenceEqual(gauges.Select(gauge => gauge.Id));

    private static string OtherGauges(string key, IReadOnlyList<string> fitted) =>
        fitted.Count == 0
            ? $"it was calibrated with no gauge under '{key}'. Leave that out, or run calibrate again with --{key}"
            : $"it was calibrated with {Suggestion.List(fitted)} under '{key}', in that order. "
                + "Name those, or run calibrate again";

    /// <summary>Starts an engine on the model, to see whether what it has learnt can be read.</summary>
    private static void CheckLearnt(Setting setting, Reach reach)
    {
        try
        {
            IReadOnlyList<string> lost = new ReachEngine(reach).LostParts;
            if (lost.Count > 0)
            {
                setting.Warn(
                    $"it lacks {string.Join(", ", lost)} in a form that this release reads, "
                        + "so that is learnt afresh. Run calibrate again"
                );
            }
        }
        catch (InvalidDataException)
        {
            setting.Mistake("what it has learnt is damaged. Run calibrate again");
        }
        catch (InputException fromLaterRelease)
        {
            setting.Mistake(fromLaterRelease.Message.TrimEnd('.'));
        }
    }
}
