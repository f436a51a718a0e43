using static System.FormattableString;

namespace FloodForecast.Formats.Pages.Networks;

/// <summary>
/// Lays rivers out as a line diagram that flows down the page. Each gauge has a row of its own, so no label can cover
/// another however many there are. The largest branch keeps its lane, and tributaries join it from the right.
/// </summary>
internal sealed class NetworkDrawing
{
    // All lengths are in pixels.
    public const int RowHeight = 46;
    public const int LongestBar = 150;
    private const int LaneWidth = 22;
    private const int Margin = 12;
    private const int BetweenRivers = 20;
    private const int BetweenColumns = 24;

    /// <summary>SVG does not wrap or measure text, so a letter is taken to be this wide.</summary>
    private const double LetterWidth = 7.2;

    private readonly List<Row> _rows = [];
    private readonly List<Stream> _streams = [];
    private readonly Duration _longestLead;

    /// <param name="mouths">The last gauge of each river. There is at least one.</param>
    public NetworkDrawing(IReadOnlyList<NetworkNode> mouths)
    {
        foreach (NetworkNode mouth in mouths)
        {
            Height += Height > 0 ? BetweenRivers : 0;
            Place(mouth, lane: 0);
        }

        IEnumerable<NetworkNode> nodes = _rows.Select(row => row.Node);
        _longestLead = nodes.SelectMany(node => new[] { node.UsefulLead, node.LeadWithRainKnown }).Max() ?? default;
        TextLeft = _rows.Max(row => row.X) + LaneWidth;
        int widestLabel = nodes.Max(node => Math.Max(WidthOf($"{node.Name}    {node.Link}"), WidthOf(node.Inputs)));
        LeadLeft = TextLeft + widestLabel + BetweenColumns;
        Width = LeadLeft + Math.Max(LongestBar, nodes.Max(node => WidthOf(node.Lead))) + Margin;
    }

    public IReadOnlyList<Row> Rows => _rows;

    public IReadOnlyList<Stream> Streams => _streams;

    public int TextLeft { get; }

    public int LeadLeft { get; }

    public int Width { get; }

    public int Height { get; private set; }

    /// <summary>The length of the bar for a lead. All of them have one scale.</summary>
    public int BarOf(Duration? lead) =>
        lead > Duration.Zero ? (int)Math.Ceiling(LongestBar * (lead.Value / _longestLead)) : 0;

    /// <summary>A letter of an East Asian script is twice as wide as others.</summary>
    private static int WidthOf(string text) => (int)(LetterWidth * text.Sum(letter => letter >= '\u2E80' ? 2 : 1));

    /// <summary>Straight down its own lane, and then in a curve to the gauge that it joins.</summary>
    private static string PathBetween(Row upper, Row lower)
    {
        int bend = lower.Y - RowHeight + Margin;
        int middle = (bend + lower.Y) / 2;
        return Invariant($"M{upper.X} {upper.Y}V{bend}C{upper.X} {lower.Y} {lower.X} {middle} {lower.X} {lower.Y}");
    }

    private Row Place(NetworkNode node, int lane)
    {
        IEnumerable<NetworkNode> largestFirst = node.Above.OrderByDescending(branch => branch.Size);
        Row[] branches = [.. largestFirst.Select((branch, index) => Place(branch, lane + index))];
        var row = new Row(node, Margin + (lane * LaneWidth), Height + (RowHeight / 2));
        Height += RowHeight;
        _rows.Add(row);
        _streams.AddRange(branches.Select(branch => new Stream(PathBetween(branch, row), branch.Node.IsLinkDoubtful)));
        return row;
    }

    /// <summary>A gauge, and the centre of its mark.</summary>
    internal sealed record Row(NetworkNode Node, int X, int Y);

    /// <param name="Path">In the language of SVG.</param>
    internal sealed record Stream(string Path, bool IsDoubtful);
}
