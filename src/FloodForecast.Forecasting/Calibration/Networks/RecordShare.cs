using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Keeps the calibration of a large basin to minutes, by fitting each reach to the latest part of its record. A basin
/// of a usual size has its whole record, and so has any whose period a person chose.
/// </summary>
internal sealed class RecordShare
{
    private const int MostReachesWithWholeRecords = 20;

    /// <summary>The reaches of a larger basin share this many years between them.</summary>
    private const double YearsInAll = 50;

    /// <summary>No reach has less than this, so each has seen every season.</summary>
    private static readonly Duration Year = Duration.FromDays(365);

    private readonly Duration _span;

    public RecordShare(IReadOnlyList<CalibrationRequest> requests, bool isPeriodGiven)
    {
        Requests = requests;
        if (isPeriodGiven || requests.Count <= MostReachesWithWholeRecords)
        {
            return;
        }

        _span = Duration.Max(Year, Duration.FromDays(Math.Round(Year.TotalDays * YearsInAll / requests.Count)));
        if (requests.Any(request => request.Records[^1].Stages[0].Time < StartOf(request)))
        {
            Requests = [.. requests.Select(LatestPart)];
            Notes =
            [
                $"To save time, each of the {requests.Count} reaches is fitted to its last {_span.Days} days, though "
                    + "the links come from the whole record. Give --from to fit them to more floods.",
            ];
        }
    }

    public IReadOnlyList<CalibrationRequest> Requests { get; }

    /// <summary>Says so, if any record was shortened.</summary>
    public IReadOnlyList<string> Notes { get; } = [];

    /// <summary>A gauge that was taken down early must not be left with nothing.</summary>
    private Instant StartOf(CalibrationRequest request) =>
        request.Records.Where(record => record.Stages.Length > 0).Min(record => record.Stages[^1].Time) - _span;

    private CalibrationRequest LatestPart(CalibrationRequest request)
    {
        Instant start = StartOf(request);
        Reading[] Latest(Reading[] readings) => readings.Between(start, Instant.MaxValue);
        return request with
        {
            Records = [.. request.Records.Select(record => record with { Stages = Latest(record.Stages) })],
            Rain = [.. request.Rain.Select(rain => rain with { Readings = Latest(rain.Readings) })],
        };
    }
}
