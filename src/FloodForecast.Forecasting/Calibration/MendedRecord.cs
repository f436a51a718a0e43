using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Records;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>A request's records with their faults taken out: false zeros, flat runs, spikes and moved datums.</summary>
internal sealed class MendedRecord
{
    private readonly Dictionary<string, DatumJump[]> _jumps = [];
    private readonly List<string> _findings = [];

    /// <param name="report">Is told what is left of each gauge's record.</param>
    public MendedRecord(CalibrationRequest request, Action<string> report)
    {
        GaugeRecord[] records = [.. request.Records.Select(record => WithoutBadReadings(record, report))];
        foreach (RainRecord rain in request.Rain.Where(rain => rain.Readings.Length > 0))
        {
            report(Describe(rain));
        }

        DatumJump[][] jumps = DatumJumps.FindAll([.. records.Select(Heights)]);
        Request = request with { Records = [.. records.Zip(jumps, WithoutJumps)] };
    }

    /// <summary>Each gauge reads in it as if it had always had its latest zero.</summary>
    public CalibrationRequest Request { get; }

    /// <summary>A sentence for each jump of a datum.</summary>
    public IReadOnlyList<string> Findings => _findings;

    /// <summary>Makes a reach that was fitted to the mended record suit the record as it was measured.</summary>
    public Reach WithDatums(Reach reach)
    {
        Reach dated = reach with
        {
            Upstream = [.. reach.Upstream.Select(WithDatum)],
            Below = [.. reach.Below.Select(WithDatum)],
            Downstream = WithDatum(reach.Downstream),
        };
        var limits = dated.Gauges.ToDictionary(gauge => gauge.Id, gauge => LimitsOf(dated, gauge));
        return dated with { Model = dated.Model! with { Limits = limits } };
    }

    private static GaugeRecord WithoutBadReadings(GaugeRecord record, Action<string> report)
    {
        Reading[] nonZero = DeadReadings.WithoutZeros(record.Stages);

        // A dam may hold one release for weeks, and the limits that are fitted must allow for that.
        Reading[] moving = record.Gauge.HasDischargeAlone ? nonZero : DeadReadings.WithoutFlatRuns(nonZero);
        Reading[] kept = Spikes.Remove(moving);
        if (kept.Length == 0)
        {
            return record with { Stages = kept };
        }

        (int Count, string Name)[] faults =
        [
            (moving.Length - kept.Length, "spikes"),
            (record.Stages.Length - nonZero.Length, "zeros that stand for no reading"),
            (nonZero.Length - moving.Length, "readings at which it was stuck"),
        ];
        report($"{record.Gauge.Id}: {kept.Length} readings {PeriodOf(kept)}{LeavingOut(faults)}.");
        return record with { Stages = kept };
    }

    /// <summary>Rain is screened as it is used, so this only tells. Its total shows a wrong unit.</summary>
    private static string Describe(RainRecord rain)
    {
        RainVerdict[] verdicts = RainFilter.Screen(rain.Readings);
        int good = verdicts.Count(verdict => verdict.Flag == ReadingFlag.Ok);
        int stuck = verdicts.Count(verdict => verdict.Flag == ReadingFlag.Stuck);
        string leftOut = LeavingOut([
            (verdicts.Length - good - stuck, "that cannot be rain"),
            (stuck, "readings at which it was stuck"),
        ]);
        string total = rain.Gauge.Units.Rain(RainFilter.Intervals(rain.Readings).Sum(one => one.Millimetres));
        return $"{rain.Gauge.Id}: {good} readings {PeriodOf(rain.Readings)}, with {total} of rain{leftOut}.";
    }

    private static string PeriodOf(Reading[] readings) => $"from {readings[0].Time.Iso()} to {readings[^1].Time.Iso()}";

    private static string LeavingOut((int Count, string Name)[] faults)
    {
        string[] found = [.. faults.Where(fault => fault.Count > 0).Select(fault => $"{fault.Count} {fault.Name}")];
        return found.Length > 0 ? $", leaving out {string.Join(" and ", found)}" : "";
    }

    /// <summary>The moves of its zero that the configuration knows of are no jumps.</summary>
    private static Reading[] Heights(GaugeRecord record) =>
        Array.ConvertAll(record.Stages, stage =>
            stage with
            {
                Value = stage.Value + record.Gauge.Datum.At(stage.Time),
            }
        );

    /// <summary>The limits were fitted to heights, and each reading is tested on the zero of its own day.</summary>
    private static GaugeLimits LimitsOnEveryZero(Reach reach, Gauge gauge)
    {
        GaugeLimits limits = reach.Model!.Limits[gauge.Id];
        double[] zeros = [.. gauge.Datum.Periods.Select(period => reach.HeightOfZero(gauge, period.From))];
        return limits with
        {
            Lowest = limits.Lowest - Math.Ceiling(zeros.Max()),
            Highest = limits.Highest - Math.Floor(zeros.Min()),
        };
    }

    private static string Describe(Gauge gauge, DatumJump jump) =>
        $"The datum of {gauge.Id} jumps: from {jump.From.Iso()} it reads {gauge.Units.Height(Math.Abs(jump.Metres))} "
        + $"{(jump.Metres > 0 ? "higher" : "lower")}. The fit allows for that, and so does its 'datum' in the "
        + "configuration. Check that its levels and any rating are for the new zero.";

    private GaugeLimits LimitsOf(Reach reach, Gauge gauge)
    {
        GaugeLimits limits = LimitsOnEveryZero(reach, gauge);
        Reading[] stages = Request.Records.First(record => record.Gauge.Id == gauge.Id).Stages;
        return gauge.HasDischargeAlone ? DischargeRangeFit.From(limits, stages) : limits;
    }

    private GaugeRecord WithoutJumps(GaugeRecord record, DatumJump[] jumps)
    {
        // A discharge has no zero to move, and a lasting step in it is a dam's.
        if (jumps.Length == 0 || record.Gauge.HasDischargeAlone)
        {
            return record;
        }

        _jumps[record.Gauge.Id] = jumps;
        _findings.AddRange(jumps.Select(jump => Describe(record.Gauge, jump)));
        return record with { Stages = DatumJumps.Remove(record.Stages, jumps) };
    }

    private Gauge WithDatum(Gauge gauge) =>
        _jumps.TryGetValue(gauge.Id, out DatumJump[]? jumps)
            ? gauge with
            {
                Datum = DatumJumps.AddTo(gauge.Datum, jumps),
            }
            : gauge;
}
