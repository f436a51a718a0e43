using MathNet.Numerics.Statistics;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// Finds, with hindsight, where a gauge's zero was moved. A flood recedes and a dam closes again, so the test is that
/// the river's low water moves with the step, and that no other gauge on the river makes the same move.
/// </summary>
internal static class DatumJumps
{
    /// <summary>A smaller step does a forecast little harm, and a flood that moves the bed makes one as well.</summary>
    private const double LeastMetres = 0.25;

    /// <summary>A step is this many times any of the changes between the few readings on each side of it.</summary>
    private const double TimesNeighbours = 4;
    private const int Neighbours = 3;

    /// <summary>Low water and the median must both move by this share of the step.</summary>
    private const double LastingShare = 0.5;

    /// <summary>Another gauge bears a step out if it makes this share of it.</summary>
    private const double WitnessedShare = 0.15;

    /// <summary>Across a gap, or near either end of the record, a jump is this many times the river's spread.</summary>
    private const double TimesSpread = 2;

    private const double LowWater = 0.05;
    private const double Median = 0.5;
    private const double HighWater = 0.9;
    private const int IntervalsInGap = 3;
    private const int Decimals = 2;

    private static readonly Duration ShortestGap = Duration.FromHours(6);
    private static readonly Duration FewDays = Duration.FromDays(3);
    private static readonly Duration Month = Duration.FromDays(30);
    private static readonly Duration Year = Duration.FromDays(365);

    /// <summary>The jumps of each of a river's gauges, which bear each other out.</summary>
    /// <param name="gauges">Stages in metres, in order of time, with no spikes.</param>
    public static DatumJump[][] FindAll(IReadOnlyList<Reading[]> gauges)
    {
        DatumJump[][] steps = [.. gauges.Select(Find)];

        // A wave takes time to travel. Gauges that step at the very same time were all given a new zero.
        bool IsBorneOut(DatumJump jump) =>
            gauges.Where((_, i) => steps[i].All(own => own.From != jump.From)).Any(other => Follows(other, jump));

        return [.. steps.Select(own => own.Where(jump => !IsBorneOut(jump)).ToArray())];
    }

    /// <summary>The jumps of a gauge that has no other to bear it out, in order of time.</summary>
    /// <param name="stages">In metres and in order of time, with no spikes.</param>
    public static DatumJump[] Find(Reading[] stages)
    {
        Duration gap = Duration.Max(ShortestGap, stages.UsualInterval() * IntervalsInGap);
        int[] large = [.. Enumerable.Range(0, stages.Length).Skip(1).Where(i => IsLargeChange(stages, i))];
        bool FollowsGap(int index) => stages[index].Time - stages[index - 1].Time > gap;

        List<DatumJump> jumps =
        [
            .. large.Where(i => !FollowsGap(i)).Select(i => StepAt(stages, i)).OfType<DatumJump>(),
        ];
        Reading[] levelled = Remove(stages, jumps);
        foreach (int index in large.Where(FollowsGap))
        {
            if (StepAcrossGap(levelled, index) is { } jump)
            {
                jumps.Add(jump);
                levelled = Remove(levelled, [jump]);
            }
        }

        return [.. jumps.OrderBy(jump => jump.From)];
    }

    /// <summary>The stages as they would have read, had the gauge always had the zero that it ends with.</summary>
    public static Reading[] Remove(Reading[] stages, IReadOnlyList<DatumJump> jumps)
    {
        if (jumps.Count == 0)
        {
            return stages;
        }

        return Array.ConvertAll(stages, stage => stage with { Value = stage.Value + After(stage.Time, jumps) });
    }

    /// <summary>A datum that also takes the jumps out. Its latest value stays as it is.</summary>
    public static Dated<double> AddTo(Dated<double> datum, IReadOnlyList<DatumJump> jumps)
    {
        IEnumerable<Instant> knownChanges = datum.Periods.Skip(1).Select(period => period.From);
        IEnumerable<Instant> starts = knownChanges.Union(jumps.Select(jump => jump.From)).Append(Instant.MinValue);
        return new Dated<double>([.. starts.Order().Select(from => (from, datum.At(from) + After(from, jumps)))]);
    }

