using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics.Runoff;
using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Calibration.Runoff;

/// <summary>One run taken through a whole record, with the rain known.</summary>
internal sealed class RunoffTrial(RunoffRecord record, RunoffRun run)
{
    private readonly RunoffModel _model = new(run.Catchment, record.Step.TotalHours);

    /// <summary>What the run makes of each of the cases' changes when no reading touches it, m.</summary>
    public double[] FreeChanges(RunoffCases cases)
    {
        var flows = new double[record.Rows.Length];
        CatchmentWater water = default;
        for (int row = 0; row < flows.Length; row++)
        {
            Step(ref water, row);
            flows[row] = water.Flow;
        }

        var changes = new double[cases.Changes.Length];
        int next = 0;
        foreach (int row in cases.Rows)
        {
            double start = run.HeightOf(flows[row]);
            foreach (int lead in cases.Leads)
            {
                changes[next++] = run.HeightOf(flows[row + lead]) - start;
            }
        }

        return changes;
    }

    /// <summary>What it makes of them when it is set right at the start of each, m.</summary>
    public double[] UpdatedChanges(RunoffCases cases)
    {
        var changes = new double[cases.Changes.Length];
        CatchmentWater water = default;
        int row = 0;
        foreach ((int index, int start) in cases.Rows.Index())
        {
            for (; row <= start; row++)
            {
                StepAndUpdate(ref water, row);
            }

            Roll(water, start, cases.Leads, changes.AsSpan(index * cases.Leads.Length));
        }

        return changes;
    }

    /// <summary>The run, with the state that it should start from: its usual one in this record.</summary>
    public RunoffRun WithUsualState()
    {
        var flows = new double[record.Rows.Length];
        double wetness = 0;
        CatchmentWater water = default;
        for (int row = 0; row < flows.Length; row++)
        {
            Step(ref water, row);
            flows[row] = water.Flow;
            wetness += _model.Wetness(water) / flows.Length;
        }

        return run with
        {
            UsualWetness = wetness,
            UsualFlow = flows.Median(),
        };
    }

    private void Step(ref CatchmentWater water, int row)
    {
        if (record.Rows[row].Restarts)
        {
            water = _model.AtRest(run.UsualWetness, run.UsualFlow);
        }

        _model.Step(ref water, run.MeanOf(record.RainAt(row)), record.Rows[row].Season);
    }

    private void StepAndUpdate(ref CatchmentWater water, int row)
    {
        Step(ref water, row);
        double height = record.Rows[row].Height;
        if (double.IsFinite(height))
        {
            _model.Update(ref water, run.FlowAt(height));
        }
    }

    private void Roll(CatchmentWater water, int start, int[] leads, Span<double> changes)
    {
        double height = run.HeightOf(water.Flow);
        int row = start;
        for (int i = 0; i < leads.Length; i++)
        {
            while (row < start + leads[i])
            {
                row++;
                Step(ref water, row);
            }

            changes[i] = run.HeightOf(water.Flow) - height;
        }
    }
}
