using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Formats.Settings;
using FloodForecast.Service;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Importing;
using FloodForecast.Service.Storage.Journal;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Cli.Commands.Records;

/// <summary>Makes, lists and undoes the imports into one store, and says what each does.</summary>
/// <param name="isPreview">The store is then only read, and is not made if it is missing.</param>
internal sealed class ImportDesk(SiteSettings settings, Terminal terminal, bool isPreview)
{
    private const string PreviewEnding = "This was a preview, and nothing has changed.";

    private readonly string _path = Path.Combine(settings.DataFolder, Store.FileName);

    public void Import(GaugeRecord[] records, string[] paths)
    {
        Instant now = terminal.Clock.Now();
        if (isPreview)
        {
            Describe(Read(database => Foresee(database, records, now)), "would add");
            terminal.Out.WriteLine(PreviewEnding);
            return;
        }

        string files = string.Join(", ", paths.Select(path => File.Exists(path) ? Path.GetFullPath(path) : path));
        (long? number, ImportEffect[] effects) = Write("imported", database =>
            Importer.Import(database, settings, records, files.OneLine(), now)
        );
        Describe(effects, "added");
        if (number is not null)
        {
            terminal.Out.WriteLine($"This is import {number}. To take it back, use --undo {number}.");
        }
    }

    public void List()
    {
        List<ImportRecord> imports = Read(database => database?.Imports() ?? []);
        if (imports.Count == 0)
        {
            terminal.Out.WriteLine("No import is on record.");
        }

        foreach (ImportRecord import in imports)
        {
            string undone = import.Undone is { } time ? $", undone at {ToSecond(time)}" : "";
            terminal.Out.WriteLine($"import {import.Number}, made at {ToSecond(import.Made)}{undone}: {import.Files}");
            WriteIndented(import.Summary.Split('\n'));
        }
    }

    /// <param name="number">Null for the last import that stands.</param>
    public void Undo(long? number)
    {
        ImportUndoing undoing = Read(database => new ImportUndoing(
            database ?? throw new InputException($"there is no store at {_path}."),
            settings,
            number
        ));
        if (!isPreview)
        {
            undoing = Write("undone", database => UndoIn(database, undoing.Import.Number));
        }

        string outcome = isPreview ? "would be" : "is";
        terminal.Out.WriteLine($"import {undoing.Import.Number} {outcome} undone: {undoing.Import.Files}");
        WriteIndented(undoing.Gauges.Select(Describe));
        terminal.Out.WriteLine("Any forecasts and alerts that were issued since stay on record.");
        if (settings.Influx is not null)
        {
            terminal.Out.WriteLine("InfluxDB is sent the restored values, but keeps any point that the import added.");
        }

        if (isPreview)
        {
            terminal.Out.WriteLine(PreviewEnding);
        }
    }

    private static string ToSecond(Instant time) => Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds()).Iso();

    private static ImportEffect[] Foresee(Database? database, GaugeRecord[] records, Instant now)
    {
        database?.RequireSameMeasures(records.Select(record => record.Gauge));
        return Array.ConvertAll(records, record => new ImportEffect(database, record, now));
    }

    private ImportUndoing UndoIn(Database database, long number)
    {
        var undoing = new ImportUndoing(database, settings, number);
        undoing.Run(terminal.Clock.Now());
        return undoing;
    }

    private string Describe(UndoneAtGauge gauge)
    {
        string verb = isPreview ? "would remove" : "removed";
        string restored = gauge.Restored > 0 ? $", and {gauge.Restored} that they replaced count again" : "";
        string kept = gauge.Kept > 0 ? $" Kept, since they have also come live: {gauge.Kept}." : "";
        return $"gauge {gauge.Id}: {verb} {gauge.Removed} readings{restored}.{kept}";
    }

    private void Describe(ImportEffect[] effects, string verb)
    {
        foreach (ImportEffect effect in effects)
        {
            terminal.Out.WriteLine(effect.Summary(verb));
            WriteIndented(effect.Details());
        }
    }

    private void WriteIndented(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            terminal.Out.WriteLine($"  {line}");
        }
    }

    /// <summary>Reads one committed state, beside any daemon.</summary>
    /// <param name="read">Is given null if there is no store yet.</param>
    private T Read<T>(Func<Database?, T> read)
    {
        if (IsCertainlyAbsent())
        {
            return read(null);
        }

        T result = default!;
        Backups.Open(_path, "cannot be read", database =>
        {
            database.AllowForOlderJournal();
            database.Execute("BEGIN");
            result = read(database);
        });
        return result;
    }

    /// <summary>A store in a folder that this user may not enter must not pass for an empty one.</summary>
    private bool IsCertainlyAbsent()
    {
        try
        {
            return !Directory.Exists(settings.DataFolder)
                || Directory.GetFiles(settings.DataFolder, Store.FileName) is [];
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException($"this user may not read {settings.DataFolder}. Run this as the daemon's user.");
        }
    }

    /// <summary>Changes all or nothing.</summary>
    private T Write<T>(string done, Func<Database, T> change)
    {
        using var store = new Store(settings.DataFolder);
        try
        {
            T result = default!;
            store.Write(database => result = change(database));
            return result;
        }
        catch (SqliteException failure)
        {
            throw new ServiceException($"nothing was {done}: {failure.Cause()}.");
        }
    }
}
