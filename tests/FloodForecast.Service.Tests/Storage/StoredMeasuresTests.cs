using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Tests.Pipeline;

namespace FloodForecast.Service.Tests.Storage;

public class StoredMeasuresTests
{
    private static readonly Instant Now = InventedRiver.At(10);

    [Theory]
    [InlineData("stage", "discharge")]
    [InlineData("discharge", "stage")]
    [InlineData("stage", "rain")]
    [InlineData("rain", "discharge")]
    public void A_gauge_with_readings_cannot_change_what_it_measures_and_a_new_id_starts_afresh(string was, string now)
    {
        using var rig = new Rig(Now, Gauge("town", was));
        rig.Publish("t", "2.5"u8.ToArray());

        InputException refusal = Assert.Throws<InputException>(() => rig.Restart(Gauge("town", now)));
        rig.Restart(Gauge("town-2", now));

        Assert.Contains($"now measures {now}, and its stored readings are of {was}", refusal.Message);
        Assert.Equal(1, rig.Count("readings WHERE gauge = 'town'"));
    }

    [Fact]
    public void A_gauge_with_no_readings_may_change_and_a_renamed_one_keeps_its_discharges()
    {
        using var rig = new Rig(Now, Gauge("town", "stage"));
        rig.Restart(Gauge("town", "discharge"));
        rig.Publish("t", "250"u8.ToArray());

        rig.Restart(Gauge("weir", "discharge"));

        Assert.Equal(1, rig.Count("readings WHERE gauge = 'weir'"));
        Assert.Throws<InputException>(() => rig.Restart(Gauge("weir", "stage")));
    }

    [Fact]
    public void The_alert_of_a_removed_gauge_is_still_told_in_discharge_and_passes_to_no_gauge_of_stage()
    {
        using var rig = new Rig(Now, Gauge("town", "discharge, levels: { warning: 200 }"));
        string readings =
            $$"""[{"time":"{{InventedRiver.At(9.75)}}","discharge":250},{"time":"{{Now}}","discharge":251}]""";
        rig.Publish("t", Encoding.UTF8.GetBytes(readings));
        rig.WaitUntil(Now + Duration.FromMinutes(1));

        rig.Restart(Gauge("staff", "stage"));
        rig.WaitUntil(Now + Duration.FromMinutes(2));

        Notice raised = rig.Store.Read(database => database.RecentNotices(10))[^1];
        Assert.Contains("Above 200 m3/s. Now 251 m3/s.", new NoticeText(raised, rig.Settings).Short);
        Assert.Null(rig.Store.Read(database => database.OpenAlert("staff")));
    }

    private static string Gauge(string id, string measures) =>
        $"gauges: {{ {id}: {{ topic: t, measures: {measures} }} }}";
}
