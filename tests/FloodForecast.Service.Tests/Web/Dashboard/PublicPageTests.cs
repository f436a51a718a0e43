using System.Net;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;
using FloodForecast.Service.Tests.Pipeline;
using FloodForecast.Service.Tests.Pipeline.Alerts;
using FloodForecast.Service.Web.Dashboard.Public;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>What a resident is shown, and what is kept from them.</summary>
public sealed class PublicPageTests : IDisposable
{
    private const string Marker = "PLANTED";
    private const string Gauges = $$"""
        gauges:
          upper: { name: Mill }
          rain: { measures: rain }
          town:
            name: "<b>Quay"
            levels: { Stufe1: { stage: 3.5, impact: "<i>Lane", action: "<u>Move" }, Stufe2: 9 }
        reaches: { upper-town: { upstream: [upper], downstream: town, step: 15m, horizon: 6h, channel: {{Channel}} } }
        """;

    private readonly WatchedSite _site = new(Gauges);

    private Rig Rig => _site.Rig;

    private Forecast Latest => Rig.Latest!.Forecast;

    private string Both => Rig.OverviewForPublic() + Rig.PublicPageOf("town");

    [Fact]
    public void A_low_river_with_a_sound_forecast_reassures_and_no_rain_gauge_is_listed()
    {
        _site.Stand(2, town: 2, upper: 2);

        Assert.Contains("No flood warning is in force.", Rig.OverviewForPublic());
        Assert.DoesNotContain("g/rain", Rig.OverviewForPublic());
        Assert.Contains("2.00 m</strong> and steady", Rig.PublicPageOf("town"));
        Assert.Contains("No rise is expected before", Rig.PublicPageOf("town"));
    }

    [Theory]
    [InlineData("never", "has sent no reading")]
    [InlineData("silent", "There has been no reading since Wed 01:45")]
    [InlineData("doubted", "not reliable at present")]
    [InlineData("degraded", "less certain than usual")]
    [InlineData("outdated", "There is no forecast at present")]
    public void Lack_of_evidence_is_said_and_never_looks_like_safety(string trouble, string said)
    {
        _site.Stand(trouble == "never" ? 0 : 2, town: 2, upper: 2);
        Cause(trouble);

        Assert.Contains(said, Rig.PublicPageOf("town"));
        Assert.Contains("a flood cannot be ruled out, for lack of data", Rig.OverviewForPublic());
        Assert.DoesNotMatch("✓|No flood warning|No rise|unlikely", TextOf(Rig.PublicPageOf("town")));
        Assert.DoesNotContain(Marker, Both);
    }

    [Fact]
    public void A_daemon_that_has_stopped_forecasting_reassures_nobody()
    {
        _site.Stand(2, town: 2, upper: 2);

        string text = TextOf(Rig.OverviewForPublic(hasStopped: true));

        Assert.Contains("The warning service is not working", text);
        Assert.DoesNotMatch("✓|No flood warning|No rise", text);
    }

    [Fact]
    public void A_flood_goes_from_expected_to_reached_with_its_impact_and_action_as_text()
    {
        RiseUpstream();
        string expected = Rig.PublicPageOf("town");
        _site.Move(4, hours => 2 + (0.5 * hours), _ => 5);

        Assert.Contains("△ Stufe1 expected", expected);
        Assert.Contains("Expected to reach Stufe1, 3.50 m, at about", expected);
        Assert.Contains("From 3.50 m: &lt;i&gt;Lane", expected);
        Assert.Contains("What to do: &lt;u&gt;Move", expected);
        Assert.Contains("▲ Stufe1 reached", Rig.PublicPageOf("town"));
        Assert.Contains("and rising", Rig.PublicPageOf("town"));
        Assert.DoesNotMatch("<[biu]>", Both);
    }

