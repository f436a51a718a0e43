using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>
/// Carries a gauge's record to its new id. Its reaches then start from that record, and find again any doubt of it.
/// </summary>
internal static class GaugeRenames
{
    /// <summary>Compares the configured gauges with those of the last start or reload, and remembers them.</summary>
    /// <returns>The ids whose records were carried.</returns>
    public static List<(string From, string To)> FollowRenames(this Database database, IReadOnlyList<Gauge> gauges)
    {
        List<(string From, string To)> renames = [];
        Dictionary<string, GaugeMarks> known = database.KnownGauges();
        bool IsNew(Gauge gauge) => !known.ContainsKey(gauge.Id) && database.NewestReading(gauge.Id) is null;

        foreach (string gone in known.Keys.Except(gauges.Select(gauge => gauge.Id)))
        {
            database.Execute("DELETE FROM gauges WHERE id = ?1", gone);
            bool MayInherit(Gauge gauge) => IsNew(gauge) && gauge.Measures == database.MeasureOf(gone);
            if (RemovedGaugeRule.HeirOf(known[gone], gauges, MayInherit) is { } successor)
            {
                database.MoveRecord(gone, successor.Id);
                renames.Add((gone, successor.Id));
            }
        }

        database.Remember(gauges);
        return renames;
    }

    /// <summary>Whether a gauge has taken over the record of an id.</summary>
    public static bool WasRenamedFrom(this Database database, string gauge, string formerId) =>
        database.Number("SELECT 1 FROM gauges WHERE id = ?1 AND former_id = ?2", gauge, formerId) is not null;

    private static Dictionary<string, GaugeMarks> KnownGauges(this Database database)
    {
        const string Sql = "SELECT id, topic, name FROM gauges ORDER BY id";
        return database
            .Query(Sql, row => (row.GetString(0), new GaugeMarks(row.GetString(1), row.GetString(2))))
            .ToDictionary();
    }

    /// <summary>A topic or a name that several gauges may have tells none of them apart, and is left empty.</summary>
    private static void Remember(this Database database, IReadOnlyList<Gauge> gauges)
    {
        const string Sql = """
            INSERT INTO gauges (id, topic, name) VALUES (?1, ?2, ?3)
            ON CONFLICT (id) DO UPDATE SET topic = ?2, name = ?3
            """;
        Dictionary<string, int> topics = gauges.CountBy(gauge => gauge.Origin).ToDictionary();
        Dictionary<string, int> names = gauges.CountBy(gauge => gauge.Name).ToDictionary();
        foreach (Gauge gauge in gauges)
        {
            bool hasOwnTopic = topics[gauge.Origin] == 1 && !TopicFilter.HasWildcard(gauge.Origin);
            bool hasOwnName = names[gauge.Name] == 1;
            database.Execute(Sql, gauge.Id, hasOwnTopic ? gauge.Origin : "", hasOwnName ? gauge.Name : "");
        }
    }

    private static void MoveRecord(this Database database, string from, string to)
    {
        const string Sql = """
            UPDATE readings SET gauge = ?2 WHERE gauge = ?1;
            UPDATE staff_readings SET gauge = ?2 WHERE gauge = ?1;
            UPDATE bad_periods SET gauge = ?2 WHERE gauge = ?1;
            UPDATE OR REPLACE borne_out SET gauge = ?2 WHERE gauge = ?1;
            UPDATE OR REPLACE rain_forecasts SET gauge = ?2 WHERE gauge = ?1;
            DELETE FROM examined WHERE gauge IN (?1, ?2);
            INSERT OR REPLACE INTO gauges (id, topic, name, former_id) VALUES (?2, '', '', ?1)
            """;
        database.Execute(Sql, from, to);
    }
}
