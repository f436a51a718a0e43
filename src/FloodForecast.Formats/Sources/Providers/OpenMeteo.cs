using System.Globalization;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Open-Meteo's forecasts, single or ensemble. An amount is the rain of the hour before its time.</summary>
internal sealed class OpenMeteo : RainForecastProvider
{
    /// <summary>The setting that names an ensemble's model.</summary>
    private const string Ensemble = "ensemble";

    /// <summary>The variable 'rain' leaves out showers.</summary>
    private const string Precipitation = "precipitation";

    private static readonly Duration Hour = Duration.FromHours(1);

    public override string Key => "open-meteo";

    public override string Name => "Open-Meteo";

    public override string Credit => "Weather data by Open-Meteo.com, under CC BY 4.0.";

    public override string Terms =>
        "Open-Meteo is free for non-commercial use only. Any other use needs a paid 'key', or a server of your own.";

    public override string Url => "https://api.open-meteo.com";

    public override IReadOnlyList<string> OptionKeys => [Ensemble];

    public override string KeyParameter => "apikey";

    /// <summary>Its tightest free limit is 300,000 a month.</summary>
    public override RateLimit Limit(bool hasKey) => RateLimit.Hourly(hasKey ? 5000 : 400);

    public override SourceRequest RequestFor((double Latitude, double Longitude) position, SourceSettings settings)
    {
        string? ensemble = settings.Options.GetValueOrDefault(Ensemble);
        (string, string)[] query =
        [
            ("latitude", position.Latitude.ToString("0.####", CultureInfo.InvariantCulture)),
            ("longitude", position.Longitude.ToString("0.####", CultureInfo.InvariantCulture)),
            ("hourly", Precipitation),
            ("past_days", "1"),
            ("forecast_days", "7"),
            ("timeformat", "unixtime"),
        ];
        SourceRequest request = ensemble is null
            ? new("v1/forecast", query)
            : new("v1/ensemble", [.. query, ("models", ensemble)]);
        return settings.HasOwnUrl ? request : request with { Address = request.Under(RootFor(settings)) };
    }

    /// <summary>Paying users and ensembles each have hosts of their own.</summary>
    public override Uri RootFor(SourceSettings settings)
    {
        string plan = settings.Key is null ? "" : "customer-";
        string kind = settings.Options.ContainsKey(Ensemble) ? "ensemble-" : "";
        return settings.HasOwnUrl ? settings.UrlOf(this)! : new Uri($"https://{plan}{kind}api.open-meteo.com");
    }

    public override RainForecast Read(SourceReply reply, Instant now)
    {
        JsonElement place = reply.Json.ValueKind == JsonValueKind.Array ? TheOnlyPlace(reply.Json) : reply.Json;
        if (place.TextOrNull("reason") is { } reason)
        {
            throw new FormatException(reason.OneLine());
        }

        Instant[] times = [.. place.Field("hourly").ItemsOf("time").Select(time => TimeOf(time, place))];
        double?[][] members = [.. MemberNames(place).Select(name => AmountsOf(name, place))];
        if (members.Any(amounts => amounts.Length != times.Length))
        {
            throw new FormatException("it does not give one amount for each time");
        }

        var periods = new RainPeriods(now);
        foreach ((int index, Instant end) in times.Index())
        {
            periods.Add(end - Hour, end, [.. members.Select(amounts => amounts[index])]);
        }

        return periods.ToForecast(issued: now);
    }

    private static JsonElement TheOnlyPlace(JsonElement places) =>
        places.AsList() is [var only] ? only : throw new FormatException("it is not for one place");

    private static IEnumerable<string> MemberNames(JsonElement place) =>
        place
            .Field("hourly")
            .EnumerateObject()
            .Select(column => column.Name)
            .Where(name => name.StartsWith($"{Precipitation}_member", StringComparison.Ordinal))
            .Prepend(Precipitation);

    private static double?[] AmountsOf(string member, JsonElement place)
    {
        JsonElement[] amounts = place.Field("hourly").ItemsOf(member);
        double size = ReplyUnits.MillimetresPer(place.Field("hourly_units").TextOf(member));
        return [.. amounts.Select(amount => amount.AsNumberOrNull() * size)];
    }

    /// <summary>Seconds since 1970 are in UTC. A time in text is at the reply's one offset.</summary>
    private static Instant TimeOf(JsonElement time, JsonElement place)
    {
        if (time.ValueKind == JsonValueKind.Number)
        {
            return Instant.FromUnixTimeSeconds(time.GetInt64());
        }

        var offset = Offset.FromSeconds(place.Field("utc_offset_seconds").GetInt32());
        return Timestamp.Parse(time.ToString()).In(DateTimeZone.ForOffset(offset));
    }
}