    [Fact]
    public void Nothing_of_the_operators_reaches_the_public()
    {
        RiseUpstream();
        Instant now = Rig.Clock.Now();
        Rig.Store.Write(database =>
        {
            Alert flood = database.OpenAlert("town")! with { AcknowledgedBy = Marker };
            database.SaveAlert("town", flood);
            database.AppendNotice(new Notice(AlertEvent.Acknowledged, now, flood), isPublic: false);
            database.SaveAlert("fault", new Alert("fault-1", "town", Alert.SystemLevel, now) { Fault = Marker });
            database.AddSilence(new("town", now, now + Duration.FromHours(1)), Marker, Marker);
            database.AddBadPeriod("town", At(0), At(0), Marker, Marker);
        });
        Cause("degraded");

        Assert.Contains(Marker, Rig.PageOf("town"));
        Assert.DoesNotContain(Marker, Both);
        Assert.DoesNotMatch("<(button|form|input|dialog)", Both);
        Assert.Equal(["../", "data:,", "g/town", "g/upper"], LinksOf(Both).Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Each_word_is_in_the_agencys_language()
    {
        _site.Reload($"language: de\n{Gauges}");
        string unread = Both;
        RiseUpstream();

        string[] german = WordsOf(string.Join(' ', ShippedLanguages.Templates("de").Values.Select(Unfilled)));
        string[] agencys = ["Mill", "b", "Quay", "i", "Lane", "u", "Move", "Stufe", "m", "UTC"];
        Assert.Empty(WordsOf(TextOf(unread + Both)).Except([.. german, .. agencys]));
        Assert.Contains("<html lang=\"de\">", Both);
        Assert.DoesNotMatch(@"\d\.\d", TextOf(Both));
    }

    [Fact]
    public async Task A_crowd_is_served_one_drawing_until_that_is_old()
    {
        int drawings = 0;
        using var cache = new PageCache(Rig.Clock);
        Task<byte[]> VisitAsync() => cache.GetAsync("town", () => [(byte)Interlocked.Increment(ref drawings)]);

        var visits = Enumerable.Range(0, 200).Select(_ => Task.Run(VisitAsync, Needs.Cancellation));
        byte[][] crowd = await Task.WhenAll(visits);
        Rig.Clock.Advance(TimeSpan.FromSeconds(15));

        Assert.All(crowd, page => Assert.Equal([1], page));
        Assert.Equal([2], await VisitAsync());
    }

    public void Dispose() => _site.Dispose();

    private static string Unfilled(Template phrase) => Regex.Replace(phrase.Text, "{.*?}", " ");

    private static string[] WordsOf(string text) => [.. Regex.Matches(text, @"\p{L}+").Select(word => word.Value)];

    private static IEnumerable<string> LinksOf(string html) =>
        Regex.Matches(html, "href=\"(.*?)\"").Select(link => link.Groups[1].Value);

    /// <summary>All that is shown or read aloud.</summary>
    private static string TextOf(string html)
    {
        string shown = Regex.Replace(html, "<(style|script)>.*?</\\1>", " ", RegexOptions.Singleline);
        string labels = string.Concat(Regex.Matches(shown, "aria-label=\"(.*?)\"").Select(one => $" {one.Groups[1]}"));
        return WebUtility.HtmlDecode(Regex.Replace(shown, "<[^>]*>", " ") + labels);
    }

    private void RiseUpstream()
    {
        _site.Stand(2, town: 2, upper: 2);
        _site.Move(2, _ => 2, hours => 2 + (1.5 * hours));
    }

    private void Cause(string trouble)
    {
        switch (trouble)
        {
            case "silent":
                _site.Stand(3, town: null, upper: 2);
                break;
            case "doubted":
                Issue(Latest with { Doubts = [new GaugeDoubt("town", DoubtKind.Collapsed, At(1))] });
                break;
            case "degraded":
                Issue(Latest with { Reasons = [Marker] });
                break;
            case "outdated":
                Rig.Clock.Advance(TimeSpan.FromMinutes(40));
                break;
        }
    }

    private void Issue(Forecast forecast) =>
        Rig.Store.Write(database => database.AppendForecast(forecast, "town", Rig.Clock.Now()));
}
