using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.RoundTrips;

public sealed class RoundTripTests : HistoryTest
{
    private const int FilesInEachLayout = 100;
    private const double ToleranceMetres = 1e-4;

    /// <summary>Only some files leave their date order or encoding open. A reader may not refuse many more.</summary>
    private const double LargestShareRefused = 0.3;

    public static TheoryData<string> LayoutNames => [.. Layouts.Names];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void A_random_file_gives_its_own_values_or_a_refusal_and_never_others(string layout)
    {
        List<string> refusals = [];
        for (int seed = 0; seed < FilesInEachLayout; seed++)
        {
            InventedFile file = Layouts.Write(layout, seed);
            try
            {
                AssertHoldsOnlyItsGauges(file, OpenBytes(file.Bytes).All);
            }
            catch (InputException refusal)
            {
                Assert.True(refusal.Message.Contains(" --"), $"No flag is named: {refusal.Message}\n{TextOf(file)}");
                refusals.Add(refusal.Message);
            }
        }

        Assert.True(refusals.Count <= LargestShareRefused * FilesInEachLayout, string.Join('\n', refusals));
    }

    private static void AssertHoldsOnlyItsGauges(InventedFile file, IReadOnlyList<Series> found)
    {
        if (found.FirstOrDefault(series => series.Fault is not null) is { } faulty)
        {
            throw new InputException(faulty.Fault!);
        }

        string names = string.Join(", ", found.Select(series => $"{series.Name} ({series.Values.Length})"));
        string context = $"Found {names} in\n{TextOf(file)}";
        Assert.True(found.Count == file.Gauges.Length, context);
        foreach (InventedGauge gauge in file.Gauges)
        {
            Series? series = found.FirstOrDefault(series => IsRecordOf(gauge, series));
            Assert.True(series is not null, $"No series has the values of {gauge.Name}. {context}");
            Assert.True(found.Count == 1 || IsNamedFor(gauge, series), $"{gauge.Name} lost its name. {context}");
        }
    }

    private static bool IsRecordOf(InventedGauge gauge, Series series)
    {
        Reading[] expected = [.. gauge.GoodReadings];
        return series.Values.Length == expected.Length && expected.Zip(series.Values, AreAlike).All(alike => alike);
    }

    private static bool AreAlike(Reading one, Reading other) =>
        one.Time == other.Time && Math.Abs(one.Value - other.Value) < ToleranceMetres;

    private static bool IsNamedFor(InventedGauge gauge, Series series) =>
        $"{series.Name} {series.Description}".Contains(gauge.Name, StringComparison.Ordinal);

    private static string TextOf(InventedFile file) => Encoding.UTF8.GetString(file.Bytes).Replace("\0", "");
}
