namespace FloodForecast.Formats.History.Tables;

/// <param name="Line">From 1.</param>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    public bool IsComment => Cells[0].StartsWith('#') && !NumberColumn.IsMissing(Cells[0]);

    public string Text => string.Join(' ', Cells).Trim();
}
