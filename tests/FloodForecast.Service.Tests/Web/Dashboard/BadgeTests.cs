using System.Net;
using FloodForecast.Service.Tests.Pipeline.Alerts;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>A gauge's badge must say neither more nor less than is known.</summary>
public sealed class BadgeTests
{
    [Fact]
    public void A_level_that_the_forecast_crosses_is_expected_and_is_named_to_the_public_in_their_language()
    {
        using var site = new WatchedSite($"language: de\n{WatchedSite.Pair}");
        site.Stand(2, town: 2, upper: 2);
        site.Move(2, _ => 2, hours => 2 + (1.5 * hours));

        string forPublic = WebUtility.HtmlDecode(site.Rig.PublicPageOf("town"));

        Assert.Contains("△ warning expected", site.Rig.Overview());
        Assert.Contains("△ Warnung erwartet", forPublic);
        Assert.Contains("Warnung (3,50 m) wird voraussichtlich", forPublic);
        Assert.DoesNotMatch("(warning|danger) \\(?\\d", forPublic);
    }

    [Fact]
    public void A_level_that_the_river_has_fallen_from_is_not_expected()
    {
        using var site = new WatchedSite(WatchedSite.LoneTown);
        site.Stand(1, town: 3.6);
        site.Move(1, hours => 3.6 - (0.4 * hours));

        string[] pages = [site.Rig.Overview(), site.Rig.PageOf("town"), site.Rig.Alerts()];

        Assert.All(pages, page => Assert.Contains("△ warning in force", page));
        Assert.All(pages, page => Assert.DoesNotContain("△ warning expected", page));
    }

    [Fact]
    public void A_river_above_a_level_is_not_calm_once_its_alert_is_closed()
    {
        using var site = new WatchedSite(WatchedSite.LoneTown);
        site.Stand(1, town: 3.6);

        site.Close("a drill");

        Assert.Contains("? high, with no alert", site.Rig.Overview());
        Assert.Contains("▲ warning reached", site.Rig.Overview());
        Assert.DoesNotContain("✓ no alert", site.Rig.Overview());
    }

    [Fact]
    public void A_gauge_that_is_lost_while_rising_reassures_nobody_until_it_is_back()
    {
        using var site = new WatchedSite(WatchedSite.LoneTown);
        site.Move(3, hours => 1 + (0.3 * hours));
        site.Stand(1, town: null);

        Assert.StartsWith("URGENT FAULT", site.TextOf(Assert.Single(site.Faults)));
        Assert.Contains("✕ no data", site.Rig.Overview());
        Assert.Contains("✕ level not known", site.Rig.OverviewForPublic());

        site.Stand(0.25, town: 2.1);

        Assert.Contains("✓ no warning", site.Rig.OverviewForPublic());
    }
}
