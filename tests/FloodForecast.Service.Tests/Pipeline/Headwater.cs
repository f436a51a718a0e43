using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.ModelFiles;
using FloodForecast.Hydraulics.Runoff;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Reaches;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Pipeline;

/// <summary>
/// A pipeline with a brook that is forecast from rain alone, by a model written by hand. The gauge hill sends running
/// totals, and ridge, if there is one, amounts. The brook's warning is at 2 m. Times are in hours.
/// </summary>
internal sealed class Headwater : IDisposable
{
    private readonly Scratch _scratch = new();

    public Headwater(Instant now, bool hasRidge = false)
    {
        string[] rain = hasRidge ? ["hill", "ridge"] : ["hill"];
        string model = _scratch.Write("brook.json", ModelFile.Write(ModelOf(rain)));
        string configuration = $$"""
            alerts: { remind_after: 0, clear_after: 1h }
            gauges:
              hill: { measures: rain, reports: totals }
              {{(hasRidge ? "ridge: { measures: rain }" : "")}}
              brook: { levels: { warning: 2 } }
            reaches:
              brook: { rain: [{{string.Join(
                ", ",
                rain
            )}}], downstream: brook, step: 1h, horizon: 6h, model: '{{model}}' }
            """;
        Rig = new Rig(now, configuration);
    }

    public Rig Rig { get; }

    public Forecast Latest => Rig.Store.Read(database => database.LatestForecast("brook"))!.Forecast;

    /// <summary>Oldest first.</summary>
    public Notice[] Notices => [.. Rig.Store.Read(database => database.RecentNotices(1000)).AsEnumerable().Reverse()];

    /// <summary>Sends a message as its gauge would, and takes no step.</summary>
    public void Publish(string gauge, double hours, double value)
    {
        string quantity = gauge == "brook" ? "stage" : "rain";
        string json = $$"""{"time": "{{At(hours).Iso()}}", "{{quantity}}": {{value}}}""";
        Rig.Publish($"gauges/{gauge}/{quantity}", Encoding.UTF8.GetBytes(json));
    }

    /// <summary>Has the gauges report on time through some hours. One that is given no value is silent.</summary>
    public void Report(
        int from,
        int until,
        Func<int, double> brook,
        Func<int, double?> hill,
        Func<int, double>? ridge = null
    )
    {
        for (int hour = from; hour <= until; hour++)
        {
            Rig.Clock.SetUtcNow(At(hour).ToDateTimeOffset());
            Rig.Health.Pulse();
            Publish("brook", hour, brook(hour) + (0.004 * Math.Sin(7 * hour)));
            PublishAny("hill", hour, hill(hour));
            PublishAny("ridge", hour, ridge?.Invoke(hour));
            foreach (int minute in (int[])[0, 6, 10, 14])
            {
                Rig.WaitUntil(At(hour) + Duration.FromMinutes(minute) + Duration.FromSeconds(4));
            }
        }
    }

    public void Dispose()
    {
        Rig.Dispose();
        _scratch.Dispose();
    }

    private static ReachModel ModelOf(string[] rain)
    {
        var catchment = new Catchment(50, SealedShare: 0.5, 0.05, 0, 0, DelayHours: 1, SlowShare: 0.2, 100, 20);
        double[] weights = [.. rain.Select(_ => 1.0 / rain.Length)];
        var run = new RunoffRun(catchment, weights, DryHeight: 0.4, UnitRise: 0.8, Exponent: 2);
        return new ReachModel(At(-900), At(-100), 60, Leads: 6, "vpms", "brook", [], new StageRange(0.4, 0.5, 0.9, 3))
        {
            Rain = rain,
            Runoff = new FittedRunoff(run, run, ResponseHours: 3, RisePerMillimetre: 0.03),
        };
    }

    private void PublishAny(string gauge, int hour, double? value)
    {
        if (value is not null)
        {
            Publish(gauge, hour, value.Value);
        }
    }
}
