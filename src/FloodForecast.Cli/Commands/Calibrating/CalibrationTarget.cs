using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Configuration.Gauges;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.ModelFiles;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>The configuration that a calibration is written into, which may already hold a person's work.</summary>
internal sealed class CalibrationTarget
{
    private const string ModelSuffix = ".model.json";

    private readonly ConfigurationFile _file;
    private readonly string? _existingText;
    private readonly IReadOnlyList<Gauge> _gauges;
    private readonly IReadOnlyList<Reach> _reaches;

    /// <exception cref="InputException">The file exists and has mistakes. It is never overwritten.</exception>
    public CalibrationTarget(string path, DisplayUnits? units)
    {
        _file = new ConfigurationFile(path)
        {
            NeedsSecrets = false,
            NeedsModels = false,
            Units = units,
        };
        _existingText = ReadUnlessNew(path);
        SiteSettings? existing = _existingText is null ? null : _file.Parse(_existingText);
        _gauges = existing?.Gauges ?? [];
        _reaches = existing?.Reaches ?? [];
    }

    public IReadOnlyList<Gauge> Gauges => _gauges;

    public IReadOnlyList<Reach> Reaches => _reaches;

    /// <summary>The first configured reach that forecasts a gauge.</summary>
    public Reach? ReachTo(string gauge) => _reaches.FirstOrDefault(reach => reach.Downstream.Id == gauge);

    /// <summary>The configured gauge that reads this series, or a new one.</summary>
    /// <param name="id">For a new one. By default it is named after the series.</param>
    public Gauge GaugeOf(Series series, HistoryFiles files, string? id = null)
    {
        id ??= Ids.From(series.Name);
        return ConfiguredOrNew(series, files, series.IsDischarge ? DischargeGauge(id, series) : new Gauge(id));
    }

    /// <inheritdoc cref="GaugeOf"/>
    /// <remarks>A new one reports as its history does. Taken as mm, a storm in inches would be drizzle.</remarks>
    public Gauge RainGaugeOf(Series series, HistoryFiles files, string? id = null) =>
        ConfiguredOrNew(series, files, Gauge.OfRain(id ?? Ids.From(series.Name)) with { Sensor = series.RainSensor() });

    /// <summary>
    /// The configured reach with just these gauges, or else one with their end and one of their inputs.
    /// </summary>
    public Reach? ReachOf(CalibrationRequest request)
    {
        Gauge[] inputs = [.. request.Upstream, .. request.Below, .. request.Rain.Select(rain => rain.Gauge)];
        bool IsSimilar(Reach reach) => InputsOf(reach).Length == 0 || InputsOf(reach).Intersect(inputs).Any();

        Reach[] similar = [.. _reaches.Where(reach => reach.Downstream == request.Downstream).Where(IsSimilar)];
        return similar.FirstOrDefault(reach => InputsOf(reach).SequenceEqual(inputs)) ?? similar.FirstOrDefault();
    }

    /// <summary>How far ahead a configured reach forecasts an upstream gauge, at the furthest.</summary>
    public Duration? FeederHorizon(IReadOnlyList<Gauge> upstream) =>
        _reaches.Where(reach => upstream.Contains(reach.Downstream)).Max(reach => (Duration?)reach.Horizon);

    /// <summary>It is named for its two ends, or for its one gauge where nothing is upstream.</summary>
    public string NewReachId(Reach calibrated)
    {
        IEnumerable<Gauge> ends = calibrated.Upstream.Take(1).Append(calibrated.Downstream);
        string wanted = Ids.From(string.Join('-', ends.Select(gauge => gauge.Id)));
        return Unused(wanted, id => _reaches.Any(reach => reach.Id == id));
    }

    /// <summary>Writes the model file, and adds or amends the reach in the configuration.</summary>
    /// <param name="before">The reach as it was configured, if it was.</param>
    /// <returns>Where the model file went.</returns>
    public string Save(Reach? before, Reach reach)
    {
        string modelFile = ModelFileFor(reach, Path.GetFileNameWithoutExtension(_file.Path));
        string text = _existingText is null
            ? ConfigurationEditor.Create(reach, modelFile)
            : ConfigurationEditor.Amend(_existingText, before, reach, modelFile);

        Write(text, [(reach, modelFile)]);
        return Path.Combine(Path.GetDirectoryName(_file.Path) ?? "", modelFile);
    }

