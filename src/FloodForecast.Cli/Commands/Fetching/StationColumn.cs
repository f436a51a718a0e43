using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>One series of a station, as a column of a download.</summary>
internal sealed record StationColumn(StationSeries Series, StationDescription About)
{
    /// <summary>This much of a chosen series' id tells it from the station's others.</summary>
    private const int SeriesIdLength = 8;

    /// <summary>It leaves room in a file's name, and in a gauge's id.</summary>
    private const int LongestPlace = 60;

    public Station Station => Series.Station;

    /// <summary>
    /// What its station's columns start with, which is also the id of its gauge: <c>usgs-02335450</c>.
    /// </summary>
    public string Place { get; } = PlaceOf(Series);

    /// <summary>It says the quantity and the unit, so that every command finds it with no flag.</summary>
    public string Name => NameOf(Place, Series.Measure);

    /// <summary>
    /// The station with this very series, so that the daemon reads the sensor that was calibrated on.
    /// </summary>
    public string PinnedSource => (Station with { Series = Series.Id == "" ? null : Series.Id }).Written;

    /// <summary>What a flag may call its station.</summary>
    public string[] StationNames => [Station.Written, Station.ToString(), Station.Id, Place, About.Name];

    public bool IsInFeet => Series.Unit is "ft" or "ft^3/s" or "cfs";

    public static string NameOf(string place, Measure measure) =>
        measure switch
        {
            Measure.Stage => $"{place}_stage_m",
            Measure.Discharge => $"{place}_discharge_m3s",
            _ => SeriesNames.OfRain(place),
        };

    /// <summary>A column of rain holds the amount of each interval, however that was reported.</summary>
    public static Reading[] AsAmounts(Reading[] readings) =>
        readings is [{ Form: not (null or RainForm.Amount) }, ..]
            ? [.. RainFilter.Intervals(readings).Select(rain => new Reading(rain.EndTime, rain.Millimetres))]
            : Array.ConvertAll(readings, reading => reading with { Form = null });

    public bool IsCalled(string name) => StationNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The column as a file's reader would give it.</summary>
    public Series ToSeries(Reading[] readings) => new(Name, Station.ToString(), readings);

    /// <remarks>
    /// Two sensors at one station may read feet apart, so a chosen one never shares the other's column.
    /// </remarks>
    private static string PlaceOf(StationSeries series)
    {
        Station station = series.Station;
        if (station.IsAddress)
        {
            string named = SeriesNames.PlaceIn(series.Id);
            return Tidied(named.Length > 0 ? named : new Uri(station.Id).Host);
        }

        string place = Tidied($"{station.Provider.Key}-{station.Id}");
        return station.Series is { } chosen
            ? Tidied($"{place}-{Ids.From(new([.. chosen.TakeLast(SeriesIdLength)]))}")
            : place;
    }

    /// <summary>
    /// A valid id with no word for a quantity, which would make a reader take the column for another.
    /// </summary>
    private static string Tidied(string text)
    {
        string id = Ids.From(SeriesNames.PlaceIn(NameOf(Ids.From(text), Measure.Stage)));
        return id.Length <= LongestPlace + SeriesIdLength + 1 ? id : Ids.From(id[..LongestPlace]);
    }
}
