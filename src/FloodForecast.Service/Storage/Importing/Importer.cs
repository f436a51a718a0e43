using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Storage.Importing;

/// <summary>Puts history into a store in a way that <see cref="ImportUndoing"/> can take back.</summary>
internal static class Importer
{
    /// <returns>The import's number, which is null if it added nothing, and what it did at each gauge.</returns>
    public static (long? Number, ImportEffect[] Effects) Import(
        Database database,
        SiteSettings settings,
        GaugeRecord[] records,
        string files,
        Instant now
    )
    {
        database.RequireSameMeasures(records.Select(record => record.Gauge));
        ImportEffect[] effects = Array.ConvertAll(records, record => new ImportEffect(database, record, now));
        GaugeRecord[] withNews = [.. records.Where((_, index) => effects[index].Added > 0)];
        if (withNews.Length == 0)
        {
            return (null, effects);
        }

        IEnumerable<Reach> reaches = withNews.SelectMany(record => settings.ReachesAt(record.Gauge.Id));
        ReachBeforeImport.KeepAll(database, reaches.Select(reach => reach.Id).Distinct());
        long lastRowBefore = database.LastReadingId();
        foreach (GaugeRecord record in withNews)
        {
            StoredHistory.Import(database, settings, record.Gauge, record.Stages, now);
        }

        string summary = string.Join('\n', effects.Select(effect => effect.Summary("added")));
        return (database.AddImport(lastRowBefore, files, summary, now), effects);
    }
}
