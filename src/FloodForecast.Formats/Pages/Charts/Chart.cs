using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>A line chart, which <see cref="ChartView"/> draws. Later shapes lie over earlier ones.</summary>
/// <param name="description">What it shows, for a screen reader.</param>
internal sealed class Chart(string description, Axis xAxis, Axis yAxis)
{
    /// <summary>The height of a line of text, as a percentage of the plot's.</summary>
    private const double LabelHeight = 7;

    /// <summary>More would hide the levels among them.</summary>
    private const int MostPastCrests = 2;

    private readonly PathWriter _paths = new(xAxis, yAxis);
    private readonly List<ChartShape> _shapes = [];
    private readonly List<Guide> _levels = [];
    private readonly List<Guide> _moments = [];
    private readonly List<Guide> _pastCrests = [];
    private readonly SortedList<double, Readout> _readouts = [];

    /// <summary>Tells the chart from the others on its page. Only one with readouts needs it.</summary>
    public string Id { get; init; } = "chart";

    public string Description => description;

    public string XTitle => xAxis.Title;

    public string YTitle => yAxis.Title;

    public IEnumerable<Guide> HorizontalGrid => yAxis.Ticks.Select(tick => Horizontal(tick.Label, tick.Value));

    public IEnumerable<Guide> VerticalGrid => xAxis.Ticks.Select(tick => Vertical(tick.Label, tick.Value));

    public IReadOnlyList<ChartShape> Shapes => _shapes;

    public IReadOnlyList<Guide> Levels => _levels;

    public IReadOnlyList<Guide> Moments => _moments;

    public IReadOnlyList<Guide> PastCrests => _pastCrests;

    /// <summary>From left to right, each with the rain of its time. They need <c>chart.js</c> on the page.</summary>
    public Readout[] Readouts =>
        [.. _readouts.Values.Select(one => one with { Text = one.Text + Rain?.InWords(one.At) })];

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
    /// <param name="style">From <see cref="LevelLook"/>. A level that is reached has a solid line.</param>
    public void AddLevel(string name, double y, string style = "")
    {
        Guide level = Horizontal(name, y) with { Style = style };
        if (level.IsInView)
        {
            _levels.Add(level);
        }
    }

    /// <summary>Marks a height at the right edge, unless it is out of view or too near to another to be read.</summary>
    public void AddPastCrest(string name, double y)
    {
        Guide crest = Horizontal(name, y);
        bool hasRoom = _pastCrests.TrueForAll(other => Math.Abs(other.Percent - crest.Percent) > LabelHeight);
        if (crest.IsInView && hasRoom && _pastCrests.Count < MostPastCrests)
        {
            _pastCrests.Add(crest);
        }
    }

    /// <summary>Adds a place for the cursor, unless there is one at that x already.</summary>
    public void AddReadout(ChartPoint point, string text) =>
        _readouts.TryAdd(point.X, new Readout(point.X, xAxis.Percent(point.X), 100 - yAxis.Percent(point.Y), text));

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
