using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Reports;

/// <summary>Describes a gauge or a reach in one line, so that a user can see it was understood as they meant.</summary>
internal static class Descriptions
{
    /// <summary>The rate of rise that the advice on methods is given for, m/h.</summary>
    private const double AdvisedRise = 0.5;

    private const int TravelTimeRoundingMinutes = 5;

    /// <param name="now">Chooses the datum and the levels, which may change with time.</param>
    public static string Of(Gauge gauge, Instant now) =>
        Sentence(
            $"gauge {IdAndName(gauge)}: {Origin(gauge)}",
            Device(gauge),
            Position(gauge),
            Zero(gauge, now),
            Rating(gauge),
            DischargeMethod(gauge),
            Levels(gauge, now),
            RainForecasts(gauge),
            gauge.Backup is null ? null : $"backed up by {gauge.Backup.Id}"
        );

    /// <summary>The limits of a gauge's quality tests, written as the configuration would take them.</summary>
    public static string Of(Gauge gauge, GaugeLimits limits) =>
        gauge.HasDischargeAlone
            ? LimitsOfDischarge(gauge, limits)
            : $"gauge {gauge.Id} is tested with  limits: {{ lowest: {limits.Lowest}m, highest: {limits.Highest}m, "
                + $"jump: {limits.Jump}m, rate: {limits.Rate}m/h, stuck_after: {limits.StuckHours}h }}";

    public static string Of(Reach reach)
    {
        bool isRouted = reach.Upstream.Count > 0;
        string errorModel = $"error model {reach.ErrorModel.Name}";
        bool hasRating = reach.DischargeAt(Instant.MaxValue, 0) is not null;
        return Sentence(
            $"reach {reach.Id}: {Course(reach)}",
            reach.Rain.Count == 0 ? null : $"rain from {Listed(reach.Rain)}",
            reach.Below.Count == 0 ? null : $"backwater from {Listed(reach.Below)}",
            isRouted ? $"{reach.Method.Name} with {errorModel}" : errorModel,
            $"every {reach.Step.Brief()} to {reach.Horizon.Brief()} ahead",
            isRouted ? TravelTime(reach) : null,
            RainResponse(reach),
            reach.Model?.Tide is null ? null : "it has a tide",
            reach.Model is null ? "not calibrated" : $"calibrated up to {reach.Model.Until.Iso()}",
            Advice(reach),
            Feeders(reach),
            hasRating ? null : "stage only, with no rating for discharge"
        );
    }

    /// <summary>The jump and the rate that calibration finds grow with the flow, so no one figure gives them.</summary>
    private static string LimitsOfDischarge(Gauge gauge, GaugeLimits limits)
    {
        string Written(double? stage) => $"{EquivalentStage.Reported(stage ?? 0):0.###}m3/s";
        return $"gauge {gauge.Id} is tested with  limits: {{ lowest: {Written(limits.Lowest)}, "
            + $"highest: {Written(limits.Highest)}, stuck_after: {limits.StuckHours}h }}";
    }

    /// <summary>Joins the clauses that have something to say.</summary>
    private static string Sentence(params string?[] clauses) =>
        string.Join("; ", clauses.Where(clause => !string.IsNullOrEmpty(clause))) + ".";

    private static string? RainResponse(Reach reach) =>
        reach.Model?.Runoff is { } runoff
            ? $"it crests about {Duration.FromHours(runoff.ResponseHours).Brief()} after a burst of rain"
            : null;

    private static string Course(Reach reach) =>
        reach.Upstream.Count == 0
            ? $"{reach.Downstream.Id}, with no gauge upstream"
            : $"{Listed(reach.Upstream)} to {reach.Downstream.Id}";

    private static string Listed(IReadOnlyList<Gauge> gauges)
    {
        string[] ids = [.. gauges.Select(gauge => gauge.Id)];
        return ids.Length == 1 ? ids[0] : $"{string.Join(", ", ids[..^1])} and {ids[^1]}";
    }

    private static string IdAndName(Gauge gauge) =>
        gauge.Name == gauge.Id ? gauge.Id : $"{gauge.Id} ({gauge.Name.OneLine()})";

