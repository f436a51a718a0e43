using System.Globalization;
using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>
/// Rain as bars that hang above a chart against time, on a scale of their own. Each bar is the rain of one round span,
/// whatever intervals it was measured in.
/// </summary>
/// <param name="timeAxis">The chart's, from <see cref="TimeAxis"/>.</param>
internal sealed class RainBars(Axis timeAxis, DisplayUnits units)
{
    private const int MostBars = 100;

    /// <summary>The scale goes at least this far, so that drizzle does not look like a storm, mm.</summary>
    private const double LeastScale = 2;

    /// <summary>A bar is this share of its span wide, which leaves a line between neighbours.</summary>
    private const double WidthShare = 0.85;

    private static readonly int[] RoundMinutes = [15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 43_200];

    private readonly long _span = SpanFor(timeAxis);
    private readonly List<Layer> _layers = [];
    private readonly List<long> _unmeasured = [];

    public string Title => $"rain, {units.RainUnit} per {SpanInWords}";

    /// <summary>The label at the foot of the scale, whose top is zero.</summary>
    public string ScaleLabel => Scale.Ticks[^1].Label;

    public IEnumerable<ChartShape> Shapes
    {
        get
        {
            double most = Scale.Most;
            var gaps = new ChartShape(ChartStyle.NoRain, "rain not measured", GapsPath());
            IEnumerable<ChartShape> bars = _layers.Select(layer => layer.Shape with { Path = BarsPath(layer, most) });
            return bars.Prepend(gaps).Where(shape => shape.Path.Length > 0);
        }
    }

    private Axis Scale
    {
        get
        {
            IEnumerable<double> amounts = _layers.SelectMany(layer => layer.Millimetres.Values);
            return NumberAxis.Around("", [0, LeastScale, .. amounts], units.MillimetresEach, 0, intervals: 3);
        }
    }

    /// <summary>Beside millimetres, "30m" would read as metres.</summary>
    private string SpanInWords =>
        _span < NodaConstants.MillisecondsPerHour
            ? $"{_span / NodaConstants.MillisecondsPerMinute} min"
            : Duration.FromMilliseconds(_span).Brief();

    private long FirstBar => (long)Math.Floor(timeAxis.Least * NodaConstants.MillisecondsPerSecond / _span);

    private long LastBar => (long)Math.Ceiling(timeAxis.Most * NodaConstants.MillisecondsPerSecond / _span) - 1;

    /// <summary>Adds one gauge's rain, or one forecast's.</summary>
    /// <param name="style"><see cref="ChartStyle.Rain"/> or <see cref="ChartStyle.ComingRain"/>.</param>
    public void Add(string style, string name, IEnumerable<RainInterval> rain)
    {
        Dictionary<long, double> amounts = Gather(rain).ToDictionary(bar => bar.Key, bar => bar.Value.Millimetres);
        _layers.Add(new Layer(new ChartShape(style, name, ""), amounts));
    }

    /// <summary>
    /// Adds the mean rain of some gauges, and shades the spans that none of them measured, which were not dry.
    /// </summary>
    /// <param name="until">Nothing after this is expected to have been measured.</param>
    public void AddMeasured(string name, IEnumerable<IEnumerable<RainInterval>> gauges, Instant until)
    {
        Dictionary<long, Bar>[] gathered = [.. gauges.Select(Gather)];
        Dictionary<long, double> means = [];
        for (long bar = FirstBar; bar <= LastBar; bar++)
        {
            Bar[] measured = [.. gathered.Select(one => one.GetValueOrDefault(bar)).Where(one => one.Covered > 0)];
            if (measured.Length > 0)
            {
                means[bar] = measured.Average(one => one.Millimetres);
            }
            else if ((bar + 1) * _span <= until.ToUnixTimeMilliseconds())
            {
                _unmeasured.Add(bar);
            }
        }

        _layers.Add(new Layer(new ChartShape(ChartStyle.Rain, name, ""), means));
    }

    /// <summary>As in " Rain: 4.2 mm in 30 min.", of the bar at a time on the axis. Empty if that bar is dry.</summary>
    public string InWords(double time)
    {
        // A reading at the end of a bar's span belongs with the rain that fell before it.
        long bar = (long)Math.Ceiling(time * NodaConstants.MillisecondsPerSecond / _span) - 1;
        Layer? wet = _layers.Find(layer => layer.Millimetres.GetValueOrDefault(bar) > 0);
        if (wet is null)
        {
            return "";
        }

        string name = wet.Shape.Style == ChartStyle.ComingRain ? "Forecast rain" : "Rain";
        return $" {name}: {units.Rain(wet.Millimetres[bar])} in {SpanInWords}.";
    }

    private static long SpanFor(Axis timeAxis)
    {
        double minutes = (timeAxis.Most - timeAxis.Least) / NodaConstants.SecondsPerMinute;
        long round = RoundMinutes.FirstOrDefault(span => minutes / span <= MostBars, RoundMinutes[^1]);
        return round * NodaConstants.MillisecondsPerMinute;
    }

    private Dictionary<long, Bar> Gather(IEnumerable<RainInterval> rain)
    {
        var grid = new StepGrid(_span);
        Dictionary<long, Bar> bars = [];
        foreach (RainInterval interval in rain)
        {
            long last = Math.Min(LastBar, grid.Floor(interval.End - 1));
            for (long bar = Math.Max(FirstBar, grid.Floor(interval.Start)); bar <= last; bar++)
            {
                (long from, long to) = (bar * _span, (bar + 1) * _span);
                Bar sum = bars.GetValueOrDefault(bar);
                bars[bar] = new Bar(
                    sum.Millimetres + interval.Within(from, to),
                    sum.Covered + interval.Overlap(from, to)
                );
            }
        }

        return bars;
    }

    private string BarsPath(Layer layer, double most)
    {
        var path = new StringBuilder();
        foreach ((long bar, double millimetres) in layer.Millimetres.Where(bar => bar.Value > 0))
        {
            AppendBox(path, bar, bar + WidthShare, millimetres / most);
        }

        return path.ToString();
    }

    private string GapsPath()
    {
        var path = new StringBuilder();
        foreach (long bar in _unmeasured)
        {
            AppendBox(path, bar, bar + 1, depth: 1);
        }

        return path.ToString();
    }

    /// <param name="depth">As a share of the scale.</param>
    private void AppendBox(StringBuilder path, double fromBar, double toBar, double depth) =>
        path.Append(
            CultureInfo.InvariantCulture,
            $"M{FromLeft(fromBar):0.#} 0H{FromLeft(toBar):0.#}V{PathWriter.Side * depth:0.#}H{FromLeft(fromBar):0.#}Z"
        );

    private double FromLeft(double bar) =>
        PathWriter.Side * timeAxis.Percent(bar * _span / NodaConstants.MillisecondsPerSecond) / 100;

    private readonly record struct Bar(double Millimetres, long Covered);

    /// <param name="Millimetres">By the bar's number, counted from 1970.</param>
    private sealed record Layer(ChartShape Shape, Dictionary<long, double> Millimetres);
}
