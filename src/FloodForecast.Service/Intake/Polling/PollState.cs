using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>How the polling of one gauge's readings or rain forecasts stands.</summary>
internal sealed class PollState
{
    /// <summary>Public services have hiccups, and nobody is woken for one.</summary>
    private const int FailuresBeforeTelling = 3;

    private static readonly Duration LongestRetryWait = Duration.FromMinutes(5);

    private bool _hasWorked;

    /// <summary>When its last poll began, as a timestamp of the clock. Null if it is to be polled at once.</summary>
    public long? LastTried { get; set; }

    /// <summary>
    /// When a request was last made for it, likewise. A round in an outage stops before it has made all.
    /// </summary>
    public long? LastAsked { get; set; }

    /// <summary>Why its last poll failed. Null if that worked.</summary>
    public SourceException? Failure { get; private set; }

    /// <summary>How many polls in a row have failed.</summary>
    public int Failures { get; private set; }

    public bool HasBeenPolled => _hasWorked || Failure is not null;

    /// <summary>What has never worked, and not for an outage, is a mistake in the configuration.</summary>
    public bool IsWorthTelling => Failures >= FailuresBeforeTelling || (Failure is { IsOutage: false } && !_hasWorked);

    /// <summary>The series that is read. Null until the service has listed it.</summary>
    public StationSeries? Series { get; set; }

    /// <summary>When its readings were last fetched. Null if the next poll must start from what is stored.</summary>
    public Instant? AskedUntil { get; set; }

    /// <summary>When they were last fetched for the whole span in which revisions are looked for.</summary>
    public Instant? Reviewed { get; set; }

    /// <summary>Whether its last request for readings failed, so that the next should be a small one.</summary>
    public bool IsWary { get; set; }

    /// <summary>What was put off so that its newest readings could come first. Null if nothing is.</summary>
    public PostponedSpan? Postponed { get; set; }

    /// <summary>Why a request that reached back beyond its newest readings failed. Null once one has worked.</summary>
    public SourceException? CatchUpFailure { get; set; }

    /// <summary>Whether its last reply held readings from the future.</summary>
    public bool IsAhead { get; set; }

    public bool TakesNewestFirst => IsWary || Postponed is not null;

    /// <summary>Whether it has spoilt a request that it shared, and is asked for by itself until it works.</summary>
    public bool IsAlone { get; set; }

    /// <summary>The last reply that held a rain forecast.</summary>
    public SourceReply? Reply { get; set; }

    /// <summary>How long the service asked to be left after its last reply.</summary>
    public Duration FreshFor { get; set; }

    /// <param name="least">The least wait that the service's limit allows, even for a retry.</param>
    public bool IsDue(Duration interval, Duration least, TimeProvider clock)
    {
        Duration wait = Failure?.IsOutage == true ? Duration.Min(interval, LongestRetryWait) : interval;
        return LastTried is not { } tried || clock.GetElapsedTime(tried) >= Duration.Max(wait, least).ToTimeSpan();
    }

    /// <param name="provesStation">False if the reply does not show that the station has ever had readings.</param>
    public void NoteSuccess(bool provesStation = true)
    {
        _hasWorked |= provesStation;
        Failure = null;
        Failures = 0;
        IsAlone = false;
    }

    public void NoteFailure(SourceException failure)
    {
        Failure = failure;
        Failures++;
    }

    /// <summary>A reload may have mended what failed, so that is tried at once.</summary>
    public void NoteReload()
    {
        if (Failure is not null || !_hasWorked)
        {
            LastTried = null;
        }

        if (Failure is { IsOutage: false })
        {
            Series = null;
        }
    }
}
