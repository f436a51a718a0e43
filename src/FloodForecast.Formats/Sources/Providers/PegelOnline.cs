using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>PEGELONLINE, the gauges of Germany's federal waterways.</summary>
internal sealed class PegelOnline : StationProvider
{
    private static readonly Dictionary<string, Measure> MeasuresByName = new()
    {
        ["W"] = Measure.Stage,
        ["Q"] = Measure.Discharge,
    };

    /// <summary>The fields by which a user may name a station.</summary>
    private static readonly string[] NameFields = ["uuid", "number", "shortname", "longname"];

    /// <summary>Statistics of high water and marks for shipping. None is a warning level.</summary>
    private static readonly string[] HighMarks = ["M_I", "M_II", "HSW", "MHW", "HHW"];

    public override string Key => "pegelonline";

    public override string Name => "PEGELONLINE";

    public override string Credit =>
        "Raw, unchecked data from PEGELONLINE, Wasserstraßen- und Schifffahrtsverwaltung des Bundes (DL-DE 2.0).";

    public override string Url => "https://www.pegelonline.wsv.de/webservices/rest-api/v2";

    public override string ExampleId => "KÖLN";

    public override Duration? Keeps => Duration.FromDays(31);

    public override string CheckedId(string written) =>
        written.Contains(',', StringComparison.Ordinal)
            ? throw new FormatException($"{written.Quoted()} has a comma. Give one station's name, number or UUID")
            : written;

    public override async Task<StationDescription> DescribeAsync(
        IWebService web,
        Station station,
        CancellationToken stop
    )
    {
        JsonElement about = await FindAsync(web, station, stop);
        JsonElement[] all = about.ItemsOrNone("timeseries");
        IEnumerable<JsonElement> used = all.Where(series => MeasuresByName.ContainsKey(series.TextOf("shortname")));
        JsonElement stage = all.FirstOrDefault(series => series.TextOf("shortname") == "W");
        return new StationDescription(NameOf(about), [.. used.Select(series => SeriesOf(station, about, series))])
        {
            Position = about.PositionOrNull("latitude", "longitude"),
            Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"],
            Marks = [.. MarksOf(stage).OrderBy(mark => mark.Stage)],
            Notes = ["PEGELONLINE keeps 31 days of readings. It offers older ones as files on its web site."],
        };
    }

    public override async Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop)
    {
        Instant from = Instant.Max(query.From, web.Now - Keeps!.Value);
        if (from > query.Until)
        {
            return;
        }

        StationSeries series = query.Only;
        await RequireSameUnitAsync(web, series, stop);
        var request = new SourceRequest(
            $"stations/{series.Id}/measurements.json",
            ("start", from.WithZeroOffset()),
            ("end", query.Until.WithZeroOffset())
        );
        SourceReply reply = await web.GetAsync(request, stop);
        foreach (JsonElement row in reply.Json.AsList())
        {
            query.Add(series, row.Field("timestamp").AsTimeWithOffset(), row.NumberOrNull("value"), series.Unit!);
        }
    }

    /// <summary>Readings come with no unit, so a change of it would be misread by a factor of a hundred.</summary>
    private static async Task RequireSameUnitAsync(IWebService web, StationSeries series, CancellationToken stop)
    {
        JsonElement about = await FindAsync(web, series.Station, stop);
        string name = MeasuresByName.First(pair => pair.Value == series.Measure).Key;
        IEnumerable<JsonElement> same = about.ItemsOrNone("timeseries").Where(one => one.TextOf("shortname") == name);
        if (same.Select(one => one.TextOf("unit")).FirstOrDefault() is { } unit && unit != series.Unit)
        {
            throw SourceException.OfStation(
                $"its unit has changed from {series.Unit!.Quoted()} to {unit.Quoted()}, and so perhaps its zero. "
                    + "Check the gauge's levels and model, and then reload"
            );
        }
    }

    /// <summary>The list is asked, since two stations may share a name and a name may hold a slash.</summary>
    private static async Task<JsonElement> FindAsync(IWebService web, Station station, CancellationToken stop)
    {
        var request = new SourceRequest(
            "stations.json",
            ("ids", station.Id),
            ("includeTimeseries", "true"),
            ("includeCharacteristicValues", "true")
        );
        SourceReply reply = await web.GetAsync(request, stop);
        JsonElement[] named = [.. reply.Json.AsList().Where(about => IsNamed(about, station.Id))];
        if (named.Length > 1)
        {
            string choices = Suggestion.List(named.Select(about => $"{about.TextOf("number")} for {NameOf(about)}"));
            throw SourceException.OfStation($"{station} names several stations. Give a number: {choices}");
        }

        return named.Length == 1 ? named[0] : throw SourceException.Unknown(station);
    }

    private static bool IsNamed(JsonElement about, string id) =>
        NameFields.Any(field => id.Equals(about.TextOrNull(field), StringComparison.OrdinalIgnoreCase));

    private static string NameOf(JsonElement about)
    {
        string name = about.TextOrNull("longname") ?? about.TextOf("shortname");
        return about.FieldOrNull("water")?.TextOrNull("longname") is { } water ? $"{name} ({water})" : name;
    }

    /// <summary>Its unit is stated only here, and is not always centimetres.</summary>
    private static StationSeries SeriesOf(Station station, JsonElement about, JsonElement series)
    {
        string name = series.TextOf("shortname");
        return new StationSeries(station, MeasuresByName[name], $"{Uri.EscapeDataString(about.TextOf("uuid"))}/{name}")
        {
            Unit = series.TextOf("unit"),
            Label = series.TextOrNull("equidistance") is { } minutes ? $"every {minutes} minutes" : null,
        };
    }

    private static IEnumerable<Level> MarksOf(JsonElement stage)
    {
        foreach (JsonElement mark in stage.ItemsOrNone("characteristicValues"))
        {
            string name = mark.TextOf("shortname");
            string unit = stage.TextOf("unit");
            bool isOnSameZero = mark.TextOrNull("unit") == unit;
            if (HighMarks.Contains(name) && isOnSameZero && mark.NumberOrNull("value") is { } height)
            {
                yield return new Level(name, ReplyUnits.Metres(height, unit));
            }
        }
    }
}
