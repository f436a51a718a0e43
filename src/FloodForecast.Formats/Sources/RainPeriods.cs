using System.Globalization;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.RainForecasts;

namespace FloodForecast.Formats.Sources;

/// <summary>
/// Gathers a weather service's periods of rain into a forecast. A period with no amount is not a dry one, so the
/// forecast is the first unbroken run of periods that reaches beyond the present.
/// </summary>
internal sealed class RainPeriods(Instant now)
{
    private readonly List<Period> _run = [];

    private bool ReachesAhead => _run.Count > 0 && _run[^1].End > now;

    /// <summary>Adds a period. They must come in order of time.</summary>
    /// <param name="amounts">One for each member, mm.</param>
    public void Add(Instant start, Instant end, params double?[] amounts)
    {
        if (amounts.Contains(null))
        {
            return;
        }

        bool followsOn = _run.Count > 0 && _run[^1].End == start;
        if (!followsOn && ReachesAhead)
        {
            return;
        }

        if (!followsOn)
        {
            _run.Clear();
        }

        _run.Add(new Period(start, end, [.. amounts.OfType<double>()]));
    }

    /// <exception cref="FormatException">No period lies ahead, or an amount is impossible.</exception>
    public RainForecast ToForecast(Instant issued)
    {
        if (!ReachesAhead)
        {
            throw new FormatException("it gives no rain for any time to come");
        }

        // An issue in the future would keep out every true one until its time.
        var heading = new RainForecastDraft.Heading(null, AsStored(Instant.Min(issued, now)), AsStored(now));
        var draft = new RainForecastDraft(heading);
        draft.StartAt(_run[0].Start);
        foreach (Period period in _run)
        {
            foreach ((int member, double amount) in period.Amounts.Index())
            {
                draft.Add($"{member}", period.End, amount.ToString(CultureInfo.InvariantCulture));
            }
        }

        return draft.Finish().Forecast;
    }

    private static Instant AsStored(Instant time) => Instant.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());

    private sealed record Period(Instant Start, Instant End, double[] Amounts);
}
