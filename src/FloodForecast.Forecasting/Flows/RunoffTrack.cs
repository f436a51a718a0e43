using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;
using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Flows;

/// <summary>One run of the runoff model, as it follows the rain from step to step.</summary>
internal sealed class RunoffTrack(RunoffRun run, Duration step)
{
    private readonly RunoffModel _model = new(run.Catchment, step.TotalHours);
    private CatchmentWater _water;

    /// <summary>At the last step, m.</summary>
    public double Height => run.HeightOf(_water.Flow);

    /// <summary>The soil's, from 0 to 1.</summary>
    public double Wetness => _model.Wetness(_water);

    public void Start() => _water = _model.AtRest(run.UsualWetness, run.UsualFlow);

    /// <param name="rain">At each gauge in the step, mm.</param>
    public void Step(ReadOnlySpan<double> rain, Season season) => _model.Step(ref _water, run.MeanOf(rain), season);

    /// <summary>Sets the flow of the last step to that of an observed height, m.</summary>
    public void Update(double height) => _model.Update(ref _water, run.FlowAt(height));

    /// <summary>Writes the change of height to each lead, with the present at 0, m. It changes no state.</summary>
    /// <param name="rain">Null for no more.</param>
    public void Roll(ComingRain? rain, Season season, Span<double> changes)
    {
        CatchmentWater water = _water;
        double start = Height;
        changes[0] = 0;
        for (int lead = 1; lead < changes.Length; lead++)
        {
            _model.Step(ref water, rain is null ? 0 : MeanAt(rain, lead), season);
            changes[lead] = run.HeightOf(water.Flow) - start;
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _water.Soil);
        codec.Transfer(ref _water.FirstDelay);
        codec.Transfer(ref _water.SecondDelay);
        codec.Transfer(ref _water.ThirdDelay);
        codec.Transfer(ref _water.Slow);
        codec.Transfer(ref _water.Quick);
        codec.Transfer(ref _water.Flow);
    }

    private double MeanAt(ComingRain rain, int lead)
    {
        double mean = 0;
        for (int gauge = 0; gauge < run.RainWeights.Length; gauge++)
        {
            mean += run.RainWeights[gauge] * rain.At(gauge)[lead];
        }

        return mean;
    }
}
