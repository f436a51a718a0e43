using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>
/// Reads a gauge's <c>payload</c>. A key that the format has no use for is not asked for, which makes it a mistake.
/// </summary>
internal sealed class PayloadKeys(SettingMap map)
{
    private const int MostColumns = 1000;

    private readonly string _format = map["format"]?.Read(ParseFormatName) ?? PayloadReader.Json;

    private bool IsLoRaWan => _format is PayloadReader.ThingsStack or PayloadReader.ChirpStack;

    public Sensor Read()
    {
        bool needsValue = IsLoRaWan || _format == PayloadReader.LineProtocol;
        Setting? value = map.RequiredIf(needsValue, "value", IsLoRaWan ? "distance" : "level");
        var format = new PayloadFormat(_format) { Value = value?.Read(ParsePlace) };
        format = _format switch
        {
            PayloadReader.SenMl => format,
            PayloadReader.LineProtocol => WithSender(format),
            PayloadReader.Csv => WithSender(WithTime(format)),
            _ => WithSender(WithLists(WithTime(format))),
        };

        return new Sensor(format with { Zone = map["time_zone"]?.Read(Timestamp.Zone) })
        {
            MissingMarks = map["missing"]?.Items().Select(mark => mark.Value(Quantities.Number) ?? 0).ToArray(),
            GoodQualities = _format == PayloadReader.SenMl ? null : ReadGoodQualities(format),
        };
    }

    private static string ParseFormatName(string text) =>
        Suggestion.Choose(text, PayloadReader.Formats, name => name, "a format");

    private static string ParseDateOrder(string text) => NotationNames.NameOf(NotationNames.DateOrderNamed(text))!;

    private PayloadFormat WithTime(PayloadFormat format)
    {
        IReadOnlyList<Setting> parts = map["time"]?.Items() ?? [];
        if (map.Has("time") && parts.Count is not (1 or 2))
        {
            map["time"]?.Mistake("give one place, or a list of two: the date's and the clock's");
        }

        return format with
        {
            Time = parts.ElementAtOrDefault(0)?.Read(ParsePlaceOrNone),
            Clock = parts.ElementAtOrDefault(1)?.Read(ParsePlace),
            DateOrder = map["date_order"]?.Read(ParseDateOrder),
        };
    }

    private PayloadFormat WithLists(PayloadFormat format) =>
        format with
        {
            Items = map["items"]?.Read(ParsePlace),
            History = map["history"] is { } history ? ReadHistory(history) : null,
        };

    /// <summary>Adds what a message says about a value: who sent it, and how good it is.</summary>
    private PayloadFormat WithSender(PayloadFormat format) =>
        format with
        {
            Device = map["device"]?.Read(ParsePlace),
            Quality = map["quality"]?.Read(ParsePlaceOrNone),
        };

    private HistoryPlaces? ReadHistory(Setting history)
    {
        if (!history.Node.IsMap)
        {
            return history.Read(text => new HistoryPlaces(ParsePlace(text)));
        }

        return history.Map(keys => new HistoryPlaces(
            keys.Required("items", "history")?.Read(ParsePlace) ?? Message.None
        )
        {
            Value = keys["value"]?.Read(ParsePlace),
            Time = keys["time"]?.Read(ParsePlace),
        });
    }

    private string[]? ReadGoodQualities(PayloadFormat format)
    {
        Setting? good = map["good"];
        if (format.Quality is null or Message.None)
        {
            good?.Mistake("this needs 'quality' beside it, to say where in a message the quality is");
        }

        if (good?.Items() is [])
        {
            good.Mistake("list at least one quality, or no reading would be used");
        }

        return good?.Items().Select(code => code.Text() ?? "").ToArray();
    }

    private string ParsePlaceOrNone(string text) => text == Message.None ? text : ParsePlace(text);

    /// <summary>A place is a name in SenML and line protocol, a column's number in CSV, and otherwise a path.</summary>
    private string ParsePlace(string text) =>
        _format switch
        {
            PayloadReader.SenMl or PayloadReader.LineProtocol => text,
            PayloadReader.Csv => $"{Quantities.Whole(text, 1, MostColumns)}",
            _ => JsonRoute.Parse(text).Text,
        };
}
