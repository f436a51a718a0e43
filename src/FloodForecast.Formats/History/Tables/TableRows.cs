using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Tables;

/// <summary>A table and its rows of data, which may be asked for several times.</summary>
internal sealed record TableRows(TableSource Table, IEnumerable<Row> Rows);
