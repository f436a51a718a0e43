using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Monitoring;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Pipeline;

/// <summary>When a reach that is following the clock takes its steps. Each test begins live at hour 2.</summary>
public sealed class StepTimingTests : IDisposable
{
    private readonly Rig _rig = new(At(2));

    public StepTimingTests() => _rig.Send(Rig.Messages(Record(2)));

    [Fact]
    public void A_step_is_issued_as_soon_as_its_gauges_are_in()
    {
        _rig.WaitUntil(At(2.25));

        _rig.Send(("upper", new Reading(At(2.25), 2)));
        Assert.Equal(At(2), _rig.Latest?.Forecast.Issued);

        _rig.Record(("town", new Reading(At(2.25), 2)));
        _rig.Network.Advance();
        Assert.Equal(At(2.25), _rig.Latest?.Forecast.Issued);
        Assert.Equal(0, _rig.Latest?.Revision);
        Assert.False(_rig.Latest?.Forecast.IsDegraded);
    }

    [Fact]
    public void After_the_grace_a_step_goes_on_degraded_and_the_late_reading_revises_it()
    {
        Reading[][] record = Record(2.25);
        _rig.Send(("upper", record[0][^1]));

        _rig.WaitUntil(At(2.25) + Duration.FromSeconds(299));
        Assert.Equal(At(2), _rig.Latest?.Forecast.Issued);

        _rig.WaitUntil(At(2.25) + Duration.FromSeconds(300));
        Assert.Equal(["no reading from town for 15m"], _rig.Latest?.Forecast.Reasons);

        _rig.Send(("town", record[1][^1]));
        Assert.Equal(1, _rig.Latest?.Revision);
        Assert.False(_rig.Latest?.Forecast.IsDegraded);
        Assert.Equal(2, _rig.Count($"forecasts WHERE issued = {At(2.25).ToUnixTimeMilliseconds()}"));
        _rig.AssertLatestIsReplays(record);
    }

    [Fact]
    public void A_degraded_forecast_is_told_with_the_gauges_name_and_in_its_units()
    {
        _rig.Restart(Configuration("units: feet").Replace("town: {}", "town: { name: Town Quay }"));
        _rig.Send(("upper", Record(2.25)[0][^1]));

        _rig.WaitUntil(At(2.25) + Duration.FromSeconds(300));

        Assert.Matches(@"highest [\d.]+ ft in .* Degraded: no reading from Town Quay for 15m", _rig.Log);
    }

    [Fact]
    public void Beyond_the_gap_a_reach_says_so_and_stops_following_the_clock()
    {
        for (double hours = 2.1; hours < 12; hours += 0.1)
        {
            _rig.WaitUntil(At(hours));
        }

        Problem ofReach = Assert.Single(_rig.Health.Problems, problem => problem.Gauge is null);
        Assert.Contains("advances only as readings come", ofReach.Text);
        Assert.InRange(_rig.Latest!.Forecast.Issued, At(7.75), At(8));

        _rig.WaitUntil(At(12));
        _rig.Send(("upper", new Reading(At(12), 2)), ("town", new Reading(At(12), 2)));
        Assert.Equal(At(12), _rig.Latest.Forecast.Issued);
        Assert.Empty(_rig.Health.Problems);
    }

    public void Dispose() => _rig.Dispose();
}
