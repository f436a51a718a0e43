using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>A line chart, which <see cref="ChartView"/> draws. Later shapes lie over earlier ones.</summary>
/// <param name="description">What it shows, for a screen reader.</param>
internal sealed class Chart(string description, Axis xAxis, Axis yAxis)
{
    private readonly PathWriter _paths = new(xAxis, yAxis);
    private readonly List<ChartShape> _shapes = [];
    private readonly List<Guide> _levels = [];
    private readonly List<Guide> _moments = [];

    public string Description => description;

    public string XTitle => xAxis.Title;

    public string YTitle => yAxis.Title;

    public IEnumerable<Guide> HorizontalGrid => yAxis.Ticks.Select(tick => Horizontal(tick.Label, tick.Value));

    public IEnumerable<Guide> VerticalGrid => xAxis.Ticks.Select(tick => Vertical(tick.Label, tick.Value));

    public IReadOnlyList<ChartShape> Shapes => _shapes;

    public IReadOnlyList<Guide> Levels => _levels;

    public IReadOnlyList<Guide> Moments => _moments;

    /// <summary>Shapes with the same style and name share one entry.</summary>
    public IEnumerable<ChartShape> Legend =>
        _shapes.Concat(Rain?.Shapes ?? []).Select(shape => shape.Sample()).Distinct();

    /// <summary>Null unless it <see cref="ShowRain">shows rain</see>.</summary>
    public RainBars? Rain { get; private set; }

    /// <summary>Gives a chart against time a strip for rain, or the one that it has.</summary>
    public RainBars ShowRain(DisplayUnits units) => Rain ??= new RainBars(xAxis, units);

    /// <param name="style">One of <see cref="ChartStyle"/>.</param>
    /// <param name="longestGap">The line breaks where two points lie further apart than this along the x axis.</param>
    public void AddLine(string style, string name, IEnumerable<ChartPoint> points, double longestGap = double.MaxValue)
    {
        AddUnlessEmpty(new ChartShape(style, name, _paths.Line(points, longestGap)));
    }

    /// <param name="longestGap">The band breaks where two points lie further apart than this along the x axis.</param>
    public void AddBand(string name, IEnumerable<BandPoint> points, double longestGap = double.MaxValue)
    {
        AddUnlessEmpty(new ChartShape(ChartStyle.Band, name, _paths.Band(points, longestGap)));
    }

    public void AddDots(string name, IEnumerable<ChartPoint> points)
    {
        AddUnlessEmpty(new ChartShape(ChartStyle.Dots, name, _paths.Dots(points)));
    }

    /// <summary>Adds a named horizontal line, unless it lies outside the chart.</summary>
    public void AddLevel(string name, double y)
    {
        Guide level = Horizontal(name, y);
        if (level.Percent is >= 0 and <= 100)
        {
            _levels.Add(level);
        }
    }

    /// <summary>Adds a named vertical line to a chart against time.</summary>
    public void AddMoment(string name, Instant time)
    {
        _moments.Add(Vertical(name, TimeAxis.ValueOf(time)));
    }

    private Guide Horizontal(string label, double y) => new(label, 100 - yAxis.Percent(y));

    private Guide Vertical(string label, double x) => new(label, xAxis.Percent(x));

    private void AddUnlessEmpty(ChartShape shape)
    {
        if (shape.Path.Length > 0)
        {
            _shapes.Add(shape);
        }
    }
}
