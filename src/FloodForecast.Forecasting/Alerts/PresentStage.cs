using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>A gauge's last confirmed reading. It is stored as JSON.</summary>
/// <param name="Stage">In m above the gauge's zero.</param>
/// <param name="RiseEachHour">Over about the last hour, m. Null if the readings do not go back far enough.</param>
internal sealed record PresentStage(Instant Time, double Stage, double? RiseEachHour)
{
    /// <summary>How many readings are fetched as a rule.</summary>
    private const int UsualCount = 12;

    /// <summary>How many equal readings at the end make a flat run, which may be a stuck sensor.</summary>
    private const int ShortestFlatRun = 9;

    /// <summary>The most readings of a flat run that are fetched.</summary>
    private const int LongestFlatRun = 1500;

    /// <summary>No rate of rise is worked out over less time than this.</summary>
    private const double LeastRiseHours = 0.5;

    private static readonly Duration RiseSpan = Duration.FromHours(1);

    /// <summary>The hours over which <see cref="RiseEachHour"/> was measured.</summary>
    public double RiseHours { get; init; } = 1;

    /// <summary>The rise at a gauge with discharge alone, in m³/s an hour.</summary>
    internal double? DischargeRise =>
        RiseEachHour is { } rise ? EquivalentStage.Change(Stage - (rise * RiseHours), Stage) / RiseHours : null;

    /// <summary>The rise in the units of <see cref="AlertPolicy.RiseEachHour"/>.</summary>
    public double? MeasuredRise(AlertPolicy policy) => policy.Discharge is null ? RiseEachHour : DischargeRise;

    /// <summary>
    /// Fetches enough of a gauge's newest readings to judge the last one by: an hour of them, and the start of any
    /// flat run that they end in. They are in order of time.
    /// </summary>
    /// <param name="last">Gives a number of readings up to a time, oldest first.</param>
    /// <param name="lastOtherThan">Gives the time of the last reading whose stage differs from the one given.</param>
    public static Reading[] Recent(Func<int, Instant, Reading[]> last, Func<double, Instant?> lastOtherThan)
    {
        Reading[] recent = last(UsualCount, Instant.MaxValue);
        if (recent.Length < UsualCount)
        {
            return recent;
        }

        if (recent[^1].Form is not null)
        {
            return RecentRain(recent, last);
        }

        if (EndsInFlatRun(recent))
        {
            recent = FlatRunWithItsStart(last, lastOtherThan(recent[^1].Value));
        }

        return WithStartOfZeros(recent.BackTo(recent[^1].Time - RiseSpan, last), last);
    }

    /// <summary>Null until a second reading has confirmed the first, unless a person read it from the staff.</summary>
    /// <param name="passed">The readings that passed every test of quality, in order of time.</param>
    public static PresentStage? Of(Reading[] passed)
    {
        bool isConfirmed = passed.Length >= 2 || (passed.Length == 1 && passed[0].IsManual);
        if (!isConfirmed)
        {
            return null;
        }

        Reading last = passed[^1];

        // Rain is no stage, so no rule that goes by a height or a rise may find one in it.
        return last.Form is null
            ? WithRiseUpTo(last, passed)
            : new PresentStage(last.Time, Stage: 0, RiseEachHour: null);
    }

    /// <summary>
    /// Dry weather and a still counter are flat runs too, but only an amount that repeats can be stuck.
    /// </summary>
    private static Reading[] RecentRain(Reading[] recent, Func<int, Instant, Reading[]> last)
    {
        bool mayBeStuck = recent[^1] is { Value: > 0, Form: RainForm.Amount or RainForm.Intensity };
        return mayBeStuck && EndsInFlatRun(recent) ? last(LongestFlatRun, Instant.MaxValue) : recent;
    }

    private static PresentStage WithRiseUpTo(Reading last, Reading[] passed)
    {
        int start = Math.Max(0, passed.IndexAt(last.Time - RiseSpan));
        double hours = (last.Time - passed[start].Time).TotalHours;
        if (hours < LeastRiseHours)
        {
            return new PresentStage(last.Time, last.Value, RiseEachHour: null);
        }

        // A logger that sends on change is quiet until the river moves, and that quiet must not dilute the rise.
        double overAll = (last.Value - passed[start].Value) / hours;
        double withinSpan = (last.Value - passed[start + 1].Value) / RiseSpan.TotalHours;
        bool followsQuiet = passed[start + 1].Time - passed[start].Time > RiseSpan;
        return followsQuiet && Math.Abs(withinSpan) > Math.Abs(overAll)
            ? new PresentStage(last.Time, last.Value, withinSpan) { RiseHours = RiseSpan.TotalHours }
            : new PresentStage(last.Time, last.Value, overAll) { RiseHours = hours };
    }

    /// <summary>Zeros are known for failed measurements only by the two good readings before them.</summary>
    private static Reading[] WithStartOfZeros(Reading[] recent, Func<int, Instant, Reading[]> last)
    {
        int firstZero = Array.FindIndex(recent, reading => reading.Value == 0);
        if (firstZero is not (0 or 1))
        {
            return recent;
        }

        Reading[] earlier = last(LongestFlatRun, recent[firstZero].Time);
        int firstOfRun = Array.FindLastIndex(earlier, reading => reading.Value != 0) + 1;
        return [.. earlier.AsSpan(Math.Max(0, firstOfRun - UsualCount)), .. recent.AsSpan(firstZero + 1)];
    }

    private static bool EndsInFlatRun(Reading[] recent)
    {
        double newest = recent[^1].Value;
        return Array.TrueForAll(recent[^ShortestFlatRun..], reading => reading.Value == newest);
    }

    private static Reading[] FlatRunWithItsStart(Func<int, Instant, Reading[]> last, Instant? lastMovement)
    {
        Reading[] run = last(LongestFlatRun, Instant.MaxValue);
        if (lastMovement is null)
        {
            return run;
        }

        Reading[] start = last(UsualCount, lastMovement.Value);
        int firstAfterStart = run.IndexAt(lastMovement.Value) + 1;
        return [.. start, .. run.AsSpan(firstAfterStart)];
    }
}
