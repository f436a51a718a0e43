using System.Collections.Concurrent;

namespace FloodForecast.Service.Monitoring;

/// <summary>What is wrong now, by subject. A problem is logged when it begins and when it ends, not at every retry.</summary>
internal sealed class Health(ILogger<Health> log)
{
    private readonly ConcurrentDictionary<string, Problem> _problems = new();

    /// <summary>The worst first.</summary>
    public IReadOnlyList<Problem> Problems =>
        [.. _problems.Values.OrderByDescending(problem => problem.StopsForecasts).ThenBy(problem => problem.Subject, StringComparer.Ordinal)];

    public void Report(Problem problem)
    {
        if (_problems.GetValueOrDefault(problem.Subject) != problem)
        {
            _problems[problem.Subject] = problem;
            log.Say(problem.StopsForecasts ? LogLevel.Error : LogLevel.Warning, $"{problem.Subject}: {problem.Text}");
        }
    }

    /// <param name="recovery">Logged if the subject had a problem.</param>
    public void Clear(string subject, string recovery)
    {
        if (_problems.TryRemove(subject, out _))
        {
            log.Say(LogLevel.Information, $"{subject}: {recovery}");
        }
    }

    /// <summary>Marks a part as not ready yet, which is no cause for a line in the log.</summary>
    public void Await(string subject, string text) => _problems[subject] = new Problem(subject, text, StopsForecasts: true);
}

/// <param name="StopsForecasts">The daemon cannot do its job, rather than doing it less well.</param>
internal sealed record Problem(string Subject, string Text, bool StopsForecasts = false);
