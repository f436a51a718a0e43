using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// What is known at one step of the rain still to fall at each of a reach's rain gauges. A stale forecast counts as
/// none. Where a gauge has no forecast it borrows the mean of the others', and where none has, no rain falls.
/// </summary>
/// <param name="length">The number of leads in a future, counting the present.</param>
internal sealed class ComingRain(Reach reach, int length)
{
    private readonly RainForecast?[] _forecasts = new RainForecast?[reach.Rain.Count];
    private readonly double[] _millimetres = new double[reach.Rain.Count * length];
    private readonly long _stepMilliseconds = reach.Grid.Milliseconds;
    private Instant _now;

    public RainAssumption Assumption { get; private set; }

    public RainAhead Kind => Assumption.Kind;

    public bool IsKnown => Kind is RainAhead.Forecast or RainAhead.Observed;

    /// <summary>How many members its ensemble has. It is 1 for a single forecast, and 0 for none.</summary>
    public int Members { get; private set; }

    /// <summary>
    /// A gauge's rain in the step that ends at each lead, with nothing at 0, mm. It is that of the member last
    /// <see cref="Choose">chosen</see>, and until then the members' mean.
    /// </summary>
    public ReadOnlySpan<double> At(int gauge) => RowOf(gauge);

    /// <summary>Takes each gauge's forecast from the source. It is called once at every step.</summary>
    public void Ask(RainForecastSource? source, Instant now)
    {
        if (_forecasts.Length == 0)
        {
            return;
        }

        _now = now;
        for (int gauge = 0; gauge < _forecasts.Length; gauge++)
        {
            RainForecast? forecast = source?.Invoke(gauge, now);
            _forecasts[gauge] = forecast is not null && IsOfUse(forecast, reach.Rain[gauge]) ? forecast : null;
        }

        Describe();
        Choose(member: null);
    }

    /// <param name="member">From 0, or null for the members' mean. A smaller ensemble repeats its members.</param>
    public void Choose(int? member)
    {
        Array.Clear(_millimetres);
        for (int gauge = 0; gauge < _forecasts.Length; gauge++)
        {
            if (_forecasts[gauge] is { } forecast)
            {
                Fill(forecast, member, RowOf(gauge));
            }
        }

        if (IsKnown && _forecasts.Length > 1)
        {
            Borrow();
        }
    }

    private Span<double> RowOf(int gauge) => _millimetres.AsSpan(gauge * length, length);

    private bool IsOfUse(RainForecast forecast, Gauge gauge) =>
        _now < forecast.StaleFrom(gauge.ForecastsStaleAfter) && forecast.Start < _now + reach.Horizon;

    private void Describe()
    {
        RainAhead kind = RainAhead.NoneAssumed;
        Members = 0;
        Instant start = Instant.MaxValue;
        Instant end = Instant.MinValue;
        foreach (RainForecast? forecast in _forecasts)
        {
            if (forecast is not null)
            {
                kind = forecast.IsObserved ? RainAhead.Observed : RainAhead.Forecast;
                Members = Math.Max(Members, forecast.Members.Count);
                start = Instant.Min(start, forecast.Start);
                end = Instant.Max(end, forecast.End);
            }
        }

        Instant? lateStart = Members > 0 && start > _now ? start : null;
        Instant? earlyEnd = Members > 0 && end < _now + reach.Horizon ? end : null;
        Assumption = new RainAssumption(kind, lateStart, earlyEnd);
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
        int lastLead = byLead.Length - 1;
        int first = amounts.IndexAt(_now) + 1;
        double from = LeadOf(first > 0 ? amounts[first - 1].Time : start);
        for (int i = first; i < amounts.Length && from < lastLead; i++)
        {
            double to = LeadOf(amounts[i].Time);
            double eachStep = weight * amounts[i].Value / (to - from);
            int last = (int)Math.Min(Math.Ceiling(to), lastLead);
            for (int lead = (int)Math.Max(0, from) + 1; lead <= last; lead++)
            {
                byLead[lead] += eachStep * (Math.Min(to, lead) - Math.Max(from, lead - 1));
            }

            from = to;
        }
    }

    /// <summary>Gives each gauge the others' mean at each lead that its own forecast leaves out.</summary>
    private void Borrow()
    {
        Span<(double From, double To)> covered = stackalloc (double, double)[_forecasts.Length];
        for (int gauge = 0; gauge < _forecasts.Length; gauge++)
        {
            covered[gauge] = _forecasts[gauge] is { } forecast
                ? (LeadOf(forecast.Start), LeadOf(forecast.End))
                : (0, 0);
        }

        for (int lead = 1; lead < length; lead++)
        {
            double mean = MeanAt(lead, covered);
            for (int gauge = 0; gauge < _forecasts.Length; gauge++)
            {
                if (!Overlaps(covered[gauge], lead))
                {
                    RowOf(gauge)[lead] = mean;
                }
            }
        }
    }

    private double MeanAt(int lead, ReadOnlySpan<(double From, double To)> covered)
    {
        double sum = 0;
        int lenders = 0;
        for (int gauge = 0; gauge < covered.Length; gauge++)
        {
            if (Overlaps(covered[gauge], lead))
            {
                sum += RowOf(gauge)[lead];
                lenders++;
            }
        }

        return sum / Math.Max(1, lenders);
    }

    private static bool Overlaps((double From, double To) span, int lead) => span.From < lead && span.To > lead - 1;

    /// <summary>How many steps a time is after the present.</summary>
    private double LeadOf(Instant time) =>
        (double)(time.ToUnixTimeMilliseconds() - _now.ToUnixTimeMilliseconds()) / _stepMilliseconds;
}
