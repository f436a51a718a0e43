using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Service.Storage.Alerts;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>
/// Words the start and the early end of a silence. They are told as faults are, under one id, and open no alert.
/// The words must match the English phrase book's, by which they are translated.
/// </summary>
internal static class SilenceNotices
{
    public static AlertChange Started(Silence silence)
    {
        string text =
            $"{silence.By} has silenced {Scope(silence)} until {silence.Until.Iso()}. "
            + $"{Why(silence.Reason)} Worse news will still ring.";
        return new AlertChange(Subject: null, AlertOf(silence, text), AlertEvent.Silenced);
    }

    public static AlertChange Ended(Silence silence, string by, string reason)
    {
        string text = $"{by} has ended the silence of {Scope(silence)} that {silence.By} began. {Why(reason)}";
        return new AlertChange(Subject: null, AlertOf(silence, text) with { Notices = 1 }, AlertEvent.Unsilenced);
    }

    private static string Scope(Silence silence) => silence.Gauge is null ? "everything" : "this gauge";

    private static string Why(string reason) =>
        reason.Length == 0 ? "No reason was given." : $"Reason: {reason.TrimEnd('.')}.";

    private static Alert AlertOf(Silence silence, string text)
    {
        string id = AlertLife.NewId($"{Alert.FaultPrefix}silence_{silence.Id}", silence.From);
        return new Alert(id, silence.Gauge, Alert.SystemLevel, silence.From) { Fault = text };
    }
}
