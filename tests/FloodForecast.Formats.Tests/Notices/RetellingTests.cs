using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Tests.Configuration;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Tests.Notices;

/// <summary>The faults come from the rule itself, so these fail if its words and the phrase book's part ways.</summary>
public class RetellingTests
{
    private const string EnglishWords = @"\b(it|its|It|Its|the|there|since|reading|read|Lost|is)\b";

    private static readonly Retelling German = new(
        new Teller(new PhraseBook(ShippedLanguages.Templates("de")), DateTimeZone.Utc, Quay.Now)
    );

    private static readonly IReadOnlyList<Gauge> Gauges = RiverYaml
        .Parse(
            "gauges: { town: { name: St. Ives, backup: radar, levels: { danger: 6 } }, radar: { name: Alte Brücke } }"
        )
        .Gauges;

    [Theory]
    [InlineData(1, 0, false, "Kein Messwert seit Mo 01:00 UTC, ein Hochwasser dort könnte unbemerkt bleiben.")]
    [InlineData(1, 0, true, "Ausgefallen während eines Hochwasseralarms für St. Ives. Zuletzt 1,00 m am Mo 01:00 UTC.")]
    [InlineData(3, 0.1, false, "Ausgefallen bei steigendem Wasser. Zuletzt 3,00 m am Mo 01:00 UTC. Ein Hochwasser")]
    [InlineData(7, 0, false, "Ausgefallen bei Hochwasser. Zuletzt 7,00 m am Mo 01:00 UTC. Ein Hochwasser")]
    public void A_lost_gauge_is_told_in_the_agencys_language(double last, double rise, bool isInFlood, string expected)
    {
        Reading Before(int steps) => new(Quay.Now - Duration.FromMinutes(15 * steps), last - (rise * steps));
        Reading[] readings = [.. Enumerable.Range(0, 8).Reverse().Select(Before)];
        GaugeActivity activity = GaugeActivity.Unknown.After(readings, new GaugeLimits(), Quay.Now);

        Fault? fault = Rule().SilenceAt(activity, isInFlood, Quay.Now + Duration.FromDays(1));

        string told = German.Fault(fault!.Text);
        Assert.StartsWith(expected, told);
        Assert.EndsWith(" Der Ersatzsensor Alte Brücke übernimmt, sofern er in Ordnung ist.", told);
    }

    [Fact]
    public void Every_doubt_is_told_in_the_agencys_language()
    {
        foreach (DoubtKind kind in Enum.GetValues<DoubtKind>())
        {
            Fault fault = Rule().OfDoubt(new GaugeDoubt("town", kind, Quay.Now), GaugeActivity.Unknown, false);

            Assert.StartsWith("Unglaubwürdig seit Mo 01:00 UTC: ", German.Fault(fault.Text));
            Assert.DoesNotMatch(EnglishWords, German.Fault(fault.Text));
        }
    }

    [Fact]
    public void A_fault_with_no_phrase_stays_whole_in_English_with_its_times_made_local() =>
        Assert.Equal(
            "broker: lost since Mo 00:30 UTC. No answer from 10.0.0.2.",
            German.Fault("broker: lost since 2026-07-06T00:30:00Z. No answer from 10.0.0.2.")
        );

    [Fact]
    public void An_operators_own_words_are_not_translated() =>
        Assert.Equal(
            "Bo hat die von Ann begonnene Stummschaltung dieses Pegels beendet. Grund: Lost in high water. 2.5 m {why}.",
            German.Silence(
                "Bo has ended the silence of this gauge that Ann began. Reason: Lost in high water. 2.5 m {why}."
            )
        );

    [Fact]
    public void A_reason_within_a_reason_is_retold() =>
        Assert.Equal(
            "seit 2h kein Messwert von Alte Brücke, daher ist der Regen unbekannt",
            German.Reason("no reading from Alte Brücke for 2h, so the rain is not known")
        );

    [Fact]
    public void A_name_does_not_swallow_the_rest_of_a_reason() =>
        Assert.Equal(
            "noch kein Messwert von Hill, North, daher gelten die anderen Regenmesser",
            German.Reason("no reading yet from Hill, North, so the other rain gauges stand in")
        );

    private static GaugeFaultRule Rule() => new(Gauges[0], reaches: [], Quay.Now - Duration.FromDays(1));
}