    /// <summary>The sum of the jumps that come after a time, m.</summary>
    private static double After(Instant time, IReadOnlyList<DatumJump> jumps) =>
        jumps.Where(jump => jump.From > time).Sum(jump => jump.Metres);

    private static double ChangeTo(Reading[] stages, int index) => stages[index].Value - stages[index - 1].Value;

    private static bool IsLargeChange(Reading[] stages, int index) => Math.Abs(ChangeTo(stages, index)) >= LeastMetres;

    private static DatumJump? StepAt(Reading[] stages, int index)
    {
        if (index <= Neighbours || index >= stages.Length - Neighbours)
        {
            return null;
        }

        IEnumerable<int> around = Enumerable.Range(index - Neighbours, (2 * Neighbours) + 1).Where(i => i != index);
        if (Math.Abs(ChangeTo(stages, index)) < TimesNeighbours * around.Max(i => Math.Abs(ChangeTo(stages, i))))
        {
            return null;
        }

        // The river went on moving through the step, at about the slower of its rates before and after it.
        double before = ChangeTo(stages, index - 1);
        double after = ChangeTo(stages, index + 1);
        double ofRiver = Math.Clamp(0, Math.Min(before, after), Math.Max(before, after));
        var jump = new DatumJump(stages[index].Time, Math.Round(ChangeTo(stages, index) - ofRiver, Decimals));
        if (Sides.Of(stages, index, Month) is not { } sides)
        {
            return null;
        }

        bool isSeenForLong = sides.Shorter >= Month / 2 || Math.Abs(jump.Metres) >= TimesSpread * sides.Spread;
        return isSeenForLong && sides.ShareOf(jump) >= LastingShare ? jump : null;
    }

    private static DatumJump? StepAcrossGap(Reading[] stages, int index)
    {
        if (Sides.Of(stages, index, Month) is not { } near || Sides.Of(stages, index, Year) is not { } far)
        {
            return null;
        }

        var jump = new DatumJump(stages[index].Time, Math.Round(near.Shift(LowWater), Decimals));
        bool isLarge = Math.Abs(jump.Metres) >= Math.Max(LeastMetres, TimesSpread * far.Spread);
        bool isAtThisGap = ChangeTo(stages, index) / jump.Metres >= LastingShare;
        return isLarge && isAtThisGap && far.ShareOf(jump) >= LastingShare ? jump : null;
    }

    /// <summary>Whether another gauge moved the same way at that time, and stayed there.</summary>
    private static bool Follows(Reading[] other, DatumJump jump)
    {
        int index = other.IndexAt(jump.From - Duration.Epsilon) + 1;
        if (index == 0 || index == other.Length)
        {
            return false;
        }

        return Sides.Of(other, index, FewDays * 2)?.Shift(Median) / jump.Metres >= WitnessedShare
            && Sides.Of(other, index, Month)?.Shift(Median) / jump.Metres >= WitnessedShare;
    }

    /// <summary>The stages in a span before a reading, and in as long a span from it on.</summary>
    /// <param name="Shorter">How long the shorter side is.</param>
    private sealed record Sides(double[] Before, double[] After, Duration Shorter)
    {
        /// <summary>From low water to high, on the side where that is less, m.</summary>
        public double Spread => Math.Min(SpreadOf(Before), SpreadOf(After));

        /// <returns>Null if the record has less than a few days on either side.</returns>
        public static Sides? Of(Reading[] stages, int index, Duration span)
        {
            Instant last = stages[index - 1].Time;
            Instant first = stages[index].Time;
            Reading[] before = stages.Between(last - span, last);
            Reading[] after = stages.Between(first, first + span);
            Duration shorter = Duration.Min(last - before[0].Time, after[^1].Time - first);
            if (shorter < FewDays)
            {
                return null;
            }

            return new Sides(
                [.. before.Select(stage => stage.Value)],
                [.. after.Select(stage => stage.Value)],
                shorter
            );
        }

        public double Shift(double quantile) => After.Quantile(quantile) - Before.Quantile(quantile);

        /// <summary>The share of a jump by which both low water and the median have moved.</summary>
        public double ShareOf(DatumJump jump) => Math.Min(Shift(LowWater) / jump.Metres, Shift(Median) / jump.Metres);

        private static double SpreadOf(double[] stages) => stages.Quantile(HighWater) - stages.Quantile(LowWater);
    }
}
