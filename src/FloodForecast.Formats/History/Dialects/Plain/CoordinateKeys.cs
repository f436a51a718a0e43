using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Finds stations that only their coordinates tell apart. A fix that wanders parts nothing.</summary>
internal static class CoordinateKeys
{
    /// <summary>Places this far apart are two stations, even if their times do not overlap.</summary>
    private const double LeastMetresApart = 200;

    private const double MetresPerDegree = 111_000;

    /// <summary>A larger coordinate is in metres.</summary>
    private const double MostDegrees = 360;

    /// <summary>Fewer rows out of order than one in this many are a slip, or the hour that the clocks repeat.</summary>
    private const int ToleratedOneIn = 50;

    /// <summary>Coordinates must leave no more than this share of the times that come twice or run back.</summary>
    private const double MostDisorderLeft = 0.25;

    private const int FewestRowsPerStation = 2;

    /// <param name="keys">The keys that have been found so far.</param>
    /// <returns>All the keys, in the order of their columns.</returns>
    public static int[] AddTo(int[] keys, TableSource table, int[] candidates, RowSurvey survey)
    {
        TableLayout layout = table.Layout;
        int[] coordinates =
        [
            .. candidates.Except(keys).Where(column => HeadingWords.NamesCoordinate(layout.HeadingOf(column))),
        ];
        bool leavesValues = candidates.Except([.. keys, .. coordinates]).Any();
        if (coordinates.Length == 0 || !leavesValues || survey.Varying(coordinates).Length == 0)
        {
            return keys;
        }

        KeyEvidence evidence = survey.Gather([.. keys, .. coordinates], Row.NoColumn);
        if (!TellStationsApart(evidence, keys))
        {
            return keys;
        }

        string names = Suggestion.List(coordinates.Select(layout.NameOf));
        table.File.Note($"its series are told apart by {names}. Give --series-column none if the rows are all one.");
        return [.. keys.Union(coordinates).Order()];
    }

    private static bool TellStationsApart(KeyEvidence evidence, int[] keys)
    {
        CodedColumn[] all = evidence.Columns;
        CodedColumn[] known = Array.FindAll(all, column => keys.Contains(column.Column));
        int stations = evidence.GroupCount(all);
        if (stations == evidence.GroupCount(known) || FewestRowsPerStation * stations > evidence.RowCount)
        {
            return false;
        }

        // A station that has a name stays one when it is moved.
        return Mend(evidence.Returns) || Mend(evidence.Clashes) || (keys.Length == 0 && all.Any(SpansFar));

        bool Mend(Func<CodedColumn[], double> disorder)
        {
            double before = disorder(known);
            return before * ToleratedOneIn > evidence.RowCount && disorder(all) <= MostDisorderLeft * before;
        }
    }

    /// <summary>A receiver with no fix writes 0.</summary>
    private static bool SpansFar(CodedColumn coordinate)
    {
        double[] places =
        [
            .. coordinate.Words.Select(TimeColumns.NumberIn).OfType<double>().Where(place => place != 0),
        ];
        if (places.Length == 0)
        {
            return false;
        }

        double metresPerUnit = places.Max(Math.Abs) > MostDegrees ? 1 : MetresPerDegree;
        return (places.Max() - places.Min()) * metresPerUnit >= LeastMetresApart;
    }
}
