using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>The reach of each <see cref="Setup"/>, and what reloads make of it.</summary>
internal static class Reaches
{
    private const double WarningStage = 3.5;
    private const double DangerStage = 4.5;

    /// <summary>The record for calibration has a flood this often, and none as high as a world's highest.</summary>
    private const double HoursPerPastFlood = 40;
    private const int PastFloods = 12;

    private static readonly Duration Step = Duration.FromHours(1);
    private static readonly Duration Horizon = Duration.FromHours(4);
    private static readonly Gauge Upper = new("upper");
    private static readonly Gauge Town = new("town") { Levels = LevelsMovedBy(0) };

    private static readonly Reach Surveyed = new("upper-town", [Upper], Town, Step, Horizon)
    {
        Channel = new ChannelReach(
            new Channel(CrossSection.Rectangular(50), slope: 0.0005, manning: 0.035),
            Length: 20_000,
            SubReaches: 3
        ),
    };

    private static readonly Lazy<Reach> Adaptive = new(() => Calibrated(ErrorModelKind.Adaptive));
    private static readonly Lazy<Reach> Kalman = new(() => Calibrated(ErrorModelKind.Kalman));
    private static readonly Lazy<Reach> UpperAndRain = new(() => RainFed(hasUpper: true));
    private static readonly Lazy<Reach> Headwater = new(() => RainFed(hasUpper: false));

    public static Reach Of(Setup setup) =>
        setup switch
        {
            Setup.Surveyed => Surveyed,
            Setup.SurveyedWithLateralInflow => Surveyed with { EstimatesLateralInflow = true },
            Setup.Adaptive => Adaptive.Value,
            Setup.UpperAndRain => UpperAndRain.Value,
            Setup.Headwater => Headwater.Value,
            _ => Kalman.Value,
        };

    public static Reach WithLevelsMovedBy(this Reach reach, double metres) =>
        reach with
        {
            Downstream = reach.Downstream with { Levels = LevelsMovedBy(metres) },
        };

    /// <summary>The town keeps its name and its topic.</summary>
    public static Reach WithTownRenamed(this Reach reach)
    {
        string old = reach.Downstream.Id;
        string id = $"new-{old}";
        ReachModel? model = reach.Model is null
            ? null
            : reach.Model with
            {
                Downstream = id,
                Limits = reach.Model.Limits.ToDictionary(one => one.Key == old ? id : one.Key, one => one.Value),
            };
        return reach with { Downstream = reach.Downstream with { Id = id }, Model = model };
    }

    private static Dated<IReadOnlyList<Level>> LevelsMovedBy(double metres) =>
        new(always: [new Level("warning", WarningStage + metres), new Level("danger", DangerStage + metres)]);

    private static Reach Calibrated(ErrorModelKind errorModel)
    {
        var past = new TrueRiver([.. Enumerable.Range(0, PastFloods).Select(PastFlood)]);
        var request = new CalibrationRequest(Surveyed.Id, [RecordOf(past, Site.Upper), RecordOf(past, Site.Town)])
        {
            Step = Step,
            Horizon = Horizon,
            ErrorModel = errorModel,
        };
        return new Calibrator(request, _ => { }).Run().Reach;
    }

    /// <summary>With an upper gauge, rain brings two floods in three.</summary>
    private static Reach RainFed(bool hasUpper)
    {
        Wave FloodOf(int index) => PastFlood(index) with { From = hasUpper && index % 3 == 0 ? Site.Upper : Site.Town };

        var past = new TrueRiver([.. Enumerable.Range(0, PastFloods).Select(FloodOf)]);
        GaugeRecord town = RecordOf(past, Site.Town);
        var request = new CalibrationRequest(Surveyed.Id, hasUpper ? [RecordOf(past, Site.Upper), town] : [town])
        {
            Rain = [new RainRecord(Gauge.OfRain("hill"), Past(hours => past.RainBetween(hours - World.Tick, hours)))],
        };
        var fit = new ModelFit(request, [.. request.Records.Select(record => record.Stages)], Step, report: _ => { });
        return fit.WithErrorModelsTaught(Horizon) with { ErrorModel = ErrorModelKind.Adaptive };
    }

    private static GaugeRecord RecordOf(TrueRiver past, Site site) =>
        new(site == Site.Upper ? Upper : Town, Past(hours => Station.Measure(past.At(site, hours), hours)));

    private static Reading[] Past(Func<double, double> value) =>
        InventedRiver.Sampled(value, PastFloods * HoursPerPastFlood, World.Tick);

    /// <summary>From 1 m to 4 m high, over 4 to 8 hours, with a smaller local one now and then.</summary>
    private static Wave PastFlood(int index)
    {
        double start = (index * HoursPerPastFlood) + 6;
        bool isLocal = index % 6 == 2;
        return isLocal
            ? new Wave(start, 5, 1, Site.Town)
            : new Wave(start, 4 + (index % 5), 1 + (index % 4), Site.Upper);
    }
}
