using System.Collections.Concurrent;
using FloodForecast.Forecasting.Alerts.Faults;

namespace FloodForecast.Service.Monitoring;

/// <summary>
/// Keeps what is wrong now, with at most one problem for each subject. A problem is logged when it begins, changes and
/// ends, and not at every retry. Any thread may use it.
/// </summary>
internal sealed class Health(TimeProvider clock, ILogger<Health> log)
{
    /// <summary>The subject of problems with the connection to an outside broker.</summary>
    public const string Broker = FaultRule.BrokerName;

    /// <summary>A pipeline that has not been round its loop for this long has stalled.</summary>
    private static readonly TimeSpan StalledAfter = TimeSpan.FromMinutes(2);

    private static readonly Problem Stall = new("pipeline", "it has stopped moving.", StopsForecasts: true)
    {
        StopsAlerts = true,
    };

    private readonly ConcurrentDictionary<string, Problem> _problems = new();
    private long _lastPulse = clock.GetTimestamp();

    public HealthStatus Status
    {
        get
        {
            IReadOnlyList<Problem> problems = Problems;
            if (problems.Count == 0)
            {
                return HealthStatus.Ok;
            }

            Problem worst = problems[0];
            return worst.StopsForecasts ? HealthStatus.Failing : HealthStatus.Degraded;
        }
    }

    /// <summary>Everything that is wrong now, the worst first.</summary>
    public IReadOnlyList<Problem> Problems
    {
        get
        {
            IEnumerable<Problem> reported = _problems
                .Values.OrderByDescending(problem => problem.StopsForecasts)
                .ThenBy(problem => problem.Subject, StringComparer.Ordinal);

            // A stalled pipeline cannot report itself.
            return HasStalled ? [Stall, .. reported] : [.. reported];
        }
    }

    /// <summary>When the pipeline was last round its loop, as a timestamp of the clock.</summary>
    public long LastPulse => Volatile.Read(ref _lastPulse);

    private bool HasStalled => clock.GetElapsedTime(LastPulse) >= StalledAfter;

    /// <summary>Records that the pipeline has been round its loop.</summary>
    public void Pulse() => Volatile.Write(ref _lastPulse, clock.GetTimestamp());

    /// <summary>Replaces the subject's problem, and logs the new one unless it is the same.</summary>
    public void Report(Problem problem)
    {
        // Lists are not compared by their items, and the text names those anyway.
        if (
            _problems.TryGetValue(problem.Subject, out Problem? known)
            && known with { Affected = problem.Affected, Gauges = problem.Gauges } == problem
        )
        {
            return;
        }

        _problems[problem.Subject] = problem;
        LogLevel level = problem.StopsForecasts ? LogLevel.Error : LogLevel.Warning;
        log.Say(level, $"{problem.Subject}: {problem.Text}");
    }

    /// <summary>Whether a subject has a problem that people are told of.</summary>
    public bool IsTelling(string subject) => _problems.GetValueOrDefault(subject)?.IsForPeople == true;

    /// <summary>Whether that is so, and the problem keeps away this gauge's data.</summary>
    public bool IsTelling(string subject, string gauge) =>
        _problems.GetValueOrDefault(subject) is { IsForPeople: true } problem && problem.Gauges.Contains(gauge);

    /// <summary>Marks a part as not ready yet. The daemon counts as failing meanwhile, but nothing is logged.</summary>
    public void ReportNotReady(string subject, string text) =>
        _problems[subject] = new Problem(subject, text, StopsForecasts: true);

    /// <param name="recovery">What to log if the subject had a problem.</param>
    public void Clear(string subject, string recovery)
    {
        if (_problems.TryRemove(subject, out _))
        {
            log.Say(LogLevel.Information, $"{subject}: {recovery}");
        }
    }
}
