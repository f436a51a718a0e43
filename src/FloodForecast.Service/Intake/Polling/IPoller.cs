namespace FloodForecast.Service.Intake.Polling;

/// <summary>Polls one service for all the gauges that use it.</summary>
internal interface IPoller
{
    /// <summary>Whether any gauge is due.</summary>
    bool IsDue { get; }

    /// <summary>Polls the gauges that are due, and returns once what they gave is stored.</summary>
    Task PollAsync(CancellationToken stop);

    /// <summary>Brings the health report up to date.</summary>
    void ReportFaults();
}
