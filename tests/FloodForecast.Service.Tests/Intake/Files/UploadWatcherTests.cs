using System.IO.Compression;
using System.Text;
using FloodForecast.Forecasting;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Intake.Files;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Tests.Pipeline;
using Microsoft.Extensions.Logging.Abstractions;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Intake.Files;

public sealed class UploadWatcherTests : IDisposable
{
    private const string Header = "time,level_cm,battery\n";
    private const string First = "2020-01-01T00:00Z,125,12.5\n";
    private const string Second = "2020-01-01T00:15Z,150,12.5\n";
    private const string Third = "2020-01-01T00:30Z,175,12.5\n";

    private const string Gauges = """
        version: 2
        gauges:
          town: {}
          town-bridge: {}
          town-rain: { measures: rain }
          local: { time_zone: Asia/Tokyo, unit: cm }
          paris: { time_zone: Europe/Paris }
          radar: { sensor_height: 6m, scale: 0.001 }
          probe: { offset: 0.5m }
          mill: { scale: 0.25, offset: -1 }
          east: { series: Lvl }
          west: { series: Lvl }
          agency: { source: "http://127.0.0.1:9/a.csv" }
        """;

    private readonly Scratch _folder = new();
    private readonly Rig _rig;
    private Inbox _inbox = new();
    private UploadWatcher _watcher;

    public UploadWatcherTests()
    {
        _rig = new Rig(At(100), $"uploads: {_folder.Folder}\n{Gauges}");
        _watcher = NewWatcher();
    }

    private string Problem => Assert.Single(_rig.Health.Problems).Text;

    [Theory]
    [InlineData("town_2020.csv", "level_cm,battery", "125,12.5", "town 00:00 1.25")]
    [InlineData("town/2020/a.csv", "Level (m)", "1.25", "town 00:00 1.25")]
    [InlineData("town-bridge.csv", "level", "1.25", "town-bridge 00:00 1.25")]
    [InlineData("a.csv", "town,town_rain_mm", "1.25,3", "town 00:00 1.25; town-rain 00:00 3.0")]
    [InlineData("a.csv", "town,local", "1.25,150", "local 15:00 1.5; town 00:00 1.25")]
    [InlineData("a.csv", "town,agency", "1.25,2", "town 00:00 1.25")]
    [InlineData("radar.csv", "distance", "4500", "radar 00:00 1.5")]
    [InlineData("radar.csv", "distance_mm", "4500", "radar 00:00 1.5")]
    [InlineData("radar.csv", "stage_m", "1.5", "radar 00:00 1.5")]
    [InlineData("probe.csv", "level_cm", "100", "probe 00:00 1.5")]
    [InlineData("mill.csv", "value", "12", "mill 00:00 2.0")]
    [InlineData("mill.csv", "stage_m", "2.1", "mill 00:00 2.1")]
    [InlineData("west/a.csv", "Lvl", "1.5", "west 00:00 1.5")]
    public async Task A_series_finds_its_gauge_and_is_read_as_that_gauges(
        string name,
        string columns,
        string row,
        string stored
    )
    {
        Write(name, $"time,{columns}\n2020-01-02 00:00,{row}\n");

        await SettleAsync();

        const string Sql = """
            SELECT gauge || strftime(' %H:%M ', time / 1000, 'unixepoch') || stage FROM readings ORDER BY gauge
            """;
        Assert.Empty(_rig.Health.Problems);
        Assert.Equal(
            stored,
            string.Join("; ", _rig.Store.Read(database => database.Query(Sql, one => one.GetString(0))))
        );
    }

    [Theory]
    [InlineData("a.csv", "Lvl", "fits the gauges 'east', 'west'")]
    [InlineData("a.csv", "level", "no gauge takes any")]
    [InlineData("town/power.csv", "battery", "Say which is gauge 'town'")]
    [InlineData("a.csv", "town_battery", "no gauge takes any")]
    [InlineData("town.csv", "Lvl2,Lvl3", "gauge 'town'")]
    [InlineData("mill.csv", "level_m", "is for a raw signal")]
    [InlineData("agency.csv", "level_m", "has a 'source'")]
    [InlineData("radar.csv", "level_m", "may be a stage, or the distance")]
    public async Task A_doubtful_file_is_kept_with_its_reason_and_is_a_fault(string name, string columns, string reason)
    {
        string row = string.Join(',', columns.Split(',').Select(_ => "2.5"));
        Write(name, $"time,{columns}\n2020-01-02 00:00,{row}\n");

        await SettleAsync();
        Assert.Contains(reason, Problem);
        await LookAfterAsync(Upload.StalledAfter);
        Restart();
        await SettleAsync();

        string refused = Assert.Single(Shelved("refused", Path.GetFileName(name)));
        Assert.Contains(reason, File.ReadAllText($"{refused}.reason.txt"));
        Assert.Contains(reason, Problem);
        Assert.Equal(0, _rig.Count("readings"));

        File.Delete(refused);
        await SettleAsync();
        Assert.Empty(_rig.Health.Problems);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task An_upload_that_stalls_at_any_byte_stores_no_wrong_value(string encoding)
    {
        const string Text = "time,town_cm\r\n2020-01-01T00:00Z,125\r\n2020-01-01T00:15Z,150.5\r\n";
        byte[] whole =
        [
            .. Encoding.GetEncoding(encoding).GetPreamble(),
            .. Encoding.GetEncoding(encoding).GetBytes(Text),
        ];
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(_folder["a.csv"], whole[..length]);
            await SettleAsync();
        }

        Assert.Equal([1.25, 1.505], TownStages());
        Assert.Equal(2, _rig.Count("readings"));
        Assert.Empty(_rig.Health.Problems);
    }

