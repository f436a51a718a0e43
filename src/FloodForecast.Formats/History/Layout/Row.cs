using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>One row of a table, with its cells trimmed.</summary>
/// <param name="Line">Where it starts in its file, from 1.</param>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>Stands for a column that a table lacks. Its cell is empty in every row.</summary>
    public const int NoColumn = -1;

    /// <summary>Gives a cell, or an empty one if the row has no such column.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether it starts with a '#' that is not a spreadsheet's error, such as #N/A.</summary>
    public bool IsComment => Cells[0].StartsWith('#') && !IsError(Cells[0]);

    public bool IsEmpty => Array.TrueForAll(Cells, cell => cell.Length == 0);

    public int FilledCellCount => Cells.Count(cell => cell.Length > 0);

    /// <summary>Its cells with spaces between them.</summary>
    public string Text => string.Join(' ', Cells).Trim();

    /// <summary>Gives a row on the same line that every reader passes over.</summary>
    public Row AsComment() => this with { Cells = ["#", .. Cells] };

    private static bool IsError(string cell) => cell.Any(char.IsLetterOrDigit) && NumberCell.IsMissing(cell);
}
