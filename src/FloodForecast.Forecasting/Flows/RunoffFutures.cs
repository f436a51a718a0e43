using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// Where both runs of the runoff model go from one step, with no more rain and with the rain to come. Each future is
/// by lead, with the present at 0, in metres, and is worked out only when it is asked for.
/// </summary>
/// <param name="length">The number of leads in a future, counting the present.</param>
internal sealed class RunoffFutures(RunoffShare runoff, ComingRain rain, int length)
{
    private readonly Future _updated = new(runoff.Updated, length);
    private readonly Future _free = new(runoff.Free, length);
    private Season _season;

    public RunoffShare Runoff => runoff;

    /// <summary>The updated run's change with no more rain.</summary>
    public ReadOnlySpan<double> UpdatedChange => _updated.Dry(_season);

    /// <summary>The free run's change with no more rain.</summary>
    public ReadOnlySpan<double> FreeChange => _free.Dry(_season);

    /// <summary>What the rain to come adds to the updated run.</summary>
    public ReadOnlySpan<double> UpdatedGain => _updated.Gain(rain, _season);

    /// <summary>What the rain to come adds to the free run.</summary>
    public ReadOnlySpan<double> FreeGain => _free.Gain(rain, _season);

    /// <summary>What it adds to the run that the forecast follows.</summary>
    public ReadOnlySpan<double> Gain => runoff.Leading == runoff.Updated ? UpdatedGain : FreeGain;

    /// <summary>Forgets the futures of the step before.</summary>
    public void Renew(long step)
    {
        _season = runoff.SeasonAt(step);
        _updated.HasDry = false;
        _free.HasDry = false;
        ForgetGains();
    }

    /// <summary>It is called when the rain to come has changed to another member's.</summary>
    public void ForgetGains()
    {
        _updated.HasGain = false;
        _free.HasGain = false;
    }

    private sealed class Future(RunoffTrack track, int length)
    {
        private readonly double[] _dry = new double[length];
        private readonly double[] _gain = new double[length];

        public bool HasDry { get; set; }

        public bool HasGain { get; set; }

        public double[] Dry(Season season)
        {
            if (!HasDry)
            {
                track.Roll(rain: null, season, _dry);
                HasDry = true;
            }

            return _dry;
        }

        public double[] Gain(ComingRain rain, Season season)
        {
            if (HasGain)
            {
                return _gain;
            }

            double[] dry = Dry(season);
            track.Roll(rain, season, _gain);
            for (int lead = 0; lead < length; lead++)
            {
                _gain[lead] -= dry[lead];
            }

            HasGain = true;
            return _gain;
        }
    }
}
