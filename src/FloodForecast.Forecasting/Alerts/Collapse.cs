using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>
/// A fall that no river makes, as when a sensor is torn out of the water. It is found in the gauge's own readings, so
/// it guards a gauge that has no neighbour to check it. It is stored as JSON.
/// </summary>
/// <param name="Before">The time of the last reading before the fall.</param>
/// <param name="From">The stage then, m.</param>
/// <param name="Time">The time of the first reading after the fall.</param>
/// <param name="To">The stage then, m.</param>
internal sealed record Collapse(Instant Before, double From, Instant Time, double To)
{
    /// <summary>
    /// A fall in one <see cref="Span"/> is suspect from this, or from the gauge's own larger jump, m.
    /// </summary>
    private const double LeastSuspectFall = 0.5;

    /// <summary>A fall of this many times the suspect one is a collapse, whatever comes before and after it.</summary>
    private const int ImpossibleFalls = 3;

    /// <summary>
    /// A river that falls fast goes on at more than this share of the rate. A sensor on the bank lies still.
    /// </summary>
    private const double ShareOfRateThatGoesOn = 0.25;

    /// <summary>Two readings of rough water agree if they are this close, m.</summary>
    private const double Agreement = 0.3;

    /// <summary>No flood sinks to this share of its stage within <see cref="SinkingTime"/>.</summary>
    private const double SunkShare = 1 / 3.0;

    /// <summary>A sensor on the bank reads the same to within this, m.</summary>
    private const double Ripple = 0.05;

    /// <summary>A sensor that has only slipped does not stay within a ripple for this long in a flood.</summary>
    private static readonly Duration LeastTimeOnBank = Duration.FromHours(1);

    private static readonly Duration SinkingTime = Duration.FromHours(2);

    /// <summary>A staff reading speaks against a sensor's next reading within this time.</summary>
    private static readonly Duration StaffTime = Duration.FromHours(3);

    /// <summary>A fall is measured over at least this long, however often the logger reports.</summary>
    private static readonly Duration Span = Duration.FromMinutes(15);

    /// <summary>Whether the stage before it is a staff reading, which the sensor never showed.</summary>
    public bool IsFromStaff { get; init; }

    /// <summary>Whether the sensor has since left the stage that it fell to.</summary>
    public bool HasMovedSince { get; init; }

    /// <summary>The collapse that still stands after some more readings, or null if none does.</summary>
    /// <param name="known">The one that stood before them.</param>
    /// <param name="lowStage">Below this the river holds no alert, m.</param>
    /// <param name="tide">Null if the gauge is not known to have one.</param>
    public static Collapse? After(
        Collapse? known,
        Reading[] readings,
        GaugeLimits limits,
        double lowStage,
        TidalStage? tide = null
    )
    {
        Collapse? standing = known;
        for (int i = 0; i < readings.Length; i++)
        {
            if (readings[i].Time <= standing?.Time)
            {
                continue;
            }

            double suspectFall = Math.Max(LeastSuspectFall, limits.JumpAbove(readings[i].Value) ?? 0);
            Collapse? found = BelowStaffAt(readings, i, suspectFall)
                ?? EndingAt(readings, i, suspectFall)
                ?? SunkAt(readings, i, suspectFall);
            if (found is not null && tide?.IsEbb(found) != true)
            {
                standing = standing?.ContinuedBy(found) ?? found;
            }
            else if (standing?.IsDisprovedBy(readings, i, lowStage) == true)
            {
                standing = null;
            }
            else if (standing?.IsLeftBy(readings[i]) == true)
            {
                standing = standing with { HasMovedSince = true };
            }
        }

        return standing;
    }

    /// <summary>Whether a staff reading stands against a sensor that has not moved since.</summary>
    public bool IsUpheldByStaff() => IsFromStaff && !HasMovedSince;

    /// <summary>Whether it left next to nothing of the river.</summary>
    public bool LeavesLittle() => To < SunkShare * From;

