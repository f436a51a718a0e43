using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using NodaTime.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>NOAA's tide gauges (CO-OPS). Every height is above the station's datum, as its flood levels are.</summary>
/// <param name="predicts">Whether it gives the astronomical tide, in place of what was measured.</param>
internal sealed class NoaaTides(bool predicts) : StationProvider
{
    private const int IdLength = 7;
    private const int BadRequest = 400;

    /// <summary>How it says that a span has no measurements, which is no fault.</summary>
    private const string NothingMeasured = "No data was found";

    private static readonly InstantPattern TimePattern = InstantPattern.CreateWithInvariantCulture("uuuuMMdd HH:mm");

    /// <summary>The National Weather Service's levels.</summary>
    private static readonly (string Name, string Field)[] FloodLevelFields =
    [
        ("action", "action"),
        ("minor", "nws_minor"),
        ("moderate", "nws_moderate"),
        ("major", "nws_major"),
    ];

    /// <summary>These are worked out from the range of the tide, and nobody warns by them.</summary>
    private static readonly (string Name, string Field)[] MarkFields =
    [
        ("NOS minor", "nos_minor"),
        ("NOS moderate", "nos_moderate"),
        ("NOS major", "nos_major"),
    ];

    public override string Key => predicts ? "noaa-predictions" : "noaa-tides";

    public override string Name => predicts ? "NOAA's tide predictions" : "NOAA Tides and Currents";

    public override string Credit => "Data from NOAA's Center for Operational Oceanographic Products and Services.";

    public override string? Terms =>
        predicts ? "Predictions are of the astronomical tide. They show no surge and no river flood." : null;

    public override string Url => "https://api.tidesandcurrents.noaa.gov";

    public override string ExampleId => "9447130";

    public override bool Predicts => predicts;

    /// <summary>It refuses more than 31 days at six minutes.</summary>
    public override Duration LongestSpan => Duration.FromDays(30);

    private string Product => predicts ? "predictions" : "water_level";

    public override string? ErrorIn(SourceReply reply) => reply.JsonText("error.message", "errorMsg");

    public override string CheckedId(string written) =>
        written.Length == IdLength && written.All(char.IsAsciiLetterOrDigit)
            ? written.ToUpperInvariant()
            : throw new FormatException($"{written.Quoted()} is not a tide station's id, such as {ExampleId}");

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        var request = new SourceRequest(
            $"mdapi/prod/webapi/stations/{station.Id}.json",
            ("expand", "details,datums,floodlevels")
        );
        SourceReply reply = await web.GetAsync(request, stop);
        if (reply.Json.ItemsOrNone("stations") is not [var about] || about.TextOf("id") != station.Id)
        {
            throw SourceException.Unknown(station);
        }

        var series = new StationSeries(station, Measure.Stage, Product) { Unit = "m", Label = "every 6 minutes" };
        return new StationDescription(about.TextOf("name"), [series])
        {
            Position = about.PositionOrNull("lat", "lng"),
            FloodLevels = predicts ? [] : [.. HeightsOf(about, FloodLevelFields)],
            Marks = [.. HeightsOf(about, MarkFields)],
            Notes = [DatumNote(about)],
        };
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        SourceReply reply;
        try
        {
            reply = await web.GetAsync(RequestFor(query), stop);
        }
        catch (SourceException failure) when (failure.Status == BadRequest && SaysNothingMeasured(failure.Message))
        {
            return;
        }

        // An error may also come as a success.
        if (ErrorIn(reply) is { } error)
        {
            if (SaysNothingMeasured(error))
            {
                return;
            }

            throw SourceException.OfStation($"it answered {error.Quoted()}");
        }

        // Its flags are left unread, since a record surge exceeds the limits that they test.
        foreach (JsonElement row in reply.Json.ItemsOf(predicts ? "predictions" : "data"))
        {
            query.Add(query.Only, row.TimeOf("t"), row.NumberOrNull("v"));
        }
    }

    private static bool SaysNothingMeasured(string error) => error.Contains(NothingMeasured, StringComparison.Ordinal);

    private static IEnumerable<Level> HeightsOf(JsonElement about, (string Name, string Field)[] fields)
    {
        foreach ((string name, string field) in fields)
        {
            if (about.FieldOrNull("floodlevels")?.NumberOrNull(field) is { } height and > 0)
            {
                yield return new Level(name, InMetres(height, about));
            }
        }
    }

    /// <summary>Only the datums name the unit, which is the same for the whole reply.</summary>
    private static double InMetres(double height, JsonElement about) =>
        ReplyUnits.Metres(height, about.FieldOrNull("datums")?.TextOrNull("units") ?? "feet");

    private static string DatumNote(JsonElement about)
    {
        const string Zero = "Its heights are above the station datum (STND)";
        JsonElement[] datums = about.FieldOrNull("datums")?.ItemsOrNone("datums") ?? [];
        JsonElement lowWater = Array.Find(datums, datum => datum.TextOrNull("name") == "MLLW");
        return lowWater.NumberOrNull("value") is { } height
            ? $"{Zero}. MLLW, the zero of tide tables, is at {InMetres(height, about):0.000} m."
            : $"{Zero}.";
    }

    /// <summary>The reply names no zone, unit or datum, so the request fixes all three.</summary>
    private SourceRequest RequestFor(ReadingsQuery query) =>
        new(
            "api/prod/datagetter",
            ("product", Product),
            ("station", query.Only.Station.Id),
            ("begin_date", TimePattern.Format(query.From)),
            ("end_date", TimePattern.Format(query.Until)),
            ("datum", "STND"),
            ("units", "metric"),
            ("time_zone", "gmt"),
            ("format", "json"),
            ("application", "FloodForecast")
        );
}
