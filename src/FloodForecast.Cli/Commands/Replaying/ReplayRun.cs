using System.Collections.Concurrent;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Commands.Replaying;

/// <summary>
/// Carries out a replay: the forecasts of each reach with their scores, and the notices of each gauge.
/// </summary>
internal sealed class ReplayRun(ReplayPlan plan)
{
    private readonly NetworkReplay _network = plan.Network;

    /// <summary>The flood notices that came with each reach's forecasts, by the reach's id.</summary>
    private readonly ConcurrentDictionary<string, IReadOnlyList<Notice>> _floodNotices = [];

    private readonly FloodTimeline _timeline = new();

    /// <summary>Replays and scores every reach.</summary>
    /// <param name="rows">Where to write the forecasts as CSV, if anywhere.</param>
    /// <param name="reportProgress">Is told the share of the work that is done, from 0 to 1.</param>
    public Scorecard[] ScoreReaches(TextWriter? rows, Action<double> reportProgress)
    {
        var progress = new ReplayProgress(plan, reportProgress);
        if (rows is not null)
        {
            // Rows are written in order, so the reaches take turns.
            rows.WriteLine(ResultCsv.ForecastHeader);
            return [.. plan.Reaches.Select(reach => Score(reach, rows, progress))];
        }

        IEnumerable<Task<Scorecard>> scoring = plan.Reaches.Select(reach =>
            Task.Run(() => Score(reach, rows: null, progress))
        );
        return Task.WhenAll(scoring).GetAwaiter().GetResult();
    }

    /// <summary>Scores a reach's routing with no error model, for a report to compare against.</summary>
    public Scorecard ScorePlainRouting(Reach reach)
    {
        Reach plain = reach with { ErrorModel = ErrorModelKind.Shifted };
        var scores = new Scorecard(plain, ObservedIn(plain));
        foreach (Forecast forecast in _network.Run(plain, time => plan.IsScored(plain, time)).OnAnotherCore())
        {
            scores.Add(forecast);
        }

        return scores;
    }

    /// <summary>The notices of every gauge that has a record, in order of time. Score the reaches first.</summary>
    public List<Notice> Notices()
    {
        Gauge[] gauges = [.. plan.Settings.Gauges.Where(gauge => _network.Stages.ContainsKey(gauge.Id))];
        Notice[] floods = [.. gauges.Where(gauge => gauge.IsWatched).SelectMany(FloodNoticesOf)];
        IEnumerable<Notice> faults = gauges.SelectMany(FaultNoticesOf);
        IEnumerable<Notice> staleRain = gauges.SelectMany(RainFeedNoticesOf);
        return [.. floods.Concat(faults).Concat(staleRain).OrderBy(notice => notice.Time)];
    }

    private Scorecard Score(Reach reach, TextWriter? rows, ReplayProgress progress)
    {
        FloodAlertReplay? alerts = reach.Downstream.IsWatched ? StartAlerts(reach.Downstream, reach) : null;
        var scores = new Scorecard(reach, ObservedIn(reach))
        {
            Alerts = alerts is null ? null : new AlertScorecard(alerts, _network.Stages[reach.Downstream.Id]),
        };
        var issueTimes = new IssueTimes(reach, _network);
        foreach (Forecast forecast in ForecastsOf(reach))
        {
            _timeline.Note(reach, forecast, issueTimes.Of(forecast.Issued));
            alerts?.Add(forecast);
            if (plan.IsScored(reach, forecast.Issued))
            {
                scores.Add(forecast);
                WriteRows(rows, forecast, reach);
            }

            progress.Reached(forecast);
        }

        alerts?.Finish();
        _floodNotices[reach.Id] = alerts?.Notices ?? [];
        return scores;
    }

    private static void WriteRows(TextWriter? rows, Forecast forecast, Reach reach)
    {
        if (rows is not null)
        {
            ResultCsv.Write(rows, forecast, reach);
        }
    }

    private IEnumerable<Forecast> ForecastsOf(Reach reach)
    {
        bool needsEveryStep = reach.Downstream.IsWatched && !plan.SamplesAlertsOf(reach);
        bool IsWanted(Instant time) => needsEveryStep ? time >= plan.From : plan.IsScored(reach, time);
        return _network.Run(reach, IsWanted).OnAnotherCore();
    }

    private Reading[] ObservedIn(Reach reach) =>
        Array.FindAll(_network.Stages[reach.Downstream.Id], reading => reading.Time >= plan.From);

    private FloodAlertReplay StartAlerts(Gauge gauge, Reach? reach) =>
        new(gauge, reach, plan.Settings.LimitsOf(gauge), _network, plan.From)
        {
            SampledEvery = reach is not null && plan.SamplesAlertsOf(reach) ? plan.Every : null,
            Others = [.. ReachesAt(gauge).Where(other => other.Id != reach?.Id).Select(ForecastsAsIssued)],
            Timeline = _timeline,
        };

    private IEnumerable<Reach> ReachesAt(Gauge gauge) => plan.Settings.ReachesAt(gauge.Id).Where(_network.Holds);

    /// <summary>
    /// A second run of a reach, since its doubts bear on a gauge whose alert is replayed apart from it.
    /// </summary>
    private ArrivingForecasts ForecastsAsIssued(Reach reach) =>
        new(
            reach,
            _network,
            _network.Run(reach, time => plan.WantsNotices ? time >= plan.From : plan.IsScored(reach, time))
        );

    /// <summary>A gauge whose reach was not replayed, or that has none, warns by its readings alone.</summary>
    private IReadOnlyList<Notice> FloodNoticesOf(Gauge gauge)
    {
        Reach? reach = plan.Settings.ReachTo(gauge.Id);
        if (reach is not null && _network.Holds(reach))
        {
            return _floodNotices[reach.Id];
        }

        FloodAlertReplay alerts = StartAlerts(gauge, reach: null);
        alerts.Finish();
        return alerts.Notices;
    }

    /// <summary>A replay that was given no file of rain forecasts knows nothing of how their feed behaved.</summary>
    private IReadOnlyList<Notice> RainFeedNoticesOf(Gauge gauge)
    {
        if (gauge.ForecastFeed is null || !_network.RainForecasts.ContainsKey(gauge.Id))
        {
            return [];
        }

        var rule = new FaultRule(plan.Settings.Alerts, plan.Settings.FaultAfter);
        return new RainFeedReplay(gauge, rule, _network).Run(plan.From);
    }

    private IReadOnlyList<Notice> FaultNoticesOf(Gauge gauge)
    {
        var rule = new FaultRule(plan.Settings.Alerts, plan.Settings.FaultAfter);
        Gauge? first = plan.Settings.PairWithNoReach(gauge);
        var replay = new SilentGaugeReplay(gauge, plan.Settings.LimitsOf(gauge), rule, _network)
        {
            Reaches = [.. plan.Settings.ReachesAt(gauge.Id)],
            Pair = first is null ? null : new ArrivingPair(first, first.Limits, _network),
            Timeline = _timeline,
        };
        return replay.Run(plan.From);
    }
}
