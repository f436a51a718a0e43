using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>
/// Keeps the health report up to date with what fails at a service. An outage is one fault, however many gauges it
/// affects. A station that fails by itself is a fault of its own.
/// </summary>
internal sealed class SourceFaults(Health health, Store store)
{
    private const int MostGaugesNamed = 5;

    public void Report(IReadOnlyList<PolledGauge> gauges)
    {
        HashSet<string> open = OpenSubjects();
        (string, PollState)[] states = [.. gauges.Select(one => (one.Id, one.State))];
        ReportService(gauges[0].Feed.ServiceFault, "readings", states, state => state.Failure?.IsOutage == true, open);
        foreach (PolledGauge polled in gauges)
        {
            ReportStation(polled, open);
            ReportCatchUp(polled);
            ReportFutureTimes(polled);
        }
    }

    public void ReportForecaster(string service, IReadOnlyList<(string Gauge, PollState State)> gauges) =>
        ReportService(
            $"source {service}",
            "rain forecasts",
            gauges,
            state => state.Failure is not null,
            OpenSubjects()
        );

    /// <summary>A service may give notice that an address will close, while that still works.</summary>
    public void ReportDeprecation(string service, IReadOnlyList<PollState> states)
    {
        string subject = $"address of {service}";
        if (states.Any(state => state.Reply?.IsDeprecated == true))
        {
            const string Text = "the service says that it will soon close. Upgrade FloodForecast, or set a new 'url'.";
            health.Report(new Problem(subject, Text));
            return;
        }

        ClearOnceAsked(subject, states.Any(state => state.Reply is not null), OpenSubjects());
    }

    private static bool IsTold(string subject, HashSet<string> open) => open.Contains(AlertSubject.OfFault(subject));

    private HashSet<string> OpenSubjects() => [.. store.Read(database => database.OpenAlerts()).Keys];

    private void ReportService(
        string subject,
        string what,
        IReadOnlyList<(string Gauge, PollState State)> gauges,
        Func<PollState, bool> isAffected,
        HashSet<string> open
    )
    {
        (string Gauge, PollState State)[] failing = [.. gauges.Where(one => isAffected(one.State))];
        if (failing.Length == 0)
        {
            ClearOnceAsked(subject, gauges.All(one => one.State.HasBeenPolled), open);
            return;
        }

        string[] ids = [.. failing.Select(one => one.Gauge)];
        string others = ids.Length > MostGaugesNamed ? $" and {ids.Length - MostGaugesNamed} more" : "";
        string named = string.Join(", ", ids.Take(MostGaugesNamed)) + others;
        string text = $"no {what} are coming for {named}, since {failing[0].State.Failure!.Message}.";
        bool isForPeople = IsTold(subject, open) || failing.Any(one => one.State.IsWorthTelling);
        health.Report(new Problem(subject, text) { Gauges = ids, IsForPeople = isForPeople });
    }

    private void ReportStation(PolledGauge polled, HashSet<string> open)
    {
        string subject = PolledFeed.StationFault(polled.Id);
        PollState state = polled.State;
        if (state.Failure is not { IsOutage: false } failure)
        {
            ClearOnceAsked(subject, state is { HasBeenPolled: true, Failure: null }, open);
            return;
        }

        string text = $"no readings are coming from {polled.Feed.Name}, since {failure.Message}.";
        health.Report(new Problem(subject, text) { IsForPeople = state.IsWorthTelling || IsTold(subject, open) });
    }

    /// <summary>Nobody is woken for it, since the newest readings are coming.</summary>
    private void ReportCatchUp(PolledGauge polled)
    {
        string subject = $"older readings of {polled.Id}";
        if (polled.State is { Postponed: { } span, CatchUpFailure: { } failure })
        {
            string text = $"those from {span.From.Iso()} on could not be fetched, since {failure.Message}.";
            health.Report(new Problem(subject, $"{text} Each poll tries again.") { IsForPeople = false });
        }
        else
        {
            health.Clear(subject, "they have been fetched.");
        }
    }

    /// <summary>One stray row must not stop a gauge, so the rest are still used.</summary>
    private void ReportFutureTimes(PolledGauge polled)
    {
        const string Text =
            "its source gives readings from the future, which are left out. "
            + "If its clock or this machine's is wrong, so is the age of every reading.";

        string subject = $"times of {polled.Id}";
        if (polled.State.IsAhead)
        {
            health.Report(new Problem(subject, Text) { IsForPeople = false });
        }
        else
        {
            health.Clear(subject, "none is in the future now.");
        }
    }

    /// <summary>Neither a restart nor an outage shows that what people were told of is mended.</summary>
    private void ClearOnceAsked(string subject, bool hasAnswered, HashSet<string> open)
    {
        if (hasAnswered || !IsTold(subject, open))
        {
            health.Clear(subject, hasAnswered ? "it is answering again." : "its service is away.");
        }
        else if (!health.IsTelling(subject))
        {
            health.Report(new Problem(subject, "it was failing, and has not answered since."));
        }
    }
}
