using System.Text.Json;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.History.Json;

/// <summary>JSON or JSON lines: the USGS's WaterML, PEGELONLINE's stations, or any lists of times and values.</summary>
internal sealed class JsonFormat : IHistoryFormat
{
    /// <summary>A bracket and a word, as in <c>[Data]</c>, start a logger's text and not JSON.</summary>
    public bool Recognises(HistorySource file) =>
        JsonText.WithoutWrapping(file.Head).TrimStart()
            is ['{', ..]
                or ['[']
                or ['[', '{' or '[' or ']' or '"' or <= ' ', ..];

    public Table Read(HistorySource file)
    {
        using var json = JsonText.Parse(file);
        try
        {
            return ReadByShape(json, file);
        }
        catch (Exception failure) when (failure is InvalidOperationException or FormatException)
        {
            throw new InputException($"{file.Path}: {failure.Message.OneLine().TrimEnd('.')}.");
        }
    }

    private static Table ReadByShape(JsonText json, HistorySource file)
    {
        JsonElement root = json.Root;
        if (UsgsWaterMl.Recognises(root))
        {
            return UsgsWaterMl.Read(root, file);
        }

        if (root.Has("uplink_message") || root.Has("deviceInfo"))
        {
            throw RefuseUplink(root, file);
        }

        if (root.Has("items[0].measures") || root.Has("items.measures"))
        {
            throw file.HoldsNoSeries("it lists the Environment Agency's stations. Download a station's 'readings'");
        }

        if (IsSenMl(root))
        {
            throw file.HoldsNoSeries("it is a SenML message. Try it with 'floodforecast listen --file'");
        }

        return PegelOnlineStations.Recognises(root) ? PegelOnlineStations.Read(root, file) : ReadLists(json, file);
    }

    private static Table ReadLists(JsonText json, HistorySource file)
    {
        var found = new ListFinder(json);
        if (found.Lists.Count == 0)
        {
            return file.Options.MayBeEmpty && JsonRemarks.IsEmptyReply(json.Root, found)
                ? Table.EmptyReply
                : throw file.HoldsNoSeries(JsonRemarks.WhyNoSeries(json.Root, found));
        }

        Table table = JsonLists.Read(found.Lists, file);
        foreach (string remark in JsonRemarks.OnWhatIsLacking(json.Root, found))
        {
            file.Note(remark);
        }

        return table;
    }

    /// <summary>Its base names, times and units would be lost if it were read as a table.</summary>
    private static bool IsSenMl(JsonElement root) =>
        root.Has("[0].bn") || root.Has("[0].bt") || (root.Has("[0].n") && root.Has("[0].u") && root.Has("[0].v"));

    private static InputException RefuseUplink(JsonElement uplink, HistorySource file)
    {
        bool isDecoded = uplink.Has("uplink_message.decoded_payload") || uplink.Has("object");
        string remark = isDecoded ? "" : ", with only an undecoded payload";
        return file.HoldsNoSeries($"it is one LoRaWAN uplink{remark}. Try it with 'floodforecast listen --file'");
    }
}
