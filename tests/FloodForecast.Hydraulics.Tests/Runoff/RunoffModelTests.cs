using CsCheck;
using FloodForecast.Hydraulics.Runoff;

namespace FloodForecast.Hydraulics.Tests.Runoff;

public class RunoffModelTests
{
    private static readonly Catchment Upland = new(
        SoilCapacity: 100,
        SealedShare: 0.1,
        Evaporation: 0,
        EvaporationInJanuary: 0,
        EvaporationInApril: 0,
        DelayHours: 2,
        SlowShare: 0.3,
        SlowHours: 50,
        QuickConstant: 40
    );

    [Fact]
    public void With_no_evaporation_all_rain_is_stored_or_has_flowed_away() =>
        Gen.Select(Gen.Double[5, 500], Gen.Double[0.05, 6], Gen.Double[0, 200].Array[50])
            .Check(cases: 100, world =>
            {
                (double capacity, double stepHours, double[] rain) = world;
                var model = new RunoffModel(Upland with { SoilCapacity = capacity }, stepHours);
                CatchmentWater water = model.AtRest(wetness: 0.4, flow: 0.1);
                double stored = water.Total;

                double flowed = 0;
                foreach (double millimetres in rain)
                {
                    model.Step(ref water, millimetres, default);
                    flowed += water.Flow * stepHours;
                    Assert.InRange(model.Wetness(water), 0, 1);
                    Assert.InRange(water.Flow, 0, double.MaxValue);
                }

                Assert.Equal(stored + rain.Sum(), water.Total + flowed, tolerance: 1e-8);
            });

    /// <summary>
    /// With w = 0.5 and 10 mm, the soil takes 0.75 × 10 / 1.05 mm. It then seeps (w / 5.25)⁴ / 4 of itself.
    /// </summary>
    [Fact]
    public void Half_wet_soil_takes_the_share_of_rain_that_GR4J_gives()
    {
        var model = new RunoffModel(Upland with { SealedShare = 0 }, stepHours: 1);
        CatchmentWater water = model.AtRest(wetness: 0.5, flow: 0);

        model.Step(ref water, rain: 10, default);

        Assert.Equal(57.14286 - 0.00118, water.Soil, tolerance: 1e-4);
    }

    /// <summary>dR/dt = −R²/D gives R = R₀ / (1 + R₀ t / D), so 20 mm falls to 5 mm in six hours.</summary>
    [Theory]
    [InlineData(0.25)]
    [InlineData(3)]
    public void The_quick_store_drains_alike_at_any_step(double stepHours)
    {
        var model = new RunoffModel(Upland, stepHours);
        var water = new CatchmentWater { Quick = 20 };

        for (double hours = 0; hours < 6; hours += stepHours)
        {
            model.Step(ref water, rain: 0, default);
        }

        Assert.Equal(5, water.Quick, tolerance: 1e-9);
    }

    [Fact]
    public void An_update_to_the_flow_that_it_gave_itself_changes_nothing()
    {
        var model = new RunoffModel(Upland, stepHours: 0.5);
        CatchmentWater water = model.AtRest(wetness: 0.8, flow: 0.2);
        for (int step = 0; step < 12; step++)
        {
            model.Step(ref water, rain: 4, default);
        }

        CatchmentWater updated = water;
        model.Update(ref updated, water.Flow);

        Assert.Equal(water.Quick, updated.Quick, tolerance: 1e-9);
        Assert.Equal(water.Slow, updated.Slow, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    public void After_an_update_a_dry_catchment_recedes_from_the_observed_flow(double observed)
    {
        var model = new RunoffModel(Upland, stepHours: 0.25);
        CatchmentWater water = model.AtRest(wetness: 0, flow: 0.1);

        model.Update(ref water, observed);
        model.Step(ref water, rain: 0, default);

        Assert.InRange(water.Flow, 0.9 * observed, observed);
    }
}
