using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration;

/// <summary>Writes a calibrated reach into a configuration, and leaves every other line and comment as it is.</summary>
internal static class ConfigurationEditor
{
    private const string ExampleInflux =
        """{ url: "http://127.0.0.1:8086", version: 2, org: rivers, bucket: floods, token: "${INFLUX_TOKEN}" }""";

    private const string EmptyList = "[]";

    /// <summary>The text of a whole configuration, which runs as it is.</summary>
    /// <param name="modelFile">The model's path, relative to the configuration.</param>
    public static string Create(Reach reach, string modelFile) => Create([(reach, modelFile)]);

    /// <summary>The same for several reaches. A gauge that they share has the fullest datum that any has.</summary>
    public static string Create(IReadOnlyList<(Reach Reach, string ModelFile)> reaches)
    {
        IEnumerable<Gauge> distinct = reaches
            .SelectMany(entry => GaugesOf(entry.Reach))
            .GroupBy(gauge => gauge.Id, (_, same) => same.MaxBy(gauge => gauge.Datum.Periods.Count)!);
        string gauges = string.Join('\n', distinct.Select(gauge => AsLines(gauge.Id, EntriesOf(gauge))));
        IEnumerable<string> entries = reaches.Select(one => AsLines(one.Reach.Id, EntriesOf(one.Reach, one.ModelFile)));
        bool isDischarge = reaches[^1].Reach.Downstream.HasDischargeAlone;
        string levels = isDischarge ? "{ warning: 250m3/s }" : "{ warning: 4.5, danger: 6.0 }";
        return $$"""
            {{ConfigurationSchema.EditorLine}}
            # Edit this file freely: calibrating again replaces the model file and keeps your changes here.
            version: {{SiteSettings.Version}}
            # The daemon keeps its data in ./data, or as the installed service in {{InstalledService.DataFolder}}.
            mqtt:
              listen: 127.0.0.1:1883   # the daemon's own broker; or  connect: mqtts://broker.example:8883
            http:
              listen: 127.0.0.1:8080
            # influxdb: {{ExampleInflux}}
            # To be warned, give the downstream gauge  levels: {{levels}}  and name a channel:
            # notify: [{ ntfy: "https://ntfy.sh/a-topic-that-nobody-will-guess" }]
            gauges:
            {{gauges}}
            reaches:
            {{string.Join('\n', entries)}}

            """;
    }

    /// <summary>Adds the gauges and the reach if they are new, or else changes only the values that differ.</summary>
    /// <param name="before">The reach as the text has it now. Null if it is new.</param>
    /// <exception cref="InputException">The reach is written in a way that cannot be edited.</exception>
    public static string Amend(string text, Reach? before, Reach reach, string modelFile)
    {
        foreach (Gauge gauge in GaugesOf(reach))
        {
            text = AddOrAmend(text, gauge);
        }

        if (before is null)
        {
            return YamlEditor.Set(text, ["reaches", reach.Id], InBraces(EntriesOf(reach, modelFile)));
        }

        string oldModelFile = YamlNode.Parse(text).Find("reaches")?.Find(reach.Id)?.Find("model")?.Text ?? "";
        IEnumerable<Entry> wanted = [.. InputsOf(reach), .. SettingsOf(reach, modelFile)];
        foreach (Entry changed in wanted.Except([.. InputsOf(before), .. SettingsOf(before, oldModelFile)]))
        {
            text = YamlEditor.Set(text, ["reaches", reach.Id, changed.Key], changed.Value);
        }

        return text;
    }

    private static IEnumerable<Gauge> GaugesOf(Reach reach) => [.. reach.Gauges, .. reach.Rain];

    /// <summary>Adds a gauge if it is new, or else any jump of its datum that is.</summary>
    public static string AddOrAmend(string text, Gauge gauge)
    {
        YamlNode? written = YamlNode.Parse(text).Find("gauges")?.Find(gauge.Id);
        if (written is null)
        {
            return YamlEditor.Set(text, ["gauges", gauge.Id], InBraces(EntriesOf(gauge)));
        }

        bool hasNewJump = gauge.Datum.Periods.Count > (written.Find("datum")?.Items?.Count ?? 1);
        return hasNewJump ? YamlEditor.Set(text, ["gauges", gauge.Id, "datum"], DatumOf(gauge)) : text;
    }

