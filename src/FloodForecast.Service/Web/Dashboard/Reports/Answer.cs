using FloodForecast.Forecasting.Alerts;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>A notice that asked to be acknowledged, and the acknowledgement that it got.</summary>
/// <param name="Acknowledgement">Null if none came before the alert ended or asked again.</param>
internal sealed record Answer(Notice Call, Notice? Acknowledgement)
{
    public Duration? Wait => Acknowledgement?.Time - Call.Time;

    /// <param name="notices">Those of one alert, oldest first.</param>
    public static List<Answer> Among(IEnumerable<Notice> notices)
    {
        List<Answer> answers = [];
        foreach (Notice notice in notices)
        {
            if (notice.Event is AlertEvent.Raised or AlertEvent.Escalated)
            {
                answers.Add(new Answer(notice, Acknowledgement: null));
            }
            else if (notice.Event == AlertEvent.Acknowledged && answers is [.., { Acknowledgement: null } waiting])
            {
                answers[^1] = waiting with { Acknowledgement = notice };
            }
        }

        return answers;
    }
}