    [Theory]
    [InlineData(
        "town.json",
        """[{"time":"2020-01-01T00:00Z","level_cm":125},|{"time":"2020-01-01T00:15Z","level_cm":150.5}]"""
    )]
    [InlineData(
        "town.jsonl",
        """{"time":"2020-01-01T00:00Z","level_cm":125}|{"time":"2020-01-01T00:15Z","level_cm":150.5}"""
    )]
    [InlineData("town.csv.gz", "time,level_cm|2020-01-01T00:00Z,125|2020-01-01T00:15Z,150.5|")]
    [InlineData("town.zip", "time,level_cm|2020-01-01T00:00Z,125|2020-01-01T00:15Z,150.5|")]
    public async Task Half_a_document_or_an_archive_stores_no_wrong_value(string name, string lines)
    {
        byte[] whole = Packed(name, Encoding.UTF8.GetBytes(lines.Replace('|', '\n')));
        for (int length = whole.Length % 3; length <= whole.Length; length += 3)
        {
            File.WriteAllBytes(_folder[name], whole[..length]);
            await SettleAsync();
            Assert.All(_rig.Health.Problems, problem => Assert.DoesNotContain("daemon failed", problem.Text));
        }

        Assert.Equal([1.25, 1.505], TownStages());
        Assert.Equal(2, _rig.Count("readings"));
        Assert.Empty(_rig.Health.Problems);
    }

    [Fact]
    public async Task A_file_that_never_rests_is_read_to_its_last_line_break_or_is_a_fault()
    {
        Restart($"uploads: {{ folder: {_folder.Folder}, trust_last_line: true }}\n{Gauges}");
        for (int seconds = 0; seconds <= 330; seconds += 10)
        {
            Write("town.csv", Header + First + "2020-01-01T00:15Z,15");
            Write("nobody.csv", Header + First);
            await LookAfterAsync(TimeSpan.FromSeconds(10));

            Assert.Equal(seconds < 60 ? [] : [1.25], TownStages());
            Assert.Equal(seconds >= 300, _rig.Health.Problems.Any());
        }

        Assert.Contains("nobody.csv", Problem);
    }

    [Theory]
    [InlineData("time,level_m|02/01/2020 00:00,1.25|", "'date_order: dmy' under 'uploads'", "date_order: dmy")]
    [InlineData(
        "time;level_m|2020-01-01 00:00;1,25|2020-01-01 00:15;kaputt|",
        "'missing' under 'uploads'",
        "missing: kaputt"
    )]
    public async Task A_reason_names_the_key_that_settles_it(string lines, string advice, string setting)
    {
        Write("town.csv", lines.Replace('|', '\n'));
        await SettleAsync();
        Assert.Contains(advice, Problem);
        Assert.DoesNotContain("--", Problem);

        Restart($"uploads: {{ folder: {_folder.Folder}, {setting} }}\n{Gauges}");
        await SettleAsync();

        Assert.Equal([1.25], TownStages());
    }

    [Fact]
    public async Task The_encoding_and_the_columns_can_be_given()
    {
        const string Keys = "encoding: windows-1251, time_column: Замер, value_column: Уровень";
        Restart($"uploads: {{ folder: {_folder.Folder}, {Keys} }}\ngauges: {{ town: {{ series: Уровень }} }}");
        const string Text = "Приём,Замер,Уровень\n2020-01-02 00:00,2020-01-01 00:00,1.25\n";
        File.WriteAllBytes(_folder["a.csv"], CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Text));

        await SettleAsync();