    private static Collapse? BelowStaffAt(Reading[] readings, int index, double suspectFall)
    {
        Reading sensor = readings[index];
        Reading staff = readings[Math.Max(0, index - 1)];
        if (sensor.IsManual || !staff.IsManual || sensor.Time - staff.Time > StaffTime)
        {
            return null;
        }

        Reading earlier = readings[Math.Max(0, index - 2)];
        bool hadAgreed = !earlier.IsManual && Math.Abs(earlier.Value - staff.Value) <= Agreement;
        bool isFarBelow = staff.Value - sensor.Value > suspectFall * Math.Sqrt(Spans(staff, sensor));
        return isFarBelow && !hadAgreed ? Between(staff, sensor) with { IsFromStaff = true } : null;
    }

    /// <summary>A fall over several readings, none of which need be sudden, that leaves little of the river.</summary>
    private static Collapse? SunkAt(Reading[] readings, int index, double suspectFall)
    {
        Reading after = readings[index];
        Reading top = after;
        for (int i = index; i >= 0 && !readings[i].IsManual && after.Time - readings[i].Time <= SinkingTime; i--)
        {
            top = readings[i].Value > top.Value ? readings[i] : top;
        }

        bool isGreat = top.Value - after.Value > ImpossibleFalls * suspectFall;
        return isGreat && after.Value < SunkShare * top.Value ? Between(top, after) : null;
    }

    private static Collapse Between(Reading before, Reading after) =>
        new(before.Time, before.Value, after.Time, after.Value);

    private static Collapse? EndingAt(Reading[] readings, int index, double suspectFall)
    {
        Reading after = readings[index];
        Reading before = SpanBefore(readings, after);
        double fall = before.Value - after.Value;
        if (after.IsManual || fall <= suspectFall || after.Time - before.Time < Span)
        {
            return null;
        }

        // As in the test for a jump, the allowance grows as the square root of the interval.
        double allowed = suspectFall * Math.Sqrt(Spans(before, after));
        double earlierFall = Math.Max(0, SpanBefore(readings, before).Value - before.Value);
        bool isSudden = fall > allowed + earlierFall && LiesStillAfter(readings, before, after);
        bool isCollapse = isSudden || fall > allowed * ImpossibleFalls;
        return isCollapse ? Between(before, after) : null;
    }

    private static bool LiesStillAfter(Reading[] readings, Reading before, Reading after)
    {
        int next = readings.IndexAt(after.Time + Span - Duration.Epsilon) + 1;
        if (next == readings.Length)
        {
            return false;
        }

        return RateOfFall(after, readings[next]) < ShareOfRateThatGoesOn * RateOfFall(before, after);
    }

    private static Reading SpanBefore(Reading[] readings, Reading reading) =>
        readings[Math.Max(0, readings.IndexAt(reading.Time - Span))];

    private static double Spans(Reading from, Reading to) => Math.Max(1, (to.Time - from.Time) / Span);

    private static double RateOfFall(Reading from, Reading to) => (from.Value - to.Value) / Spans(from, to);

    /// <summary>A newer staff reading takes an older one's place. Any other fall only makes this one longer.</summary>
    private Collapse ContinuedBy(Collapse next) =>
        IsFromStaff && next.IsFromStaff ? next : this with { Time = next.Time, To = next.To, HasMovedSince = true };

    private bool IsLeftBy(Reading reading) => !reading.IsManual && Math.Abs(reading.Value - To) > LeastSuspectFall;

    private bool IsDisprovedBy(Reading[] readings, int index, double lowStage)
    {
        Reading reading = readings[index];
        Reading previous = readings[Math.Max(0, index - 1)];
        if (index > 0 && previous.Time >= Time && reading.IsManual != previous.IsManual)
        {
            if (Math.Abs(reading.Value - previous.Value) <= Agreement)
            {
                return true;
            }
        }

        // A sensor that has only slipped goes on falling with the river, until that is low with the slip added back.
        bool isLowEvenIfSlipped = reading.Value < To - Agreement && reading.Value + (From - To) < lowStage;
        bool isBackInTheWater = reading.Value >= From - Agreement || IsPutBack(previous, reading);
        return !reading.IsManual && (isBackInTheWater || isLowEvenIfSlipped);
    }

    /// <summary>
    /// A sensor that has lain where it fell, and then leaps, is in a river that has gone down meanwhile.
    /// </summary>
    private bool IsPutBack(Reading previous, Reading reading)
    {
        bool hasLain = previous.Time - Time >= LeastTimeOnBank && Math.Abs(previous.Value - To) <= Ripple;
        return hasLain && reading.Value - previous.Value > LeastSuspectFall;
    }
}
