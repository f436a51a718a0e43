using System.Globalization;

namespace FloodForecast.Cli.Tests.Commands;

/// <summary>Small files of the kinds that are easily misread, each with its right values in cases.csv.</summary>
public sealed class AwkwardFileTests
{
    private const int ToTheSecond = 19;
    private const double Tolerance = 1e-4;

    [Fact]
    public async Task Each_awkward_file_is_converted_to_its_right_values()
    {
        string folder = Needs.Shared("formats/awkward");
        IEnumerable<string> lines = File.ReadLines(Path.Combine(folder, "cases.csv")).Skip(1);
        Case[] cases = [.. lines.Where(line => !line.Contains(".msg,")).Select(Case.Of)];
        List<string> misread = [];

        foreach (Case expected in cases)
        {
            Outcome outcome = await Outcome.OfAsync($"convert {Path.Combine(folder, expected.File)} {expected.Flags}");
            IEnumerable<Row> rows = outcome
                .Out.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(Row.Of);
            if (!rows.GroupBy(row => row.Series).Any(series => expected.IsMetBy([.. series])))
            {
                misread.Add($"{expected.File}: {outcome.Error}");
            }
        }

        Assert.NotEmpty(cases);
        Assert.True(misread.Count == 0, string.Join('\n', misread));
    }

    private sealed record Row(string Series, string Time, string Value)
    {
        /// <summary>The cells are counted from the end, since a series' name may hold a comma.</summary>
        public static Row Of(string line)
        {
            string[] cells = line.Split(',');
            return new Row(string.Join(',', cells[..^3]), cells[^3], cells[^2]);
        }

        public bool HasReadingOf(Row other) =>
            Time[..ToTheSecond] == other.Time[..ToTheSecond] && Math.Abs(Number - other.Number) < Tolerance;

        private double Number => double.Parse(Value, CultureInfo.InvariantCulture);
    }

    private sealed record Case(string File, string Flags, int Count, Row First, Row Last)
    {
        public static Case Of(string line)
        {
            string[] cells = line.Split(',');
            int count = int.Parse(cells[2], CultureInfo.InvariantCulture);
            return new Case(
                cells[0],
                cells[1],
                count,
                new Row("", cells[3], cells[4]),
                new Row("", cells[5], cells[6])
            );
        }

        public bool IsMetBy(Row[] rows) =>
            rows.Length == Count && rows[0].HasReadingOf(First) && rows[^1].HasReadingOf(Last);
    }
}
