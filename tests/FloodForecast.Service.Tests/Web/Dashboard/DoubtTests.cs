using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Reaches;
using FloodForecast.Service.Tests.Pipeline;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>What people are shown of a gauge or a forecast that cannot be relied on.</summary>
public sealed class DoubtTests : IDisposable
{
    private const double Hours = 12;

    private readonly Rig _rig = new(At(Hours), Configuration().Replace("town: {}", "town: { levels: { warning: 9 } }"));

    public DoubtTests() => _rig.Send(Rig.Messages(Record(Hours)));

    private Forecast Latest => _rig.Latest!.Forecast;

    [Fact]
    public void A_sound_forecast_of_low_water_reassures()
    {
        Assert.Contains("<h1>No flood alert</h1>", _rig.Overview());
        Assert.Contains("under 1%", _rig.PageOf("town"));
        Assert.DoesNotContain("confirm-sensor", _rig.PageOf("town"));
    }

    [Fact]
    public void A_degraded_forecast_never_looks_like_safety()
    {
        Issue(Latest with { Reasons = ["no reading from upper for 2h"] });

        Assert.Contains("a weak forecast for 1 gauge", _rig.Overview());
        AssertTownDoesNotLookSafe();
    }

    [Fact]
    public void A_forecast_that_is_out_of_date_never_looks_like_safety()
    {
        _rig.Clock.SetUtcNow(At(Hours + 0.75).ToDateTimeOffset());

        Assert.Contains("a rise cannot be ruled out", _rig.Overview());
        AssertTownDoesNotLookSafe();
    }

    [Fact]
    public void A_doubted_reading_is_not_shown_as_the_stage_and_can_be_confirmed()
    {
        Issue(Latest with { Doubts = [new GaugeDoubt("town", DoubtKind.Collapsed, At(Hours - 1))] });

        Assert.Contains("a doubted sensor at 1 gauge", _rig.Overview());
        Assert.Contains("Stage not known", _rig.Overview());
        Assert.Contains("confirm-sensor", _rig.PageOf("town"));
        AssertTownDoesNotLookSafe();
    }

    [Fact]
    public void A_doubted_gauge_upstream_is_marked_on_its_own_page_and_on_the_towns()
    {
        Issue(Latest with { Doubts = [new GaugeDoubt("upper", DoubtKind.Pegged, At(Hours - 1))] });

        Assert.Contains("Stage not known", _rig.PageOf("upper"));
        Assert.Contains("stopped at a ceiling", _rig.PageOf("town"));
    }

    [Fact]
    public void The_readings_of_a_past_doubt_stay_marked_and_no_others()
    {
        Forecast sound = Latest;
        Issue(sound with { Issued = At(10), Doubts = [new GaugeDoubt("town", DoubtKind.Frozen, At(9.5))] });
        Issue(sound);

        List<DoubtedSpell> spells = _rig.Store.Read(database => database.DoubtedSpells(_rig.Settings, "town", Start));

        IEnumerable<Reading> marked = Sampled(Town, Hours).Where(reading => spells.DoubtOf(reading) is not null);
        Assert.Equal([At(9.5), At(9.75), At(10)], marked.Select(reading => reading.Time));
    }

    [Fact]
    public void A_river_that_is_unseen_and_forecast_above_its_level_is_not_said_to_be_yet_to_reach_it()
    {
        _rig.Store.Write(database => database.SaveAlert("town", new Alert("town-1", "town", "warning", At(Hours))));
        double[] high = Array.ConvertAll(Latest.Stages, _ => 10.0);

        Issue(Latest with { Stages = high, Doubts = [new GaugeDoubt("town", DoubtKind.Collapsed, At(Hours))] });

        Assert.Contains("Probably above warning, 9.00 m, already.", _rig.Overview());
        Assert.Contains("△ warning probably reached", _rig.Overview());
    }

    public void Dispose() => _rig.Dispose();

    private void Issue(Forecast forecast) =>
        _rig.Store.Write(database => database.AppendForecast(forecast, "town", _rig.Clock.Now()));

    private void AssertTownDoesNotLookSafe()
    {
        string page = _rig.PageOf("town");
        Assert.DoesNotContain("under 1%", page);
        Assert.DoesNotContain("No rise expected", page);
        Assert.DoesNotContain("card calm", page);
    }
}
