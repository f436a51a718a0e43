using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// The few leads at which a reach learns, called anchors, and how often it learns. Both bound its state, whatever the
/// horizon. The leads between the anchors are interpolated.
/// </summary>
internal sealed class AnchorLeads
{
    private const int MostOpenForecasts = 24;

    /// <summary>Where the anchors lie, in sixteenths of the longest lead. The first is one step ahead.</summary>
    private static readonly int[] Sixteenths = [0, 1, 2, 4, 6, 8, 10, 12, 14, 16];

    private readonly int[] _leads;

    public AnchorLeads(Reach reach)
    {
        int longest = reach.LearningLeads;
        int stepsInHour = reach.Grid.StepsIn(Duration.FromHours(1));
        _leads = [.. Sixteenths.Select(sixteenths => LeadAt(sixteenths, longest)).Distinct()];
        Stride = StrideFor(longest, stepsInHour);
        Lateness = stepsInHour - 1;
        Slots = ((longest + Lateness) / Stride) + 1;
    }

    public int Count => _leads.Length;

    /// <summary>The last anchor's lead, in steps.</summary>
    public int Longest => _leads[^1];

    /// <summary>Steps between the forecasts that are learnt from.</summary>
    public int Stride { get; }

    /// <summary>Steps to wait for an outcome, by when an hourly gauge's line has been drawn through it.</summary>
    public int Lateness { get; }

    /// <summary>How many forecasts can await their outcome at once.</summary>
    public int Slots { get; }

    /// <summary>An anchor's lead, in steps.</summary>
    public int this[int anchor] => _leads[anchor];

    /// <summary>Writes the value at each anchor's lead.</summary>
    public void Sample(ReadOnlySpan<double> byLead, Span<double> values)
    {
        for (int anchor = 0; anchor < Count; anchor++)
        {
            values[anchor] = byLead[_leads[anchor]];
        }
    }

    /// <summary>
    /// Adds a smooth curve through the anchors' values to each lead from 1. Past the last it is level.
    /// </summary>
    public void AddCurve(ReadOnlySpan<double> values, Span<double> byLead)
    {
        int next = 0;
        for (int lead = 1; lead < byLead.Length; lead++)
        {
            if (next < Count - 1 && lead > _leads[next])
            {
                next++;
            }

            byLead[lead] += lead >= _leads[next] ? values[next] : HermiteBefore(next, values, lead);
        }
    }

    /// <summary>
    /// The value at a lead, on straight lines between the anchors' values. Past the last it grows as the square root of
    /// the lead.
    /// </summary>
    public double Growing(ReadOnlySpan<double> values, double lead)
    {
        int next = 0;
        while (next < Count && _leads[next] < lead)
        {
            next++;
        }

        if (next == 0)
        {
            return values[0];
        }

        if (next == Count)
        {
            return values[^1] * Math.Sqrt(lead / Longest);
        }

        double share = (lead - _leads[next - 1]) / (_leads[next] - _leads[next - 1]);
        return double.Lerp(values[next - 1], values[next], share);
    }

    private static int LeadAt(int sixteenths, int longest) => Math.Max(1, (int)Math.Round(sixteenths / 16.0 * longest));

    /// <summary>
    /// A stride that fits the hour falls on an hourly replay's forecasts, so nothing extra is routed.
    /// </summary>
    private static int StrideFor(int longest, int stepsInHour)
    {
        int stride = (longest + MostOpenForecasts - 1) / MostOpenForecasts;
        while (stepsInHour % stride != 0 && stride % stepsInHour != 0)
        {
            stride++;
        }

        return stride;
    }

    /// <summary>The cubic Hermite curve at a lead between an anchor and the one before it.</summary>
    private double HermiteBefore(int anchor, ReadOnlySpan<double> values, int lead)
    {
        double width = _leads[anchor] - _leads[anchor - 1];
        double t = (lead - _leads[anchor - 1]) / width;
        double rise = values[anchor] - values[anchor - 1];
        double bendAtStart = (SlopeAt(anchor - 1, values) * width) - rise;
        double bendAtEnd = (SlopeAt(anchor, values) * width) - rise;
        double bend = ((1 - t) * bendAtStart) - (t * bendAtEnd);
        return values[anchor - 1] + (t * rise) + (t * (1 - t) * bend);
    }

    private double SlopeAt(int anchor, ReadOnlySpan<double> values)
    {
        int before = Math.Max(anchor - 1, 0);
        int after = Math.Min(anchor + 1, Count - 1);
        return (values[after] - values[before]) / (_leads[after] - _leads[before]);
    }
}
