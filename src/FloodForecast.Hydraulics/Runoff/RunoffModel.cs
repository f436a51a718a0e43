namespace FloodForecast.Hydraulics.Runoff;

/// <summary>
/// Turns rain into flow, one step at a time. The soil is that of GR4J (Perrin, Michel and Andréassian 2003). What it
/// sheds passes three linear reservoirs, and then a slow linear store beside a quick quadratic one.
/// </summary>
/// <param name="stepHours">Above zero.</param>
internal sealed class RunoffModel(Catchment catchment, double stepHours)
{
    /// <summary>GR4J's hourly constant of percolation.</summary>
    private const double SeepageConstant = 5.25;

    private readonly double _seepageInStep = stepHours / (4 * Math.Pow(SeepageConstant, 4));
    private readonly double _delayRelease = 1 - Math.Exp(-stepHours / catchment.DelayHours);
    private readonly double _slowRelease = 1 - Math.Exp(-stepHours / catchment.SlowHours);

    /// <summary>A catchment between storms, whose whole flow comes from the slow store.</summary>
    /// <param name="wetness">From 0 to 1.</param>
    /// <param name="flow">In mm an hour.</param>
    public CatchmentWater AtRest(double wetness, double flow) =>
        new()
        {
            Soil = wetness * catchment.SoilCapacity,
            Slow = SlowStoreAfter(flow),
            Flow = flow,
        };

    /// <summary>From 0 for dry soil to 1 for saturated.</summary>
    public double Wetness(in CatchmentWater water) => water.Soil / catchment.SoilCapacity;

    /// <param name="rain">In this step, mm.</param>
    public void Step(ref CatchmentWater water, double rain, Season season)
    {
        double sealedRain = catchment.SealedShare * rain;
        double runoff = sealedRain + Soak(ref water.Soil, rain - sealedRain - EvaporationIn(season));

        double delayed = Drain(ref water.FirstDelay, runoff, _delayRelease);
        delayed = Drain(ref water.SecondDelay, delayed, _delayRelease);
        delayed = Drain(ref water.ThirdDelay, delayed, _delayRelease);

        double toSlow = catchment.SlowShare * delayed;
        double slow = Drain(ref water.Slow, toSlow, _slowRelease);
        double quick = DrainQuick(ref water.Quick, delayed - toSlow);
        water.Flow = (slow + quick) / stepHours;
    }

    /// <summary>
    /// Sets the quick store as if the last step had given an observed flow. If the slow store alone gave more than
    /// that, it is lowered too.
    /// </summary>
    /// <param name="flow">In mm an hour, and not negative.</param>
    public void Update(ref CatchmentWater water, double flow)
    {
        water.Slow = Math.Min(water.Slow, SlowStoreAfter(flow));
        double slowFlow = water.Slow * _slowRelease / (1 - _slowRelease) / stepHours;
        double quickFlow = Math.Max(0, flow - slowFlow);
        double quick = quickFlow * stepHours;
        water.Quick = (Math.Sqrt((quick * quick) + (4 * quickFlow * catchment.QuickConstant)) - quick) / 2;
        water.Flow = flow;
    }

    /// <returns>What a linear reservoir lets out in the step, mm.</returns>
    private static double Drain(ref double store, double inflow, double release)
    {
        // Water that dwindles for ever would become a subnormal number, and those are slow.
        const double Trace = 1e-30;
        double outflow = (store + inflow) * release;
        store += inflow - outflow + Trace;
        return outflow;
    }

    /// <summary>What the slow store holds after a step in which it gave a flow, mm.</summary>
    private double SlowStoreAfter(double flow) => flow * stepHours * (1 - _slowRelease) / _slowRelease;

    private double EvaporationIn(Season season)
    {
        double swing =
            (catchment.EvaporationInJanuary * season.January) + (catchment.EvaporationInApril * season.April);
        return catchment.Evaporation * stepHours * Math.Max(0, 1 + swing);
    }

    /// <param name="netRain">Rain less evaporation, mm.</param>
    /// <returns>What runs off the soil and seeps through it, mm.</returns>
    private double Soak(ref double soil, double netRain)
    {
        double capacity = catchment.SoilCapacity;
        double wetness = soil / capacity;
        double runoff = 0;
        if (netRain > 0)
        {
            double taken = (1 - (wetness * wetness)) * netRain / (1 + (wetness * netRain / capacity));
            taken = Math.Min(taken, capacity - soil);
            soil += taken;
            runoff = netRain - taken;
        }
        else
        {
            soil = Math.Max(0, soil + (netRain * wetness * (2 - wetness)));
        }

        double squared = wetness * wetness;
        double seepage = soil * squared * squared * _seepageInStep;
        soil -= seepage;
        return runoff + seepage;
    }

    /// <summary>The exact solution of dR/dt = −R²/D over the step.</summary>
    private double DrainQuick(ref double store, double inflow)
    {
        double content = store + inflow;
        double outflow = content * content * stepHours / (catchment.QuickConstant + (content * stepHours));
        store = content - outflow;
        return outflow;
    }
}