    private static string DatumOf(Gauge gauge)
    {
        static string Period((Instant From, double Value) period, int index)
        {
            string value = FormattableString.Invariant($"value: {period.Value:0.####}m");
            return index == 0 ? $"{{ {value} }}" : $"{{ from: \"{period.From.Iso()}\", {value} }}";
        }

        return $"[{string.Join(", ", gauge.Datum.Periods.Select(Period))}]";
    }

    /// <summary>The keys of a new gauge.</summary>
    public static List<Entry> EntriesOf(Gauge gauge)
    {
        List<Entry> entries = [new("topic", YamlEditor.Scalar(gauge.Topic))];
        if (gauge.IsRain)
        {
            entries.AddRange(EntriesOfRain(gauge.Sensor));
        }

        if (gauge.Datum.Periods.Count > 1)
        {
            entries.Add(new Entry("datum", DatumOf(gauge)));
        }

        if (gauge.Series is not null)
        {
            entries.Add(new Entry("series", YamlEditor.Scalar(gauge.Series)));
        }

        if (gauge.HasDischargeAlone)
        {
            entries.Add(new Entry("measures", "discharge"));
        }

        if (gauge.Sensor.DischargePerUnit is { } size and not 1)
        {
            entries.Add(new Entry("unit", Units.NameOfDischarge(size)));
        }

        if (gauge.Units.Name != DisplayUnits.Metric.Name)
        {
            entries.Add(new Entry("units", gauge.Units.Name));
        }

        return entries;
    }

    private static IEnumerable<Entry> EntriesOfRain(Sensor sensor)
    {
        yield return new Entry("measures", "rain");
        if (sensor.RainForm != RainForm.Amount)
        {
            yield return new Entry("reports", sensor.RainForm.Name());
        }

        if (sensor.MillimetresPerUnit == Units.Rain["in"])
        {
            yield return new Entry("unit", "in");
        }
    }

    /// <summary>The keys of a new reach.</summary>
    public static List<Entry> EntriesOf(Reach reach, string modelFile)
    {
        Entry[] inputs = InputsOf(reach);
        IEnumerable<Entry> given = inputs.Where(entry => entry.Value != EmptyList).DefaultIfEmpty(inputs[0]);
        return [.. given, .. SettingsOf(reach, modelFile)];
    }

    private static Entry[] InputsOf(Reach reach) =>
        [new("upstream", ListOf(reach.Upstream)), new("rain", ListOf(reach.Rain)), new("below", ListOf(reach.Below))];

    private static string ListOf(IEnumerable<Gauge> gauges) =>
        $"[{string.Join(", ", gauges.Select(gauge => YamlEditor.Scalar(gauge.Id)))}]";

    private static Entry[] SettingsOf(Reach reach, string modelFile)
    {
        return
        [
            new("downstream", YamlEditor.Scalar(reach.Downstream.Id)),
            new("step", Unrounded(reach.Step)),
            new("horizon", Unrounded(reach.Horizon)),
            new("method", reach.Method.Name),
            new("error_model", reach.ErrorModel.Name),
            new("model", YamlEditor.Scalar(modelFile)),
        ];
    }

    private static string Unrounded(Duration span) => span.Minutes == 0 ? span.Brief() : $"{span.TotalMinutes}m";

    private static string InBraces(List<Entry> entries) => $"{{ {string.Join(", ", entries)} }}";

    /// <summary>A gauge or a reach with a line for each key, indented to stand under its section.</summary>
    private static string AsLines(string id, List<Entry> entries)
    {
        string[] lines = [$"  {YamlEditor.Scalar(id)}:", .. entries.Select(entry => $"    {entry}")];
        return string.Join('\n', lines);
    }

    /// <summary>A key, and its value written as YAML.</summary>
    public sealed record Entry(string Key, string Value)
    {
        public override string ToString() => $"{Key}: {Value}";
    }
}
