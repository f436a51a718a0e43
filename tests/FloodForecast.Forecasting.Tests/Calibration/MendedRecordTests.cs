using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Forecasting.Tests.Calibration.InventedCalibration;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Calibration;

public class MendedRecordTests
{
    [Fact]
    public void A_run_of_zeros_and_a_tide_gauges_flat_week_are_left_out()
    {
        static double Tide(double hours) => 1 + (0.5 * Math.Sin(hours / 2));
        static bool IsZero(double hours) => hours is >= 100 and < 120;
        static bool IsStuck(double hours) => hours is >= 500 and < 668;
        static double Faulty(double hours) => IsStuck(hours) ? 0.99 : Tide(hours);

        Reading[] mended = Mend(Sampled(hours => IsZero(hours) ? 0 : Faulty(hours), 2000, 1));

        double[] sound = [.. Enumerable.Range(0, 2001).Where(hours => !IsZero(hours) && !IsStuck(hours))];
        Assert.Equal(sound.Select(hours => At(hours)), mended.Select(reading => reading.Time));
    }

    [Fact]
    public void A_drought_and_a_closed_dam_are_kept()
    {
        Reading[] drought = Sampled(hours => 0.2 + Math.Round(Math.Exp(-hours / 100), 2), 2000, 1);
        Reading[] dam = Sampled(hours => hours % 24 < 6 ? 0 : 1.5, 2000, 1);

        Assert.Equal(drought, Mend(drought));
        Assert.Equal(dam, Mend(dam));
    }

    [Fact]
    public void The_crest_of_a_flash_flood_is_kept_and_a_spike_of_three_readings_is_not()
    {
        static double Flash(double hours) => hours < 1000 ? 0.3 : 0.3 + (4 * Math.Exp((1000 - hours) / 3));
        static bool IsSpike(double hours) => hours is >= 300 and < 303;

        Reading[] mended = Mend(Sampled(hours => IsSpike(hours) ? 7 : Flash(hours), 20_000, 1));

        Assert.Equal(20_001 - 3, mended.Length);
        Assert.Equal(4.3, mended.Max(reading => reading.Value), 0.001);
    }

    private static Reading[] Mend(Reading[] town) =>
        new MendedRecord(Request(town: town), _ => { }).Request.Records[^1].Stages;
}
