using System.Globalization;
using System.Text.Json;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>MET Norway's Locationforecast 2.0. An amount is the rain of a period that begins at its time.</summary>
internal sealed class MetNorway : RainForecastProvider
{
    private const string Amount = "precipitation_amount";

    /// <summary>It refuses a position with more than four decimals.</summary>
    private const string Degrees = "0.####";

    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Duration SixHours = Duration.FromHours(6);

    public override string Key => "met-norway";

    public override string Name => "MET Norway";

    public override string Credit => "Weather data from MET Norway, under CC BY 4.0.";

    public override string Terms => "MET Norway asks each user for a 'contact', and gives no guarantee of service.";

    public override string Url => "https://api.met.no/weatherapi/locationforecast/2.0";

    public override bool NeedsContact => true;

    public override SourceRequest RequestFor((double Latitude, double Longitude) position, SourceSettings settings) =>
        new(
            "compact",
            ("lat", position.Latitude.ToString(Degrees, CultureInfo.InvariantCulture)),
            ("lon", position.Longitude.ToString(Degrees, CultureInfo.InvariantCulture))
        );

    public override RainForecast Read(SourceReply reply, Instant now)
    {
        JsonElement forecast = reply.Json.Field("properties");
        JsonElement meta = forecast.Field("meta");
        double size = ReplyUnits.MillimetresPer(meta.Field("units").TextOf(Amount));
        JsonElement[] steps = forecast.ItemsOf("timeseries");
        var periods = new RainPeriods(now);
        foreach ((int index, JsonElement step) in steps.Index())
        {
            Instant start = step.TimeOf("time");
            Duration toNext = index + 1 < steps.Length ? steps[index + 1].TimeOf("time") - start : SixHours;
            (Duration length, double? amount) = PeriodOf(step, toNext);
            periods.Add(start, start + length, amount * size);
        }

        return periods.ToForecast(meta.TimeOf("updated_at"));
    }

    /// <summary>A step may give the next hour and the next six. They overlap, so only one is used.</summary>
    private static (Duration Length, double? Amount) PeriodOf(JsonElement step, Duration toNext)
    {
        if (toNext > Hour && AmountIn(step, "next_6_hours") is { } inSixHours)
        {
            Duration length = Duration.Min(toNext, SixHours);
            return (length, inSixHours * (length / SixHours));
        }

        return (Hour, AmountIn(step, "next_1_hours"));
    }

    private static double? AmountIn(JsonElement step, string period) =>
        step.FieldOrNull("data")?.FieldOrNull(period)?.FieldOrNull("details")?.NumberOrNull(Amount);
}
