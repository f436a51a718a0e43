using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Formats.Notices;

/// <summary>Says what a forecast assumes of the rain to come. Each method gives null where rain is not used.</summary>
internal static class RainAheadText
{
    public static string? Of(RainAssumption rain, DateTimeZone zone) =>
        rain.Kind switch
        {
            RainAhead.NoneAssumed => "This assumes no more rain.",
            RainAhead.Forecast => $"This uses the rain forecast{LeftOut(rain, zone)}.",
            RainAhead.Observed => $"This uses the rain that later fell{LeftOut(rain, zone)}.",
            _ => null,
        };

    /// <summary>In the few words that suit a text message.</summary>
    public static string? Brief(RainAssumption rain) =>
        rain.Kind switch
        {
            RainAhead.NoneAssumed => "Assumes no more rain.",
            RainAhead.Forecast when rain.From is not null || rain.Until is not null => "Rain partly forecast.",
            RainAhead.Forecast => "Uses rain forecast.",
            RainAhead.Observed => "Uses observed rain.",
            _ => null,
        };

    private static string LeftOut(RainAssumption rain, DateTimeZone zone)
    {
        List<string> spans = [];
        if (rain.From is { } from)
        {
            spans.Add($"before {TimeText.Weekday(from, zone)}");
        }

        if (rain.Until is { } until)
        {
            spans.Add($"after {TimeText.Weekday(until, zone)}");
        }

        return spans.Count == 0 ? "" : $", but assumes no rain {string.Join(" or ", spans)}";
    }
}
