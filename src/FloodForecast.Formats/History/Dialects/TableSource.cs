using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>A table whose layout has been found, and whose rows are still to be read.</summary>
/// <param name="Name">Its file's or its sheet's name, which names a series that has no name of its own.</param>
internal sealed record TableSource(HistorySource File, string Name, TableLayout Layout)
{
    /// <summary>Adds to each series' label what the file says outside the table, such as its station.</summary>
    public Func<SeriesLabel, SeriesLabel> Relabel { get; init; } = label => label;

    /// <summary>Whether it is text with commas between its cells, which a decimal comma would upset.</summary>
    public bool IsSplitAtCommas { get; init; }

    /// <summary>The lines below the last row of its file or sheet. They count where its titles are silent.</summary>
    public string[] Footer { get; init; } = [];
}
