using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Connections;

namespace FloodForecast.Service.Intake.Influx;

/// <summary>
/// Reads back the good readings that a daemon wrote to InfluxDB, in InfluxQL, which all versions answer.
/// </summary>
internal static class InfluxHistory
{
    private const string Query =
        "SELECT stage_m, rejected_m, rain_mm, discharge_m3s, usable FROM reading, rain GROUP BY gauge";

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    /// <summary>Each gauge's stages, discharges or rain, as a series named by the gauge's id.</summary>
    /// <exception cref="ServiceException">The server is away, refused, or gave less than a whole answer.</exception>
    /// <exception cref="InputException">It has no readings, or could not run the query.</exception>
    public static Table Read(InfluxSettings influx)
    {
        List<(Source Source, Reading Reading)> readings;
        try
        {
            readings = Download(influx);
        }
        catch (Exception failure) when (IsFaultOfServer(failure))
        {
            throw CannotRead(influx, failure.Cause());
        }

        if (readings.Count == 0)
        {
            throw new InputException($"InfluxDB at {influx.Url} holds no readings in {influx.Bucket.Quoted()}.");
        }

        return new Table("InfluxDB", [.. readings.GroupBy(one => one.Source, one => one.Reading).Select(ToSeries)]);
    }

    private static bool IsFaultOfServer(Exception failure) =>
        failure
            is HttpRequestException
                or JsonException
                or InvalidOperationException
                or TaskCanceledException
                or ArgumentOutOfRangeException
                or FormatException;

    private static ServiceException CannotRead(InfluxSettings influx, string cause) =>
        new($"cannot read from InfluxDB at {influx.Url}: {cause}.");

    private static Series ToSeries(IGrouping<Source, Reading> readings) =>
        new(readings.Key.Gauge, "influxdb", [.. readings.OrderBy(one => one.Time)]) { Unit = readings.Key.Unit };

    private static List<(Source Source, Reading Reading)> Download(InfluxSettings influx)
    {
        using var http = new HttpClient(new OutgoingHttp(influx.Tls)) { Timeout = LongestWait };
        using HttpRequestMessage request = InfluxRequests.Select(influx, Query);
        using HttpResponseMessage response = http.Send(request);
        using var body = new StreamReader(response.Content.ReadAsStream());
        if (response.StatusCode != HttpStatusCode.OK)
        {
            throw CannotRead(influx, InfluxAnswer.Of(response.StatusCode, body.ReadToEnd(), influx).Description);
        }

        return ReadChunks(body, influx);
    }

    /// <summary>Each line is a JSON document, which says whether more is to follow.</summary>
    private static List<(Source Source, Reading Reading)> ReadChunks(StreamReader body, InfluxSettings influx)
    {
        List<(Source Source, Reading Reading)> readings = [];
        bool isWhole = false;
        while (body.ReadLine() is { } chunk)
        {
            if (!string.IsNullOrWhiteSpace(chunk))
            {
                JsonNode? result = ResultIn(chunk, influx);
                JsonNode[] series = [.. result?["series"]?.AsArray().OfType<JsonNode>() ?? []];
                readings.AddRange(series.SelectMany(ReadingsIn));
                isWhole = !IsPartial(result) && !IsPartial(series.LastOrDefault());
            }
        }

        return isWhole ? readings : throw CannotRead(influx, "its answer ended before the last reading");
    }

    private static bool IsPartial(JsonNode? part) => (bool?)part?["partial"] == true;

    /// <summary>A query that fails is answered with status 200 too, and may fail after some rows.</summary>
    private static JsonNode? ResultIn(string chunk, InfluxSettings influx)
    {
        InfluxAnswer answer = InfluxAnswer.Of(HttpStatusCode.OK, chunk, influx);
        if (answer.Error.Length > 0)
        {
            throw new InputException($"InfluxDB at {influx.Url} says: {answer.Error.TrimEnd('.')}.");
        }

        return answer.HasResults
            ? JsonNode.Parse(chunk)?["results"]?.AsArray().FirstOrDefault()
            : throw CannotRead(influx, answer.Description);
    }

    private static IEnumerable<(Source Source, Reading Reading)> ReadingsIn(JsonNode series)
    {
        string gauge = $"{series["tags"]?["gauge"]}";
        string?[] columns = [.. series["columns"]?.AsArray().Select(name => (string?)name) ?? []];
        foreach (JsonNode? row in series["values"]?.AsArray() ?? [])
        {
            double? Field(string name) =>
                Array.IndexOf(columns, name) is >= 0 and int index ? (double?)row?[index] : null;

            double? stage = GoodStage(Field("stage_m"), Field("rejected_m"), Field("usable"));
            double? rain = Field("usable") == 1 ? Field("rain_mm") : null;
            double? dischargeAlone = Field("usable") == 1 && stage is null ? Field("discharge_m3s") : null;
            if ((stage ?? rain ?? dischargeAlone) is { } value && Field("time") is { } milliseconds)
            {
                var reading = Reading.Rounded(Instant.FromUnixTimeMilliseconds((long)milliseconds), value);
                string riverUnit = stage is null ? "m3/s" : "m";
                yield return rain is null
                    ? (new Source(gauge, riverUnit), reading)
                    : (new Source(gauge, "mm"), reading with { Form = RainForm.Amount });
            }
        }
    }

    /// <summary>
    /// A point without <c>usable</c> is an earlier release's, which rejected a stage by repeating it.
    /// </summary>
    private static double? GoodStage(double? stage, double? rejected, double? usable)
    {
        bool isRejected = usable is null ? rejected == stage : usable == 0;
        return isRejected ? null : stage;
    }

    private readonly record struct Source(string Gauge, string Unit);
}
