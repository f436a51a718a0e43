using FloodForecast.Formats.Settings;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.Overview;

/// <summary>
/// Lays gauges out by their positions, with north at the top. Each takes the nearest free cell of a grid, the worst
/// first, so no mark covers another and each can be touched. Names then fill the cells that are left.
/// </summary>
internal sealed class GaugeMap
{
    /// <summary>The side of a cell, in pixels on a phone.</summary>
    public const int Cell = 28;

    public const int Width = Columns * Cell;

    /// <summary>More would be moved so far apart that the map misleads, and would have no room for names.</summary>
    private const int MostGauges = 40;

    private const int Columns = 12;
    private const int MostRows = 14;
    private const int LeastRows = 3;

    /// <summary>A crowded map gains rows until it has this many cells for each gauge.</summary>
    private const int CellsForEachGauge = 2;

    /// <summary>SVG does not measure text, so a letter is taken to be this wide.</summary>
    private const double LetterWidth = 7;

    private readonly HashSet<(int Column, int Row)> _free;

    private GaugeMap(GaugeCard[] worstFirst, SiteSettings settings)
    {
        (double X, double Y)[] places = Project(worstFirst);
        double width = places.Max(place => place.X);
        double height = places.Max(place => place.Y);
        int rowsForCrowd = Math.Max(LeastRows, worstFirst.Length * CellsForEachGauge / Columns);

        // One scale serves both ways, and leaves a cell free at each side.
        double degreesEachCell = Math.Max(width / (Columns - 3), height / (Math.Max(MostRows, rowsForCrowd) - 3));
        int rows = Math.Max(rowsForCrowd, (int)Math.Round(height / degreesEachCell) + 3);
        double Centred(double place, double span, int cells) =>
            ((cells - 1) / 2.0) + ((place - (span / 2)) / degreesEachCell);

        Height = rows * Cell;
        _free =
        [
            .. from column in Enumerable.Range(0, Columns) from row in Enumerable.Range(0, rows) select (column, row),
        ];
        (int, int)[] cells =
        [
            .. places.Select(place => TakeNearest(Centred(place.X, width, Columns), Centred(place.Y, height, rows))),
        ];
        Marks = [.. worstFirst.Zip(cells, MarkAt)];
        Streams = StreamsBetween(Marks.ToDictionary(mark => mark.Card.Gauge.Id), settings);
    }

    public int Height { get; }

    /// <summary>The worst first.</summary>
    public IReadOnlyList<Mark> Marks { get; }

    public IReadOnlyList<(Mark Upper, Mark Lower)> Streams { get; }

    /// <summary>Null unless every river gauge has a position, and they are few and not all in one place.</summary>
    public static GaugeMap? Of(IReadOnlyList<GaugeCard> worstFirst, SiteSettings settings)
    {
        bool MayBeLeftOut(GaugeCard card) => card.Gauge.IsRain || settings.BackedUpBy(card.Gauge.Id).Any();

        GaugeCard[] placed = [.. worstFirst.Where(card => card.Gauge.Position is not null)];
        bool isWhole = worstFirst.All(card => card.Gauge.Position is not null || MayBeLeftOut(card));
        bool hasExtent = placed.DistinctBy(card => card.Gauge.Position).Count() > 1;
        return isWhole && hasExtent && placed.Length <= MostGauges ? new GaugeMap(placed, settings) : null;
    }

    /// <summary>Each gauge's way east and south of the map's corner, in degrees of latitude.</summary>
    private static (double X, double Y)[] Project(GaugeCard[] cards)
    {
        (double Latitude, double Longitude)[] positions = [.. cards.Select(card => card.Gauge.Position!.Value)];
        double shrinking = Math.Cos(double.DegreesToRadians(positions.Average(position => position.Latitude)));

        // The remainder keeps neighbours together across the date line.
        double[] east = [.. positions.Select(one => Math.IEEERemainder(one.Longitude - positions[0].Longitude, 360))];
        double west = east.Min();
        double north = positions.Max(position => position.Latitude);
        return [.. positions.Select((position, i) => ((east[i] - west) * shrinking, north - position.Latitude))];
    }

    private static (Mark, Mark)[] StreamsBetween(Dictionary<string, Mark> marks, SiteSettings settings) =>
        [
            .. from reach in settings.Reaches
            from upper in reach.Upstream
            where marks.ContainsKey(upper.Id) && marks.ContainsKey(reach.Downstream.Id)
            select (marks[upper.Id], marks[reach.Downstream.Id]),
        ];

    private (int Column, int Row) TakeNearest(double column, double row)
    {
        (int, int) nearest = _free.MinBy(cell => double.Hypot(cell.Column - column, cell.Row - row));
        _free.Remove(nearest);
        return nearest;
    }

    private Mark MarkAt(GaugeCard card, (int Column, int Row) cell)
    {
        // A letter of an East Asian script is twice as wide as others.
        double nameWidth = LetterWidth * card.Gauge.Name.Sum(letter => letter >= '\u2E80' ? 2 : 1);
        int length = (int)Math.Ceiling(nameWidth / Cell);
        var mark = new Mark(card, (cell.Column * Cell) + (Cell / 2), (cell.Row * Cell) + (Cell / 2));
        if (TryToTake(cell.Column + 1, length, cell.Row))
        {
            return mark with { Side = 1 };
        }

        return TryToTake(cell.Column - length, length, cell.Row) ? mark with { Side = -1 } : mark;
    }

    private bool TryToTake(int firstColumn, int length, int row)
    {
        (int, int)[] cells = [.. Enumerable.Range(firstColumn, length).Select(column => (column, row))];
        if (!_free.IsSupersetOf(cells))
        {
            return false;
        }

        _free.ExceptWith(cells);
        return true;
    }

    /// <summary>A gauge, and the centre of its mark.</summary>
    internal sealed record Mark(GaugeCard Card, int X, int Y)
    {
        /// <summary>1 if its name is to the right, −1 if to the left, and 0 if there is no room for it.</summary>
        public int Side { get; init; }
    }
}
