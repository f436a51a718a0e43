using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>NOAA's National Water Prediction Service, which has the official flood levels of USGS stations.</summary>
internal sealed class Nwps : Provider
{
    public static readonly Nwps Service = new();

    private const int NotFound = 404;
    private const string NoLevels = "The National Weather Service has no flood levels for it.";

    /// <summary>It writes -999 or -9999 for a value that it lacks.</summary>
    private const double NoValue = -999;

    /// <summary>A "stage" that is this far from the river's is a flow in the wrong field, m.</summary>
    private const double FarthestLevel = 60;

    /// <summary>Two stages that are this close, at nearly one time, are on one zero, m.</summary>
    private const double SameZero = 0.15;

    private static readonly Duration NearlyOneTime = Duration.FromMinutes(30);

    private static readonly string[] Categories = ["action", "minor", "moderate", "major"];

    public override string Key => "nwps";

    public override string Name => "the National Weather Service";

    public override string Credit => "Flood levels from NOAA's National Weather Service.";

    public override string Url => "https://api.water.noaa.gov/nwps/v1";

    public override RateLimit Limit(bool hasKey) => new(10, Duration.FromMinutes(5));

    /// <summary>Adds a station's flood levels, or a note of why it has none. A failure here is only a note.</summary>
    /// <param name="usgs">The way to the station's own service.</param>
    public async Task<StationDescription> WithLevelsAsync(
        IWebService usgs,
        Station station,
        StationDescription about,
        CancellationToken stop
    )
    {
        IWebService web = usgs.WayTo(this);
        if (usgs.Settings.HasOwnUrl && !web.Settings.HasOwnUrl)
        {
            string cause = $"'sources.{station.Provider.Key}' has a 'url' and 'sources.{Key}' has none";
            return Noted(about, $"No official flood levels were looked up, since {cause}.");
        }

        try
        {
            SourceReply reply = await web.GetAsync(new SourceRequest($"gauges/{station.Id}"), stop);
            return await AddAsync(reply.Json, usgs, station, about, stop);
        }
        catch (SourceException failure) when (failure.Status == NotFound)
        {
            return Noted(about, NoLevels);
        }
        catch (JsonException)
        {
            return Noted(about, $"Its flood levels could not be had from {Name}: its reply is not JSON.");
        }
        catch (Exception failure) when (failure is SourceException or FormatException)
        {
            return Noted(about, $"Its flood levels could not be had from {Name}: {failure.Message.TrimEnd('.')}.");
        }
    }

    private static StationDescription Noted(StationDescription about, string note) =>
        about with
        {
            Notes = [.. about.Notes, note],
        };

    private static async Task<StationDescription> AddAsync(
        JsonElement gauge,
        IWebService usgs,
        Station station,
        StationDescription about,
        CancellationToken stop
    )
    {
        if (gauge.TextOrNull("usgsId") is { Length: > 0 } number && number != station.Id)
        {
            throw new FormatException("it answered for another station");
        }

        JsonElement flood = gauge.Field("flood");
        JsonElement observed = gauge.FieldOrNull("status")?.FieldOrNull("observed") ?? default;
        Reading? latest = LatestStage(observed);
        Level[] levels = IsFlowFirst(gauge, observed) ? [] : StageLevels(flood, latest);
        if (levels.Length == 0)
        {
            return Noted(about, FlowsNote(flood));
        }

        double? difference = latest is null ? null : await DifferenceAsync(latest.Value, usgs, station, about, stop);
        return difference switch
        {
            null => Noted(
                about with
                {
                    FloodLevels = levels,
                },
                "No reading shows that the National Weather Service's levels are on the station's zero. Check them."
            ),
            >= -SameZero and <= SameZero => about with { FloodLevels = levels },
            _ => Noted(
                about,
                $"The National Weather Service's stage is {Math.Abs(difference.Value):0.00} m from the station's, "
                    + "so its flood levels are on another zero, and were left out."
            ),
        };
    }

    /// <summary>The code of what it observes starts with Q for a flow, and H for a height.</summary>
    private static bool IsFlowFirst(JsonElement gauge, JsonElement observed) =>
        gauge.FieldOrNull("pedts")?.TextOrNull("observed") is ['Q', ..]
        || Units.Discharge.ContainsKey(observed.TextOrNull("primaryUnit") ?? "");

    private static Reading? LatestStage(JsonElement observed)
    {
        string unit = observed.TextOrNull("primaryUnit") ?? "";
        return Units.Length.ContainsKey(unit) && observed.NumberOrNull("primary") is { } stage and > NoValue
            ? new Reading(observed.TimeOf("validTime"), ReplyUnits.Metres(stage, unit))
            : null;
    }

    /// <summary>Zero also stands for a threshold that is not set.</summary>
    private static IEnumerable<(string Name, double Value)> Thresholds(JsonElement flood, string quantity)
    {
        foreach (string name in Categories)
        {
            JsonElement? category = flood.FieldOrNull("categories")?.FieldOrNull(name);
            if (category?.NumberOrNull(quantity) is { } value and > NoValue and not 0)
            {
                yield return (name, value);
            }
        }
    }

    private static Level[] StageLevels(JsonElement flood, Reading? latest)
    {
        Level[] levels =
        [
            .. Thresholds(flood, "stage")
                .Select(one => new Level(one.Name, ReplyUnits.Metres(one.Value, flood.TextOf("stageUnits")))),
        ];
        bool areInOrder = levels.SequenceEqual(levels.OrderBy(level => level.Stage));
        bool areNearRiver = levels.All(level =>
            ReadingScreen.IsPossibleStage(level.Stage)
            && Math.Abs(level.Stage - (latest?.Value ?? levels[0].Stage)) < FarthestLevel
        );
        return areInOrder && areNearRiver ? levels : throw new FormatException("they cannot be right");
    }

    private static string FlowsNote(JsonElement flood)
    {
        string[] flows =
        [
            .. Thresholds(flood, "flow").Select(one => $"{one.Name} {one.Value} {flood.TextOf("flowUnits")}"),
        ];
        return flows.Length == 0
            ? NoLevels
            : $"The National Weather Service's flood levels for it are flows: {string.Join(", ", flows)}.";
    }

    /// <summary>The Weather Service's stage less the station's own. Null if that has none at nearly the time.</summary>
    private static async Task<double?> DifferenceAsync(
        Reading latest,
        IWebService usgs,
        Station station,
        StationDescription about,
        CancellationToken stop
    )
    {
        if (!about.Series.Any(series => series.Measure == Measure.Stage))
        {
            return null;
        }

        var stage = StationSeries.Pick(about.Series, station, Measure.Stage);
        var query = new ReadingsQuery([stage], latest.Time - NearlyOneTime, latest.Time + NearlyOneTime);
        await station.Provider.ReadAsync(usgs, query, stop);
        IEnumerable<double?> differences = query.Found(stage).Readings.Select(own => (double?)latest.Value - own.Value);
        return differences.MinBy(difference => Math.Abs(difference!.Value));
    }
}
