using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Judges a staff reading as it is typed, since nothing doubts it afterwards. It only ever asks: the reading that
/// matters most is a record, from a gauge whose sensor is wrecked.
/// </summary>
internal sealed class StaffCheck
{
    /// <summary>Any river may move this far in a quarter of an hour, whatever its record suggests, m.</summary>
    private const double LeastJump = 0.5;

    /// <summary>The leeway grows with the age of what is known, up to the height of a great flood, m.</summary>
    private const double MostLeeway = 5;

    /// <summary>A reading this far beyond the leeway is questioned even if it would change no alert, m.</summary>
    private const double WildMargin = 1.5;

    private static readonly Duration JumpTime = Duration.FromMinutes(15);

    /// <summary>What undoes a slipped decimal point, or centimetres or millimetres typed as metres.</summary>
    private static readonly double[] DecimalSlips = [0.1, 10, 0.01, 100, 0.001];

    /// <summary>What undoes feet typed as metres, and metres as feet.</summary>
    private static readonly double[] UnitSlips = [DisplayUnits.Feet.MetresEach, 1 / DisplayUnits.Feet.MetresEach];

    /// <summary>The same for cubic feet and cubic metres a second.</summary>
    private static readonly double[] FlowUnitSlips = [DisplayUnits.Feet.FlowEach, 1 / DisplayUnits.Feet.FlowEach];

    private readonly DisplayUnits _units;
    private readonly GaugeLimits _limits;
    private readonly double _stage;
    private readonly double[] _levels;
    private readonly Expectation? _expected;

    private StaffCheck(Gauge gauge, GaugeLimits limits, Reading typed, Reading[] trusted, Forecast? forecast)
    {
        _units = gauge.Units;
        _limits = limits;
        _stage = typed.Value;
        _levels = [.. gauge.Levels.At(typed.Time).Select(level => level.Stage)];
        _expected = FromRiver(typed.Time, trusted, forecast) ?? FromLevels();
    }

    /// <summary>Null if the reading is plausible.</summary>
    /// <param name="trusted">The gauge's believed readings nearest to its time.</param>
    /// <param name="forecast">The gauge's latest forecast, if it has one.</param>
    public static StaffQuestion? Question(
        Gauge gauge,
        GaugeLimits limits,
        Reading typed,
        Reading[] trusted,
        Forecast? forecast
    )
    {
        var check = new StaffCheck(gauge, limits, typed, trusted, forecast);
        string? objection = check.ObjectionOfRiver() ?? check.ObjectionOfLimits();
        if (objection is null)
        {
            return null;
        }

        double[] unitSlips = gauge.HasDischargeAlone ? FlowUnitSlips : UnitSlips;
        return new StaffQuestion(objection, check.Mended(DecimalSlips) ?? check.Mended(unitSlips));
    }

    /// <summary>The edges of the forecast's band at a time. There are none if it does not cover that time.</summary>
    private static double[] BandAt(Instant time, Forecast? forecast)
    {
        if (forecast is null || time < forecast.Issued)
        {
            return [];
        }

        IEnumerable<ForecastPoint> next = forecast.Points.Where(point => point.Time >= time).Take(1);
        return [.. next.SelectMany(point => new[] { point.Low, point.High })];
    }

    private Expectation? FromRiver(Instant time, Reading[] trusted, Forecast? forecast)
    {
        double[] stages = [.. trusted.Select(reading => reading.Value), .. BandAt(time, forecast)];
        if (stages.Length == 0)
        {
            return null;
        }

        return new Expectation(stages.Min(), stages.Max(), LeewayAt(time, trusted), "what is known of the river");
    }

    private Expectation? FromLevels() =>
        _levels.Length == 0 ? null : new Expectation(_levels.Min(), _levels.Max(), MostLeeway, "the gauge's levels");

    /// <summary>It grows as the square root of the time from the nearest reading, as the limit on jumps does.</summary>
    private double LeewayAt(Instant time, Reading[] trusted)
    {
        if (trusted.Length == 0)
        {
            return MostLeeway;
        }

        double jumpTimes = trusted.Min(reading => Math.Abs((time - reading.Time) / JumpTime));
        double jump = Math.Max(LeastJump, _limits.JumpAbove(trusted.Min(reading => reading.Value)) ?? 0);
        return Math.Min(MostLeeway, jump * Math.Sqrt(Math.Max(1, jumpTimes)));
    }

    private string? ObjectionOfRiver()
    {
        if (_expected is null || _expected.Allows(_stage))
        {
            return null;
        }

        double distance = _expected.DistanceTo(_stage);
        bool isWild = distance > _expected.Leeway + WildMargin;
        if (!isWild && !IsAcrossLevelFrom(_expected) && Mended(DecimalSlips) is null)
        {
            return null;
        }

        string side = _stage > _expected.High ? "above" : "below";
        string range = $"{_units.Number(_expected.Low)} to {_units.Height(_expected.High)}";
        double nearest = _expected.NearestTo(_stage);
        string gap = _units.Change(Math.Min(nearest, _stage), Math.Max(nearest, _stage));
        return $"{_units.Height(_stage)} is {gap} {side} {_expected.Source}, {range}.";
    }

    private string? ObjectionOfLimits()
    {
        if (IsWithinLimits(_stage))
        {
            return null;
        }

        double? limit = _stage > _limits.Highest ? _limits.Highest : _limits.Lowest;
        return $"{_units.Height(_stage)} is outside the gauge's limit of {_units.Height(limit)}.";
    }

    private bool IsWithinLimits(double stage) => !(stage < _limits.Lowest || stage > _limits.Highest);

    /// <summary>Whether believing it would raise an alert, or end one.</summary>
    private bool IsAcrossLevelFrom(Expectation expected)
    {
        double nearest = expected.NearestTo(_stage);
        return _levels.Any(level => (nearest >= level) != (_stage >= level));
    }

    /// <summary>The most plausible stage that undoing one of some slips gives. Null if none is plausible.</summary>
    private double? Mended(double[] slips)
    {
        if (_expected is null || _expected.Allows(_stage))
        {
            return null;
        }

        double[] plausible = [.. slips.Select(Scaled).Where(_expected.Allows).Where(IsWithinLimits)];
        return plausible.Length == 0 ? null : plausible.MinBy(_expected.DistanceTo);
    }

    private double Scaled(double factor) =>
        _units.IsDischarge ? EquivalentStage.Of(_units.Measured(_stage) * factor) : _stage * factor;

    /// <summary>The stages that the river is thought to be among, m.</summary>
    /// <param name="Leeway">How far outside them it may well be, m.</param>
    /// <param name="Source">What they come from, in words.</param>
    private sealed record Expectation(double Low, double High, double Leeway, string Source)
    {
        public double NearestTo(double stage) => Math.Clamp(stage, Low, High);

        public double DistanceTo(double stage) => Math.Abs(stage - NearestTo(stage));

        public bool Allows(double stage) => DistanceTo(stage) <= Leeway;
    }
}
