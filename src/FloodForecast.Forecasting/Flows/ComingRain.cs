using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>What is known at one step of the rain still to fall at each of a reach's rain gauges.</summary>
/// <param name="length">The number of leads in a future, counting the present.</param>
internal sealed class ComingRain(Reach reach, int length)
{
    private readonly RainForecast?[] _forecasts = new RainForecast?[reach.Rain.Count];
    private readonly double[] _millimetres = new double[reach.Rain.Count * length];
    private Instant _now;

    public RainAhead Kind { get; private set; }

    public bool IsKnown => Kind is RainAhead.Forecast or RainAhead.Observed;

    /// <summary>How many members its ensemble has. It is 1 for a single forecast, and 0 for none.</summary>
    public int Members { get; private set; }

    /// <summary>
    /// A gauge's rain in the step that ends at each lead, with nothing at 0, mm. It is that of the member last
    /// <see cref="Choose">chosen</see>, and until then the members' mean.
    /// </summary>
    public ReadOnlySpan<double> At(int gauge) => _millimetres.AsSpan(gauge * length, length);

    /// <summary>Takes each gauge's forecast from the source. It is called once at every step.</summary>
    public void Ask(RainForecastSource? source, Instant now)
    {
        _now = now;
        Kind = _forecasts.Length == 0 ? RainAhead.NotUsed : RainAhead.NoneAssumed;
        Members = 0;
        for (int gauge = 0; gauge < _forecasts.Length; gauge++)
        {
            _forecasts[gauge] = source?.Invoke(gauge, now);
            if (_forecasts[gauge] is { } forecast)
            {
                Kind = forecast.IsObserved ? RainAhead.Observed : RainAhead.Forecast;
                Members = Math.Max(Members, forecast.Members.Count);
            }
        }

        Choose(member: null);
    }

    /// <param name="member">From 0, or null for the members' mean.</param>
    public void Choose(int? member)
    {
        Array.Clear(_millimetres);
        for (int gauge = 0; gauge < _forecasts.Length; gauge++)
        {
            if (_forecasts[gauge] is { } forecast)
            {
                Fill(forecast, member, _millimetres.AsSpan(gauge * length, length));
            }
        }
    }

    private void Fill(RainForecast forecast, int? member, Span<double> byLead)
    {
        int count = forecast.Members.Count;
        if (member is not null)
        {
            Add(forecast.Start, forecast.Members[member.Value % count], weight: 1, byLead);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            Add(forecast.Start, forecast.Members[i], weight: 1.0 / count, byLead);
        }
    }

    /// <summary>Spreads each interval's rain evenly over the steps that it covers.</summary>
    private void Add(Instant start, Reading[] amounts, double weight, Span<double> byLead)
    {
        double from = (start - _now) / reach.Step;
        foreach (Reading amount in amounts)
        {
            double to = (amount.Time - _now) / reach.Step;
            int last = (int)Math.Min(Math.Ceiling(to), byLead.Length - 1);
            for (int lead = (int)Math.Max(0, from) + 1; amount.Value > 0 && lead <= last; lead++)
            {
                double overlap = Math.Min(to, lead) - Math.Max(from, lead - 1);
                byLead[lead] += weight * amount.Value * overlap / (to - from);
            }

            from = to;
        }
    }
}