    private static string Quantity(Gauge gauge)
    {
        if (gauge.IsRain)
        {
            string unit = gauge.Sensor.RainForm == RainForm.Intensity ? "mm/h" : "mm";
            double size = gauge.Sensor.MillimetresPerUnit * gauge.Sensor.Scale;
            return $"rain as {gauge.Sensor.RainForm.Name()}, where 1 is {size:0.####} {unit},";
        }

        if (gauge.HasDischargeAlone)
        {
            return $"discharge alone, in {Units.NameOfDischarge(gauge.Sensor.DischargePerUnit ?? 1)},";
        }

        return gauge.Sensor.DischargePerUnit is null ? Units.NameOfLength(gauge.MetresPerUnit) : "discharge";
    }

    private static string? Device(Gauge gauge)
    {
        Sensor sensor = gauge.Sensor;
        if (
            sensor == Sensor.Plain
            || sensor.IsPlainDischarge
            || (sensor.Format == Sensor.PlainRain.Format && sensor.Device is null)
        )
        {
            return null;
        }

        string device = $"{sensor.Format.Name} from device {(sensor.Device ?? gauge.Id).Quoted()}";
        return sensor.Height is null ? device : $"{device}, measured down from {sensor.Height} m";
    }

    private static string Origin(Gauge gauge) =>
        gauge.Feed is { } feed
            ? $"{gauge.Measures.ToString().ToLowerInvariant()} from {feed.Name} every {feed.Interval.Brief()}"
            : $"{Quantity(gauge)} on topic {gauge.Topic}";

    private static string? RainForecasts(Gauge gauge)
    {
        if (gauge.ForecastFeed is not { } feed)
        {
            return null;
        }

        string?[] ways =
        [
            gauge.ScheduleTopic is null ? null : $"on topic {gauge.ScheduleTopic}",
            feed.File is null ? null : $"from the file {feed.File}",
            feed.Source is null ? null : $"from {feed.Source}",
            "by HTTP",
        ];
        return $"rain forecasts {string.Join(" or ", ways.OfType<string>())}, stale after {feed.StaleAfter.Brief()}";
    }

    private static string? Position(Gauge gauge) =>
        gauge.Position is (double latitude, double longitude) ? $"at {latitude}, {longitude}" : null;

    private static string? Zero(Gauge gauge, Instant now)
    {
        double aboveBed = gauge.Datum.At(now) - gauge.Bed;
        return aboveBed == 0 ? null : $"its zero is {aboveBed:0.###} m above the bed";
    }

    private static string? Rating(Gauge gauge)
    {
        if (gauge.Reservoir is not null)
        {
            return "a pool";
        }

        return gauge.Rating is null ? null : "rated";
    }

    private static string? DischargeMethod(Gauge gauge)
    {
        DischargeModel? model = gauge.Discharge;
        return model is null ? null : $"discharge by {model.Method.Name}, smoothed over {model.Smoothing.Brief()}";
    }

    private static string Levels(Gauge gauge, Instant now)
    {
        DisplayUnits units = gauge.Units;
        string Describe(Level level) => $"{level.Name.OneLine()} at {units.Of(level.Stage):0.###} {units.Symbol}";
        return string.Join(", ", gauge.Levels.At(now).Select(Describe));
    }

    private static string TravelTime(Reach reach)
    {
        double multiples = Math.Max(1, Math.Round(reach.TravelTime.TotalMinutes / TravelTimeRoundingMinutes));
        Duration rounded = Duration.FromMinutes(multiples * TravelTimeRoundingMinutes);
        string clause = $"a flood takes about {rounded.Brief()}";
        if (reach.Model is not null)
        {
            return clause;
        }

        return $"{clause} at {reach.Downstream.Units.Flow(reach.Channel?.Reference ?? 0)}";
    }

    /// <summary>Which routing methods suit the reach. Null unless it is described as a river channel.</summary>
    private static string? Advice(Reach reach)
    {
        if (reach.Channel is null || reach.Channel.Reservoir is not null)
        {
            return null;
        }

        string rise = reach.Downstream.Units.Height(AdvisedRise);
        return $"in a rise of {rise} an hour, {MethodAdvice.For(reach.Channel).Text}";
    }

    private static string? Feeders(Reach reach)
    {
        if (reach.Feeders.Count == 0)
        {
            return null;
        }

        return $"fed by the forecast of {string.Join(" and ", reach.Feeders.Values.Select(feeder => feeder.Id))}";
    }
}
