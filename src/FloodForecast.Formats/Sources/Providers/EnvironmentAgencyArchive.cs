using System.Text.Json;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>
/// Finds the history of a live series in the Environment Agency's hydrology API. That has other ids, and does not say
/// which side of a weir or which zero a level is of. So a level is matched by the weeks that both hold.
/// </summary>
/// <param name="recent">For a stage, it holds the live readings of those weeks.</param>
internal sealed class EnvironmentAgencyArchive(IWebService web, ReadingsQuery recent)
{
    private const string QuarterHour = "900";

    /// <summary>Checking moves an archived level by less than this, m.</summary>
    private const double SameLevel = 0.03;

    /// <summary>The share of the readings that must agree. The rest may be spikes, or have been corrected.</summary>
    private const double LeastAgreeing = 0.8;

    private StationSeries Live => recent.Only;

    /// <summary>Adds the archive's readings to a query. A station that it lacks has none.</summary>
    /// <exception cref="SourceException">Its levels cannot be put on the live zero.</exception>
    public async Task ReadAsync(ReadingsQuery query, CancellationToken stop)
    {
        Archived[] candidates = await CandidatesAsync(stop);
        if (candidates.Length == 0)
        {
            return;
        }

        Archived match = Live.Measure == Measure.Stage ? await MatchAsync(candidates, stop) : candidates[0];
        foreach (var row in await EnvironmentAgencyReadings.ReadArchiveAsync(web, match.Id, query, stop))
        {
            query.Add(Live, row.Time, row.Value + match.ToLiveZero, match.Unit);
        }
    }

    /// <summary>Its daily series are stamped at the start of a day from 09:00, and are never used.</summary>
    private async Task<Archived[]> CandidatesAsync(CancellationToken stop)
    {
        var request = new SourceRequest("hydrology/id/measures", ("station.stationReference", Live.Station.Id));
        SourceReply reply = await web.GetAsync(request, stop);
        return
        [
            .. reply
                .Json.ItemsOf("items")
                .Where(measure => measure.TextOrNull("period") == QuarterHour && IsOfSameKind(measure))
                .Select(measure => new Archived(measure.TextOf("notation"), measure.TextOf("unitName")))
                .OrderBy(measure => measure.Id, StringComparer.Ordinal),
        ];
    }

    private bool IsOfSameKind(JsonElement measure)
    {
        string parameter = Live.Measure switch
        {
            Measure.Stage => "level",
            Measure.Discharge => "flow",
            _ => "rainfall",
        };
        string reference = measure.FieldOrNull("station")?.TextOrNull("stationReference") ?? Live.Station.Id;
        return measure.TextOrNull("parameter") == parameter && reference == Live.Station.Id;
    }

    private async Task<Archived> MatchAsync(Archived[] candidates, CancellationToken stop)
    {
        List<Comparison> compared = [];
        foreach (Archived candidate in candidates)
        {
            if (await CompareAsync(candidate, stop) is { } comparison)
            {
                compared.Add(comparison);
            }
        }

        Comparison[] nearestFirst = [.. compared.OrderBy(comparison => Math.Abs(comparison.Difference))];
        foreach (Comparison steady in nearestFirst.Where(comparison => comparison.IsSteady))
        {
            if (Math.Abs(steady.Difference) <= SameLevel)
            {
                return steady.Archived;
            }

            // The archive counts from the gauge's zero, even where the live level is above the sea.
            if (Live.Unit == "mAOD" && candidates.Length == 1 && Live.Label != EnvironmentAgency.DownstreamStage)
            {
                return steady.Archived with { ToLiveZero = steady.Difference };
            }
        }

        bool isPlainStage =
            candidates is [{ Unit: "m" }] && Live is { Unit: "mASD" or "m", Label: EnvironmentAgency.Stage };
        return compared.Count == 0 && isPlainStage ? candidates[0] : throw NoMatch(nearestFirst.FirstOrDefault());
    }

    /// <summary>Null if the two have no time in common.</summary>
    private async Task<Comparison?> CompareAsync(Archived candidate, CancellationToken stop)
    {
        var live = recent.Found(Live).Readings.ToDictionary(reading => reading.Time, reading => reading.Value);
        var rows = await EnvironmentAgencyReadings.ReadArchiveAsync(web, candidate.Id, recent, stop);
        double[] differences =
        [
            .. rows.Where(row => row.Value is not null && live.ContainsKey(row.Time))
                .Select(row => live[row.Time] - ReplyUnits.Metres(row.Value!.Value, candidate.Unit))
                .Order(),
        ];
        if (differences.Length == 0)
        {
            return null;
        }

        double median = differences[differences.Length / 2];
        int agreeing = differences.Count(difference => Math.Abs(difference - median) <= SameLevel);
        return new Comparison(candidate, median, IsSteady: agreeing >= LeastAgreeing * differences.Length);
    }

    private SourceException NoMatch(Comparison? nearest)
    {
        string why = nearest switch
        {
            null => "has no recent levels to compare with the live ones",
            { IsSteady: true } => $"differs from the live levels by {Math.Abs(nearest.Difference):0.00} m",
            _ => "does not follow the live levels",
        };
        return SourceException.OfStation(
            $"the archive of {Live.Station} {why}, so it may be of another place or zero than {Live.Id}. "
                + "Choose another series, or ask for only the last 26 days"
        );
    }

    /// <param name="ToLiveZero">What to add to its levels, m.</param>
    private sealed record Archived(string Id, string Unit, double ToLiveZero = 0);

    /// <param name="Difference">The live level less the archive's, as a median, m.</param>
    /// <param name="IsSteady">Whether most of the differences are near that.</param>
    private sealed record Comparison(Archived Archived, double Difference, bool IsSteady);
}
