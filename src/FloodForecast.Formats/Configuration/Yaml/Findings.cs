namespace FloodForecast.Formats.Configuration.Yaml;

/// <summary>
/// All that was found in one configuration file, each thing with its line. A mistake stops the file from being used,
/// and a warning does not.
/// </summary>
internal sealed class Findings(string path)
{
    private readonly List<Finding> _mistakes = [];
    private readonly List<Finding> _warnings = [];

    /// <summary>Whether a flaw counts as a mistake, and not as a warning.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Is told of each map with fixed keys, and of the keys that its reader asked for.</summary>
    public Action<YamlNode, string[]>? OnKeysAskedFor { get; init; }

    /// <summary>It only grows, so a reader can tell whether it has added any.</summary>
    public int MistakeCount => _mistakes.Count;

    /// <summary>Sentences such as <c>river.yaml:14: ...</c>, in order of line and without repeats.</summary>
    public IReadOnlyList<string> Mistakes => Listed(_mistakes);

    /// <inheritdoc cref="Mistakes"/>
    public IReadOnlyList<string> Warnings => Listed(_warnings);

    public void Mistake(int line, string text) => _mistakes.Add(new Finding(line, text));

    public void Warn(int line, string text) => _warnings.Add(new Finding(line, text));

    /// <summary>Notes what is wrong but was taken by an earlier release, so that it must not stop the daemon.</summary>
    public void Flaw(int line, string text) => (IsStrict ? _mistakes : _warnings).Add(new Finding(line, text));

    private string[] Listed(List<Finding> findings) =>
        [.. findings.Distinct().OrderBy(finding => finding.Line).Select(Sentence)];

    private string Sentence(Finding finding)
    {
        string fullStop = finding.Text[^1] is '.' or '?' ? "" : ".";
        return $"{path}:{Math.Max(1, finding.Line)}: {finding.Text}{fullStop}";
    }

    private sealed record Finding(int Line, string Text);
}
