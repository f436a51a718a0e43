using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Notes what may be misread in a sample, which can be told only once its gauge is known.</summary>
internal static class SampleDoubts
{
    /// <summary>A count of days, of records or of seconds since a restart comes out before this year.</summary>
    private const int FirstLikelyYear = 1973;

    /// <returns>False if the sample is to be left out.</returns>
    public static bool Admits(Gauge gauge, Sample sample, SampleCollector samples)
    {
        if (sample.UnaskedHistory is { } route && gauge.IsRain && gauge.Sensor.RainForm == RainForm.Amount)
        {
            samples.Note(
                "its earlier readings are not read, since rain that came before under another time would count twice. "
                    + $"To take them, write \"history: {route.Quoted()}\" under 'payload', "
                    + "and otherwise \"history: none\""
            );
            return false;
        }

        if (StatedQuality.Judge(gauge.Sensor, sample.Quality) == Quality.Unknown)
        {
            samples.Note(
                $"a reading is used, though its quality {sample.Quality?.Quoted()} is not understood. "
                    + "Under 'payload', say where it is with 'quality', and list the good ones with 'good'"
            );
        }

        if (sample.UnitBeside is { } unit && SampleUnits.Contradicts(gauge, unit))
        {
            samples.Note(
                $"it names the unit {unit.Quoted()}, which is not used. "
                    + "If that is the value's, see that 'unit' and 'scale' allow for it"
            );
        }

        if (sample is { IsUnitApart: true, Unit: { } used } && SampleUnits.Overrules(gauge, used))
        {
            samples.Note(
                $"its unit {used.Quoted()} is used in place of the gauge's. "
                    + "If the message is right, correct 'unit', and otherwise write a 'scale' in place of that"
            );
        }

        if (sample.Time?.Local.Year < FirstLikelyYear)
        {
            samples.Note(
                $"a reading is dated before {FirstLikelyYear}. The logger's clock is not set, "
                    + "or 'time' under 'payload' points to a number that is no count from 1970"
            );
        }

        return true;
    }
}
