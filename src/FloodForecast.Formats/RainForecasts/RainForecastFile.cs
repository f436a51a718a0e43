using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.RainForecasts;

/// <summary>Reads a file of past rain forecasts, in CSV or JSON, for a replay.</summary>
internal static class RainForecastFile
{
    /// <summary>Each rain gauge's forecasts, by its id.</summary>
    /// <param name="gauges">The configuration's rain gauges. A forecast that names none is for them all.</param>
    /// <param name="warn">Is told of forecasts that are left out.</param>
    /// <exception cref="InputException">The file cannot be read, or has no forecast for any of the gauges.</exception>
    public static Dictionary<string, RainForecastHistory> Read(
        string path,
        IReadOnlyList<Gauge> gauges,
        Action<string> warn
    )
    {
        List<GaugeRainForecast> all = ReadAll(path);
        string[] ids = [.. gauges.Select(gauge => gauge.Id)];
        foreach (string unknown in all.Select(one => one.Gauge).OfType<string>().Except(ids))
        {
            warn($"{path}: there is no rain gauge {unknown.Quoted()}.{Suggestion.OrChoices(unknown, ids)}");
        }

        Dictionary<string, RainForecastHistory> histories = ids.ToDictionary(
            id => id,
            id => new RainForecastHistory(GaugeRainForecast.For(id, all))
        );
        if (histories.Values.All(history => history.All.Count == 0))
        {
            throw new InputException($"{path} holds no forecast for any rain gauge of the configuration.");
        }

        return histories;
    }

    private static List<GaugeRainForecast> ReadAll(string path)
    {
        using Stream bytes = TextFile.Open(path);
        using var text = new StreamReader(bytes, TextEncoding.Detect(bytes, path));
        try
        {
            return StartsAsJson(text) ? RainForecastJson.Read(text.ReadToEnd()) : RainForecastCsv.Read(text);
        }
        catch (FormatException failure)
        {
            throw new InputException(
                $"{path}: {failure.Message.TrimEnd('.')}{(failure.Message.EndsWith('?') ? "" : ".")}"
            );
        }
    }

    private static bool StartsAsJson(StreamReader text)
    {
        while (text.Peek() is ' ' or '\t' or '\r' or '\n' or TextEncoding.ByteOrderMark)
        {
            text.Read();
        }

        return text.Peek() is '{' or '[';
    }
}
