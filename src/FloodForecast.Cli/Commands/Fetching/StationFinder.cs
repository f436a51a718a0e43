using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Formats.Text;
using FloodForecast.Service;
using FloodForecast.Service.Intake.Polling.Client;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>Asks what each station measures, so that a mistyped one is found before any long download.</summary>
internal sealed class StationFinder(SourceClient client, Terminal terminal)
{
    /// <exception cref="InputException">The text names no station.</exception>
    public static Station Parse(string text)
    {
        try
        {
            return KnownProviders.ParseStation(text);
        }
        catch (FormatException failure)
        {
            throw new InputException(failure.Message.EndsWith('?') ? failure.Message : $"{failure.Message}.");
        }
    }

    /// <summary>
    /// The series to fetch: a station's preferred stage, discharge and rain, and all at a web address.
    /// </summary>
    /// <exception cref="InputException">A station is unknown to its service.</exception>
    /// <exception cref="ServiceException">A service failed.</exception>
    public async Task<StationColumn[]> ColumnsAsync(IEnumerable<Station> stations, CancellationToken stop)
    {
        List<StationColumn> columns = [];
        foreach (Station station in stations.Distinct())
        {
            StationDescription about = await DescribeAsync(station, stop);
            StationSeries[] chosen = Choose(station, about.Series);
            Tell(station, about, chosen);
            columns.AddRange(chosen.Select(series => new StationColumn(series, about)));
        }

        CheckNamesDiffer(columns);
        return [.. columns];
    }

    private static StationSeries[] Choose(Station station, IReadOnlyList<StationSeries> listed)
    {
        if (listed.Count == 0)
        {
            throw new InputException($"{station} has no stage, discharge or rain. Check the station's id.");
        }

        if (station.IsAddress)
        {
            CheckUnitsAreNamed(station, listed);
            return [.. listed];
        }

        bool IsChosen(StationSeries series) => series.Id.Equals(station.Series, StringComparison.OrdinalIgnoreCase);
        if (station.Series is not null && !listed.Any(IsChosen))
        {
            string choices = Suggestion.List(listed.Select(series => series.Id));
            throw new InputException($"{station} has no series {station.Series.Quoted()}. It has {choices}.");
        }

        return [.. listed.OrderByDescending(IsChosen).DistinctBy(one => one.Measure).OrderBy(one => one.Measure)];
    }

    private static void CheckUnitsAreNamed(Station address, IReadOnlyList<StationSeries> listed)
    {
        if (listed.FirstOrDefault(series => series.Unit is null) is { } bare)
        {
            throw new InputException(
                $"at {address}, the series {bare.Id.Quoted()} names no unit. "
                    + "Give it with --unit, or choose one series by writing # and its name after the address."
            );
        }
    }

    private static void CheckNamesDiffer(List<StationColumn> columns)
    {
        IEnumerable<StationColumn[]> namesakes = columns
            .GroupBy(column => column.Name, StringComparer.OrdinalIgnoreCase)
            .Select(group => group.ToArray());
        if (namesakes.FirstOrDefault(group => group.Length > 1) is [var first, var second, ..])
        {
            throw new InputException(
                $"{first.Station} and {second.Station} would both give the series {first.Name.Quoted()}. "
                    + "Give only one, or choose a series by writing # and its name after the source."
            );
        }
    }

    private async Task<StationDescription> DescribeAsync(Station station, CancellationToken stop)
    {
        try
        {
            return await client.DescribeAsync(station, stop);
        }
        catch (SourceException failure) when (failure.IsOutage)
        {
            throw new ServiceException($"cannot look up {station}: {failure.Message}.");
        }
        catch (SourceException failure)
        {
            string advice = station.IsAddress ? "" : " Check the station's id, and any address that you set.";
            throw new InputException($"cannot find {station}: {failure.Message}.{advice}");
        }
    }

    private void Tell(Station station, StationDescription about, StationSeries[] chosen)
    {
        IEnumerable<string> measures = chosen.Select(series => series.Measure.ToString().ToLowerInvariant());
        terminal.Note(
            station.IsAddress
                ? $"The file at {station} has {Suggestion.List(chosen.Select(series => series.Id))}."
                : $"{station} is {about.Name.OneLine()}, with {string.Join(", ", measures)}."
        );
        foreach (StationSeries other in about.Series.Except(chosen))
        {
            string label = other.Label is null ? "" : $" ({other.Label.OneLine()})";
            string measure = other.Measure.ToString().ToLowerInvariant();
            terminal.Note($"  Another series of {measure}{label} is left out: {station}#{other.Id.OneLine()}");
        }

        foreach (string note in about.Notes)
        {
            terminal.Note($"  {note.OneLine()}");
        }
    }
}
