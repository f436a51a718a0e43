using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Tests.Pipeline;
using static FloodForecast.Service.Tests.Intake.Polling.Providers.ProviderTrial;

namespace FloodForecast.Service.Tests.Intake.Polling.Providers;

public sealed partial class ConfiguredProviderTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "providers.md"));

    [Fact]
    public void The_manual_names_every_provider_and_its_examples_are_valid()
    {
        IEnumerable<Provider> named = KnownProviders.All.Except([KnownProviders.AnyAddress]);
        Assert.All(named, provider => Assert.Contains($"`{provider.Key}`", Page));
        Assert.NotEmpty(YamlBlock().Matches(Page));
        foreach (Match block in YamlBlock().Matches(Page))
        {
            // A rig has no poller, so no service is called.
            using var rig = new Rig(At("2026-01-01T00:00:00Z"), block.Groups[1].Value);
            Assert.NotEmpty(rig.Settings.Sources.InUse);
        }
    }

    [Theory]
    [InlineData("rain_ends_after", "soon")]
    [InlineData("unfit_codes", "150, bad")]
    [InlineData("datasource", "main")]
    public void A_wrong_option_is_refused(string key, string text) =>
        Assert.Throws<FormatException>(() => new Kiwis(KiwisHost.Any).CheckedOption(key, text));

    [Fact]
    public async Task Notice_that_an_address_will_close_is_told_and_the_forecast_is_still_used()
    {
        using var weather = new StandInServer(_ => new StandInReply(Recorded("metno-complete-london.json"), 203));
        using var site = new PolledSite(
            At("2020-07-20T12:00:00Z"),
            "gauges: { hill: { measures: rain, latitude: 51.5, longitude: -0.1, forecast_source: met-norway } }",
            otherSources: $"met-norway: {{ url: '{weather.Url}', contact: me@example.org }}"
        );

        await site.PassAsync(0.75);

        Assert.NotNull(site.Rig.Store.Read(database => database.RainForecastAt("hill", site.Now)));
        Notice notice = Assert.Single(site.Notices);
        Assert.StartsWith("address of met-norway: the service says", notice.Alert.Fault, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "2020-07-20T09:00:00Z")]
    [InlineData("Time zone: UTC+1", "2020-07-20T10:00:00Z")]
    public async Task A_files_own_zone_comes_before_its_gauges(string title, string expected)
    {
        using var web = new StandInServer(_ => new StandInReply($"{title}\ntime,stage_m\n2020-07-20 11:00,1.5\n"));
        using var site = new PolledSite(
            At("2020-07-20T12:00:00Z"),
            $"gauges: {{ town: {{ time_zone: Europe/Berlin, source: {{ url: '{web.Url}' }} }} }}"
        );

        await site.PollAtAsync(site.Now);

        Assert.Equal(new(At(expected), 1.5), Assert.Single(site.InUse("town")));
    }

    [Fact]
    public async Task After_a_long_stop_the_daemon_does_not_wait_on_an_archive()
    {
        using var agency = new ProviderTrial("2020-02-20T00:00:00Z");
        agency.On("/stations/2077", EnvironmentAgencyTests.Severn("2077"));
        agency.On("-mASD/readings", EnvironmentAgencyTests.Format("ea_floodmonitoring_readings.json"));
        using var site = new PolledSite(
            agency.Now,
            "gauges: { town: { source: 'ea:2077' } }",
            otherSources: $"ea: {{ url: '{agency.Server.Url}' }}"
        );
        await site.PollAtAsync(agency.Now);

        agency.On("-mASD/readings", """{"items": [{"dateTime": "2020-04-19T23:45:00Z", "value": 3.4}]}""");
        site.Restart();
        await site.PollAtAsync(At("2020-04-20T00:00:00Z"));

        Assert.Equal(new(At("2020-04-19T23:45:00Z"), 3.4), site.InUse("town")[^1]);
        Assert.All(agency.Server.Requests, asked => Assert.StartsWith("/flood-monitoring/", asked.Path));
    }

    [Fact]
    public async Task Tide_predictions_are_readings_up_to_the_present_and_a_schedule_beyond_it()
    {
        using var agency = new ProviderTrial("2021-01-01T10:58:00Z");
        agency.On("/9447130.json", Recorded("coops-station-9447130.json"));
        agency.On("/datagetter", Recorded("coops-predictions-hourly.json"));
        using var site = new PolledSite(
            agency.Now,
            "gauges: { sea: { source: 'noaa-predictions:9447130' } }",
            otherSources: $"noaa-predictions: {{ url: '{agency.Server.Url}' }}"
        );

        await site.PollAtAsync(agency.Now);
        Assert.Equal(new(At("2021-01-01T10:00:00Z"), 2.58), site.InUse("sea")[^1]);

        await site.PollAtAsync(At("2021-01-01T11:15:00Z"));
        Assert.Equal(new(At("2021-01-01T11:00:00Z"), 3.032), site.InUse("sea")[^1]);
        Assert.Equal(
            new(At("2021-01-01T23:00:00Z"), 2.761),
            site.Rig.Store.Read(database => database.Schedule("sea"))![^1]
        );
    }

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();
}