        var reading = Assert.Single(_rig.Store.Read(database => database.LastReadings("town", 9)));
        Assert.Equal((Instant.FromUtc(2020, 1, 1, 0, 0), 1.25), (reading.Time, reading.Value));
    }

    [Fact]
    public void No_logger_may_post_for_a_gauge_that_has_a_source()
    {
        string login = $"http: {{ loggers: {{ agency: {{ password_hash: x }} }} }}\n{Gauges}";

        Assert.Contains("has a 'source'", Assert.Throws<InputException>(() => _rig.Restart(login)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_hour_that_comes_twice_is_told_apart_in_one_growing_file_or_in_many(bool isOneFile)
    {
        string[] clock = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"];
        Instant first = Instant.FromUtc(2020, 10, 24, 23, 30);
        Instant[] times = [.. clock.Select((_, index) => first + Duration.FromMinutes(30 * index))];
        string rows = "";
        foreach ((int index, Instant time) in times.Index())
        {
            rows = $"{(isOneFile ? rows : "")}2020-10-25 {clock[index]},1.{index}\n";
            await LookAfterAsync((time - _rig.Clock.Now()).ToTimeSpan());
            Write(isOneFile ? "paris.csv" : $"paris_{index}.csv", $"time,level_m\n{rows}");
            await SettleAsync();
        }

        Assert.Equal(times, _rig.Store.Read(database => database.LastReadings("paris", 9)).Select(one => one.Time));
        Assert.Equal(times.Length, _rig.Count("readings"));
    }

    [Fact]
    public async Task A_last_line_with_no_break_is_taken_only_if_that_is_asked_for()
    {
        Write("town.csv", Header + First + Second.TrimEnd());
        await SettleAsync();
        Assert.Equal([1.25], TownStages());
        Assert.Contains("trust_last_line", Problem);

        Restart($"uploads: {{ folder: {_folder.Folder}, trust_last_line: true }}\n{Gauges}");
        await SettleAsync();

        Assert.Equal([1.25, 1.5], TownStages());
    }

    [Theory]
    [InlineData(".town.csv.Xy12Zw")]
    [InlineData("town.csv.filepart")]
    [InlineData("town.TMP")]
    public async Task A_file_is_left_alone_while_it_has_a_temporary_name(string name)
    {
        Write(name, Header + First);
        await SettleAsync();
        Assert.Empty(TownStages());

        File.Move(_folder[name], _folder["town.csv"]);
        await SettleAsync();

        Assert.Equal([1.25], TownStages());
    }

    [Fact]
    public async Task Rows_that_are_appended_after_a_file_was_moved_keep_its_header()
    {
        foreach (string part in new[] { Header + First, Second, Third })
        {
            File.AppendAllText(_folder["town.csv"], part);
            await SettleAsync();
            await LookAfterAsync(Upload.LingersFor);
            Assert.False(File.Exists(_folder["town.csv"]));
        }

        Assert.Equal([1.25, 1.5, 1.75], TownStages());
        Assert.Equal(3, Shelved("taken", "town.csv").Length);
    }

    [Fact]
    public async Task A_file_that_comes_again_adds_only_its_news_and_a_restart_brings_back_no_corrected_value()
    {
        Write("town.csv", Header + First);
        await SettleAsync();
        Write("town.csv", Header + First + Second);
        await SettleAsync();
        Write("town.fix.csv", Header + First.Replace("125", "130"));
        await SettleAsync();

        Restart();
        await SettleAsync();

        Assert.Equal([1.3, 1.5], TownStages());
        Assert.Equal(3, _rig.Count("readings"));
    }

    [Fact]
    public async Task A_file_stays_until_it_is_on_disk_and_a_long_one_holds_up_no_other()
    {
        Write("a.csv", Csv(3000, ("town", Town)));
        Write("probe.csv", Header + First);
        await LookAfterAsync(TimeSpan.Zero);
        _rig.Clock.Advance(TimeSpan.FromDays(200));

        // The daemon dies with a batch in its inbox.
        using var killing = new CancellationTokenSource();
        Task look = _watcher.LookAsync(killing.Token);
        await killing.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => look);
        Restart();
        await SettleAsync();
        Assert.Equal(1, _rig.Count("readings WHERE gauge = 'probe'"));
        Assert.InRange(TownStages().Length, 1, 12_000);
        Assert.True(File.Exists(_folder["a.csv"]));

        await LookAfterAsync(Upload.LingersFor);
        Assert.Equal(12_001, TownStages().Length);
        Assert.Single(Shelved("taken", "a.csv"));
    }

    [Fact]
    public async Task Moved_files_are_deleted_when_they_are_old_and_nothing_else_is()
    {
        Write("taken/notes/town.csv", "somebody's own");
        Write("town.csv", Header + First);
        await SettleAsync();
        await LookAfterAsync(Upload.LingersFor);
        await LookAfterAsync(TimeSpan.FromDays(29));
        Assert.Equal(2, Shelved("taken", "town.csv").Length);

        await LookAfterAsync(TimeSpan.FromDays(2));

        Assert.Equal([_folder["taken/notes/town.csv"]], Shelved("taken", "town.csv"));
    }

    [Fact]
    public async Task A_file_beyond_the_limit_is_refused_unread()
    {
        using (FileStream file = File.Create(_folder["town.csv"]))
        {
            file.SetLength(Upload.LargestBytes + 1);
        }

        await SettleAsync();

        Assert.Contains("the limit is 33554432", Problem);
    }

    [Fact]
    public async Task No_link_is_followed()
    {
        using var outside = new Scratch();
        File.CreateSymbolicLink(_folder["town.csv"], outside.Write("town.csv", Header + Second));
        Directory.CreateSymbolicLink(_folder["taken"], outside.Folder);
        Write("town2/town.csv", Header + First);

        await SettleAsync();
        await LookAfterAsync(Upload.LingersFor);

        Assert.Equal([1.25], TownStages());
        Assert.Contains("is a link", Problem);
        Assert.Single(Directory.GetFileSystemEntries(outside.Folder));
    }

    [Fact]
    public async Task A_missing_folder_or_one_that_another_daemon_watches_is_a_fault()
    {
        Directory.Delete(_folder.Folder);
        await SettleAsync();
        Assert.Contains("there is no folder", Problem);

        Write("town.csv", Header + First);
        using (var other = new UploadFolder(_folder.Folder))
        {
            Assert.True(other.TryHold());
            await SettleAsync();
            Assert.Contains("another daemon", Problem);
        }

        await SettleAsync();
        Assert.Equal([1.25], TownStages());
        Assert.Empty(_rig.Health.Problems);
    }

    [Theory]
    [InlineData(".")]
    [InlineData("..")]
    [InlineData("data/")]
    public void The_folder_must_not_hold_the_daemons_own_files(string folder)
    {
        var refusal = Assert.Throws<InputException>(() => _rig.Restart($"uploads: {folder}\n{Gauges}"));

        Assert.Contains("must not hold", refusal.Message);
    }

    public void Dispose()
    {
        _watcher.Dispose();
        _rig.Dispose();
        _folder.Dispose();
    }

    private static byte[] Packed(string name, byte[] text)
    {
        using var packed = new MemoryStream();
        if (name.EndsWith(".zip", StringComparison.Ordinal))
        {
            using var zip = new ZipArchive(packed, ZipArchiveMode.Create);
            using Stream entry = zip.CreateEntry("a.csv").Open();
            entry.Write(text);
        }
        else
        {
            bool isGzip = name.EndsWith(".gz", StringComparison.Ordinal);
            using Stream stream = isGzip ? new GZipStream(packed, CompressionLevel.Optimal) : packed;
            stream.Write(text);
        }

        return packed.ToArray();
    }

    private UploadWatcher NewWatcher() =>
        new(_rig.Settings, _rig.Store, _inbox, _rig.Health, _rig.Clock, NullLogger<UploadWatcher>.Instance);

    private void Restart(string? configuration = null)
    {
        _watcher.Dispose();
        _rig.Restart(configuration);
        _inbox = new Inbox();
        _watcher = NewWatcher();
    }

    private void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_folder[name])!);
        File.SetLastWriteTimeUtc(_folder.Write(name, text), _rig.Clock.Now().ToDateTimeUtc());
    }

    private string[] Shelved(string shelf, string name) =>
        Directory.GetFiles(_folder[shelf], name, SearchOption.AllDirectories);

    private double[] TownStages() =>
        _rig.Store.Read(database => Array.ConvertAll(database.LastReadings("town", 20_000), reading => reading.Value));

    private async Task SettleAsync()
    {
        await LookAfterAsync(TimeSpan.Zero);
        await LookAfterAsync(SettlingFile.SettlesAfter);
    }

    /// <summary>Stands in for the pipeline's loop while the watcher looks.</summary>
    private async Task LookAfterAsync(TimeSpan wait)
    {
        _rig.Clock.Advance(wait);
        _rig.Health.Pulse();
        Task look = _watcher.LookAsync(Needs.Cancellation);
        while (!look.IsCompleted)
        {
            await Task.WhenAny(look, _inbox.Queue.WaitToReadAsync(Needs.Cancellation).AsTask());
            if (_inbox.Queue.TryRead(out Inbox.Pending? pending))
            {
                _rig.Network.Record(pending.Arrivals);
                pending.Acknowledge();
            }
        }

        await look;
    }
}
