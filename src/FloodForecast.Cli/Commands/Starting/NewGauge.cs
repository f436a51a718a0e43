using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>A gauge that goes into a first configuration.</summary>
/// <param name="Gauge">With whatever its station says of it.</param>
/// <param name="Column">Its station's series. Null if its record came from a file.</param>
/// <param name="Record">Its readings in the period.</param>
internal sealed record NewGauge(Gauge Gauge, StationColumn? Column, Reading[] Record)
{
    public string Id => Gauge.Id;

    public IReadOnlyList<Level> Levels => Gauge.Levels.Periods[^1].Value;

    /// <summary>Its id, after its name if it has one.</summary>
    public string Title => Gauge.Name == Id ? Id : $"{Gauge.Name} ({Id})";

    public static NewGauge Of(Gauge gauge, Reading[] record, IEnumerable<StationColumn> columns)
    {
        StationColumn? column = columns.FirstOrDefault(column => column.Name == gauge.Series);
        return new NewGauge(column is null ? gauge : Described(gauge, column), column, record);
    }

    private static Gauge Described(Gauge gauge, StationColumn column)
    {
        StationDescription about = column.About;
        bool isNamed = !column.Station.IsAddress && !string.IsNullOrWhiteSpace(about.Name);
        string name = about.Name.OneLine() + (gauge.IsRain ? ", rain" : "");

        // Official levels are heights, which a gauge with discharge alone cannot show.
        IReadOnlyList<Level> levels = gauge.Measures == Measure.Stage ? about.FloodLevels : [];
        return gauge with
        {
            Name = isNamed ? name : gauge.Id,
            Position = about.Position,
            Levels = new Dated<IReadOnlyList<Level>>(always: levels),
        };
    }
}