    /// <summary>Writes a whole network, with a model file for each of its reaches.</summary>
    /// <param name="reaches">Each replaces the configured reach that has its id, if there is one.</param>
    /// <param name="removed">The configured reaches to take out. Their model files are left.</param>
    /// <param name="moreGauges">These are written though no reach may use them.</param>
    public void SaveAll(IReadOnlyList<Reach> reaches, IEnumerable<Reach> removed, IEnumerable<Gauge> moreGauges)
    {
        string stem = Path.GetFileNameWithoutExtension(_file.Path);
        (Reach Reach, string ModelFile)[] entries =
        [
            .. reaches.Select(reach => (reach, ModelFileFor(reach, $"{stem}.{reach.Downstream.Id}"))),
        ];
        string text = _existingText ?? ConfigurationEditor.Create(entries);
        foreach ((Reach reach, string modelFile) in _existingText is null ? [] : entries)
        {
            text = ConfigurationEditor.Amend(text, ReachTo(reach.Downstream.Id), reach, modelFile);
        }

        text = moreGauges.Aggregate(text, ConfigurationEditor.AddOrAmend);
        text = removed.Aggregate(text, (edited, reach) => YamlEditor.Remove(edited, "reaches", reach.Id));
        Write(text, entries);
    }

    private void Write(string text, IEnumerable<(Reach Reach, string ModelFile)> entries)
    {
        // Nothing is written unless the result reads back.
        _file.Parse(text);
        foreach ((Reach reach, string modelFile) in entries)
        {
            TextFile.Replace(_file.Resolve(modelFile), ModelFile.Write(reach.Model!), readableAs: _file.Path);
        }

        if (text.Contains(ConfigurationSchema.EditorLine, StringComparison.Ordinal))
        {
            ConfigurationSchema.WriteBeside(_file);
        }

        if (text != _existingText)
        {
            TextFile.Replace(_file.Path, text);
        }
    }

    /// <exception cref="InputException">
    /// The configured gauge measures rain and the plain one not, or the reverse.
    /// </exception>
    private Gauge ConfiguredOrNew(Series series, HistoryFiles files, Gauge plain)
    {
        Gauge? reader = _gauges.FirstOrDefault(gauge => ReferenceEquals(files.SeriesOf(gauge)?.Values, series.Values));
        Gauge? configured = reader ?? _gauges.FirstOrDefault(gauge => gauge.Id == plain.Id);
        if (configured is null)
        {
            string? column = plain.Id == series.Name ? null : series.Name;
            return plain with { Series = column, Units = _file.Units ?? plain.Units };
        }

        if (configured.IsRain != plain.IsRain)
        {
            string clash = configured.IsRain ? "a rain gauge, so name it with --rain" : "a river gauge, not rain";
            throw new InputException($"in {_file.Path}, {configured.Id.Quoted()} is {clash}.");
        }

        return configured;
    }

    private static Gauge[] InputsOf(Reach reach) => [.. reach.Inputs, .. reach.Rain];

    /// <summary>The file that the reach names already, or a name from a stem that no reach has.</summary>
    private string ModelFileFor(Reach reach, string stem)
    {
        YamlNode? reaches = _existingText is null ? null : YamlNode.Parse(_existingText).Find("reaches");
        if (reaches?.Find(reach.Id)?.Find("model")?.Text is { } named)
        {
            return named;
        }

        HashSet<string?> taken = [.. reaches?.Entries?.Select(entry => entry.Value.Find("model")?.Text) ?? []];
        return Unused(stem, name => taken.Contains(name + ModelSuffix)) + ModelSuffix;
    }

    /// <summary>It reports in the unit of its history. Taken as m³/s, a flow in cfs would be a flood.</summary>
    private static Gauge DischargeGauge(string id, Series series)
    {
        Gauge plain = Gauge.OfDischarge(id);
        if (DischargeUnit.Named(series.Unit) is not { } unit)
        {
            return plain;
        }

        return plain with
        {
            Sensor = Sensor.PlainDischarge with { DischargePerUnit = unit.Size },
            Units = unit.ShownIn(plain.Units),
        };
    }

    /// <summary>
    /// Null for a file that is absent or blank. An empty path is read too, for the error that it gives.
    /// </summary>
    private static string? ReadUnlessNew(string path)
    {
        if (path.Length > 0 && !Path.Exists(path))
        {
            return null;
        }

        string text = TextFile.Read(path);
        return string.IsNullOrWhiteSpace(text) ? null : text;
    }

    /// <summary>The name itself, or else with -2, -3 and so on after it.</summary>
    public static string Unused(string name, Func<string, bool> isTaken)
    {
        string candidate = name;
        for (int number = 2; isTaken(candidate); number++)
        {
            candidate = $"{name}-{number}";
        }

        return candidate;
    }
}
