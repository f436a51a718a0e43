using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Importing;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Tests.Pipeline;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Storage.Importing;

public sealed class ImportUndoingTests : IDisposable
{
    private static readonly Reading[][] Truth = Record(160);

    private readonly Rig _rig = new(Rig.YearsLater, Configuration(reachKeys: "error_model: adaptive, rewind: 1d"));

    public ImportUndoingTests() => SendTruth(after: -1, through: 100);

    /// <summary>The wrong readings lie before the base, in the rewind window, and beyond the newest reading.</summary>
    [Theory]
    [InlineData(10, 20, false)]
    [InlineData(10, 130, true)]
    [InlineData(95, 99, true)]
    [InlineData(101, 110, false)]
    public void A_reach_forecasts_as_if_an_undone_import_had_never_been(int from, int to, bool isLearntFrom)
    {
        // What the reach learnt from the oldest readings is now only in its base.
        _rig.Execute("DELETE FROM readings WHERE time < (SELECT time FROM states WHERE is_base)");
        Import("town", Between(Sampled(hours => Town(hours) + 0.3, 200), from, to));
        if (isLearntFrom)
        {
            SendTruth(after: 100, through: 140);
        }

        Undo();
        SendTruth(after: isLearntFrom ? 140 : 100, through: 160);

        _rig.AssertLatestIsReplays(Truth);
    }

    [Fact]
    public void An_undoing_restores_the_journal_row_for_row()
    {
        List<string> before = Journal();
        Import("town", Between(Sampled(hours => Town(hours) + 1, 120), 89.9, 120));
        Assert.NotEqual(before, Journal());

        UndoneAtGauge undone = Assert.Single(Undo().Gauges);

        Assert.Equal(before, Journal());
        Assert.Equal((121, 41, 0), (undone.Removed, undone.Restored, undone.Kept));
    }

    [Fact]
    public void A_reading_that_has_since_come_live_stays_though_it_added_no_row()
    {
        Import("town", Between(Truth[1], 100, 110));
        SendTruth(after: 100, through: 105);

        Assert.Equal(20, Assert.Single(Undo().Gauges).Kept);

        Assert.Equal(Between(Truth[1], -1, 105), _rig.Store.Read(database => database.LastReadings("town", 1000)));
    }

    [Fact]
    public void Imports_at_one_reach_are_undone_from_the_last_to_the_first()
    {
        List<string> before = Journal();
        Import("town", [new Reading(At(50), 9)]);
        Import("upper", [new Reading(At(50), 9)]);

        Assert.Contains("import 2 came later", Assert.Throws<InputException>(() => Undo(1)).Message);
        Undo(2);
        Undo(1);

        Assert.Equal(before, Journal());
        Assert.Contains("undone already", Assert.Throws<InputException>(() => Undo(1)).Message);
    }

    [Fact]
    public void InfluxDB_is_sent_the_restored_value_and_none_that_was_undone()
    {
        _rig.Restart(Configuration("influxdb: { url: 'http://127.0.0.1:9', database: river }"));
        Import("town", [new Reading(At(50), 9), new Reading(At(150), 9)]);

        Undo();

        const string Sql = "SELECT stage FROM outbox LEFT JOIN readings ON readings.id = item WHERE kind = 0";
        Assert.Equal([Truth[1][200].Value], _rig.Store.Read(database => database.Query(Sql, row => row.GetDouble(0))));
    }

    public void Dispose() => _rig.Dispose();

    private static Reading[] Between(Reading[] readings, double after, double through) =>
        Array.FindAll(readings, reading => reading.Time > At(after) && reading.Time <= At(through));

    private void SendTruth(double after, double through) =>
        _rig.Send(Rig.Messages(Array.ConvertAll(Truth, readings => Between(readings, after, through))));

    private void Import(string gauge, Reading[] readings)
    {
        GaugeRecord[] records = [new(_rig.Settings.GaugeNamed(gauge), readings)];
        _rig.Store.Write(database => Importer.Import(database, _rig.Settings, records, "a.csv", _rig.Clock.Now()));
        _rig.Restart();
    }

    private ImportUndoing Undo(long? number = null)
    {
        ImportUndoing undoing = null!;
        _rig.Store.Write(database =>
        {
            undoing = new ImportUndoing(database, _rig.Settings, number);
            undoing.Run(_rig.Clock.Now());
        });
        _rig.Restart();
        return undoing;
    }

    private List<string> Journal() =>
        _rig.Store.Read(database =>
            database.Query("SELECT json_array(id, gauge, time, stage, flag) FROM readings", row => row.GetString(0))
        );
}
