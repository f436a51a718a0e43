using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Text;
using static FloodForecast.Formats.History.Files.SeriesSearch;

namespace FloodForecast.Formats.Uploads;

/// <summary>
/// Finds the gauges' series in one uploaded file, as an import does. Nobody looks on, and loggers of one make name
/// their columns alike, so the file's path settles whose a series is, and any doubt that remains is a fault.
/// </summary>
/// <param name="name">The file's path within the watched folder.</param>
internal sealed class UploadMatcher(IReadOnlyList<Gauge> gauges, string name)
{
    /// <summary>
    /// The gauges whose ids are in the path. <c>town-rain.csv</c> names <c>town-rain</c>, and not <c>town</c>.
    /// </summary>
    public Gauge[] Named { get; } = NamedIn(name, gauges);

    /// <summary>
    /// The table's series that could be a gauge's, so that no battery's voltage is taken for a stage.
    /// </summary>
    public HistoryFiles Candidates(Table table, Action<string> note)
    {
        string folders = Path.GetDirectoryName(name) ?? "";
        Series[] series =
        [
            .. table
                .Series.Where(CouldBeOfGauge)
                .Select(one => one with { Description = $"{one.Description} {folders}" }),
        ];
        return new HistoryFiles([table with { Series = series }], note);
    }

    /// <param name="faults">Is given each reason why a gauge's series cannot be told.</param>
    public List<(Gauge Gauge, Series Series)> GaugesIn(HistoryFiles files, List<string> faults)
    {
        List<(Gauge Gauge, Series Series)> claims = Claims(files, faults);
        if (Named.Length > 0 && !claims.Exists(claim => Named.Contains(claim.Gauge)))
        {
            return [];
        }

        List<(Gauge, Series)> owners = [];
        foreach (var rivals in claims.GroupBy(claim => claim.Series.Values))
        {
            Gauge[] claimants = [.. rivals.Select(claim => claim.Gauge)];
            Series series = rivals.First().Series;
            if (OwnerOf(series, claimants) is { } owner)
            {
                owners.Add(rivals.First(claim => claim.Gauge == owner));
                continue;
            }

            string ids = Suggestion.List(claimants.Select(gauge => gauge.Id));
            faults.Add(
                $"{series.Name.Quoted()} fits the gauges {ids}. Put its gauge's id in the file's or the folder's name."
            );
        }

        return owners;
    }

    private static Gauge[] NamedIn(string path, IReadOnlyList<Gauge> gauges)
    {
        Gauge[] named = [.. gauges.Where(gauge => HasWholeWords(path, gauge.Id))];
        return
        [
            .. named.Where(gauge =>
                !named.Any(other => other.Id.Length > gauge.Id.Length && HasWholeWords(other.Id, gauge.Id))
            ),
        ];
    }

    private List<(Gauge Gauge, Series Series)> Claims(HistoryFiles files, List<string> faults)
    {
        List<(Gauge, Series)> claims = [];
        foreach (Gauge gauge in gauges.Where(gauge => !IsOnlyPartOfName(gauge, files)))
        {
            try
            {
                if (files.SeriesOf(gauge) is { } series)
                {
                    claims.Add((gauge, series));
                }
            }
            catch (InputException doubt) when (Named.Length == 0 || Named.Contains(gauge))
            {
                faults.Add(
                    $"{doubt.Message} Say which is gauge {gauge.Id.Quoted()} with 'series:' in the configuration."
                );
            }
            catch (InputException)
            {
                // The path says that the file is another gauge's.
            }
        }

        return claims;
    }

    /// <summary>
    /// The gauge <c>town</c> must not find a series by the folder <c>town-bridge</c>, if that is a gauge too.
    /// </summary>
    private bool IsOnlyPartOfName(Gauge gauge, HistoryFiles files) =>
        gauge.Series is null
        && Named.Any(named => named != gauge && named.Measures == gauge.Measures && HasWholeWords(named.Id, gauge.Id))
        && !files.All.Any(series => HasWholeWords(series.Name, gauge.Id));

    /// <returns>Null if nothing says which of them it is.</returns>
    private Gauge? OwnerOf(Series series, Gauge[] claimants)
    {
        Gauge[][] fromBestToWorst =
        [
            claimants,
            [.. claimants.Where(gauge => gauge.Id.Equals(series.Place, StringComparison.OrdinalIgnoreCase))],
            [.. claimants.Where(Named.Contains)],
            NamedIn(series.Name, claimants),
        ];
        return fromBestToWorst.FirstOrDefault(some => some.Length == 1)?[0];
    }

    private bool CouldBeOfGauge(Series series)
    {
        bool saysItsQuantity =
            series.IsRain || series.IsDischarge || SeriesNames.IsStage(series.Name) || Units.IsKnown(series.Unit ?? "");
        bool hasNoName = IsCalled(series, "value") || IsCalled(series, Path.GetFileNameWithoutExtension(name));
        return saysItsQuantity || hasNoName || gauges.Any(gauge => IsAskedFor(series, gauge));
    }

    private static bool IsAskedFor(Series series, Gauge gauge)
    {
        if (gauge.Series is { } wanted)
        {
            return $"{series.Name} {series.Description}".Contains(wanted, StringComparison.OrdinalIgnoreCase);
        }

        return IsCalled(series, gauge.Id)
            || IsCalled(series, gauge.Sensor.Format.Value)
            || SensorSeries.IsDistance(series, gauge);
    }

    private static bool IsCalled(Series series, string? name) =>
        series.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}
