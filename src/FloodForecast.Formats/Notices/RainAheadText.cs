using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Formats.Notices;

/// <summary>Says what a forecast assumes of the rain to come. Each method gives null where rain is not used.</summary>
internal static class RainAheadText
{
    public static string? Of(RainAssumption rain, Teller teller)
    {
        string? leftOut = LeftOut(rain, teller);
        return rain.Kind switch
        {
            RainAhead.NoneAssumed => teller.Say("rain.none"),
            RainAhead.Forecast when leftOut is not null => teller.Say("rain.part_forecast", ("when", leftOut)),
            RainAhead.Forecast => teller.Say("rain.forecast"),
            RainAhead.Observed when leftOut is not null => teller.Say("rain.part_observed", ("when", leftOut)),
            RainAhead.Observed => teller.Say("rain.observed"),
            _ => null,
        };
    }

    /// <summary>In the few words that suit a text message.</summary>
    public static string? Brief(RainAssumption rain, Teller teller) =>
        rain.Kind switch
        {
            RainAhead.NoneAssumed => teller.Say("rain.none_brief"),
            RainAhead.Forecast when LeftOut(rain, teller) is not null => teller.Say("rain.part_forecast_brief"),
            RainAhead.Forecast => teller.Say("rain.forecast_brief"),
            RainAhead.Observed => teller.Say("rain.observed_brief"),
            _ => null,
        };

    private static string? LeftOut(RainAssumption rain, Teller teller) =>
        (rain.From, rain.Until) switch
        {
            ({ } from, { } until) => teller.Say(
                "rain.before_or_after",
                ("from", teller.Time(from)),
                ("until", teller.Time(until))
            ),
            ({ } from, null) => teller.Say("rain.before", ("time", teller.Time(from))),
            (null, { } until) => teller.Say("rain.after", ("time", teller.Time(until))),
            _ => null,
        };
}
