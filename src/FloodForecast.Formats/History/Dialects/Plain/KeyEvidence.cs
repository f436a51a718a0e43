namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Measures how much like single series a table's rows are, when they are grouped by some columns.</summary>
/// <param name="values">One for each time. NaN where a row has none.</param>
internal sealed class KeyEvidence(List<long> times, List<double> values, CodedColumn[] columns)
{
    /// <summary>The columns that might be keys.</summary>
    public CodedColumn[] Columns => columns;

    public int RowCount => times.Count;

    public int GroupCount(CodedColumn[] keys) => GroupsBy(keys).Distinct().Count();

    /// <summary>Counts the rows whose time is within the span that their group has already covered.</summary>
    public double Returns(CodedColumn[] keys)
    {
        Dictionary<int, (long First, long Last)> spans = [];
        int returns = 0;
        foreach ((int group, long time) in GroupsBy(keys).Zip(times))
        {
            bool isKnown = spans.TryGetValue(group, out (long First, long Last) span);
            returns += isKnown && time >= span.First && time <= span.Last ? 1 : 0;
            spans[group] = isKnown ? (Math.Min(span.First, time), Math.Max(span.Last, time)) : (time, time);
        }

        return returns;
    }

    /// <summary>
    /// Counts the rows whose very time their group already has, which serves where rows are shuffled.
    /// </summary>
    public double Clashes(CodedColumn[] keys) => times.Count - GroupsBy(keys).Zip(times).Distinct().Count();

    /// <summary>Sums how far each value is from the one before it in its group. Two rivers in turns zigzag.</summary>
    public double Zigzag(CodedColumn[] keys)
    {
        Dictionary<int, double> lastValues = [];
        double sum = 0;
        foreach ((int group, double value) in GroupsBy(keys).Zip(values).Where(row => double.IsFinite(row.Second)))
        {
            sum += Math.Abs(value - lastValues.GetValueOrDefault(group, value));
            lastValues[group] = value;
        }

        return sum;
    }

    /// <summary>Numbers each row by its cells in the keys.</summary>
    private int[] GroupsBy(CodedColumn[] keys)
    {
        var groups = new int[times.Count];
        foreach (CodedColumn key in keys)
        {
            Dictionary<(int, int), int> finer = [];
            for (int i = 0; i < groups.Length; i++)
            {
                (int, int) pair = (groups[i], key.Codes[i]);
                finer.TryAdd(pair, finer.Count);
                groups[i] = finer[pair];
            }
        }

        return groups;
    }
}
