using System.Text;

namespace FloodForecast.Formats.Text;

/// <summary>
/// A language in one of the code pages that came before Unicode. It says how unlikely some bytes are as its text, as a
/// cost: minus the logarithm of a rough chance.
/// </summary>
/// <param name="Letters">Its small letters beyond ASCII, or its commonest characters, with the commonest first.</param>
/// <param name="Rarity">The cost of supposing it at all, so that a few Western letters stay Western.</param>
internal sealed record WritingSystem(int CodePage, WritingSystem.Script Kind, double Rarity, string Letters)
{
    public const int WesternCodePage = 1252;

    /// <summary>The cost of a letter or a sign of ASCII, which sets the scale of the others.</summary>
    public const double PlainCost = 3;

    /// <summary>The cost of what no writer would put, such as a control character.</summary>
    public const double NonsenseCost = 16;

    private const double AccentedCost = 4;
    private const double ForeignLetterCost = 10;
    private const double UsualSignCost = 6;
    private const double CommonIdeographCost = 6.3;
    private const double OrdinaryIdeographCost = 9.5;

    /// <summary>What is added for a character that does not go with the one before it.</summary>
    private const double MisfitCost = 5;

    private const string UsualSigns = "°³²µ\u00A0–—‘’“”„«»€£§±·№©®…ºª\u3000（）：，、。・／℃～㎥";

    private const string Russian = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфіїєъёўґј";

    private const string Japanese =
        "のーンスルトタデイリラフグムクシッアにをはがとでしたいるてなレコドロメサバ日時水位年月川量流雨観測所名分刻値局地点号記系河"
        + "間降高橋山田大中上下本市町村県東西南北島野原部欠定未登録平均最低温度気単番一表意味暫海沢谷崎井小新口内木石松長岡宮津府都道";

    private const string Chinese =
        "水位时间日期站流量雨河名称测点号编码数据值单米年月降库江湖山大中上下东西南北市县省区镇村桥口门州城新平高低最均温度压电"
        + "的一是不了在有人这为个国地到以出要生会可行分成用方发作家文表记录序状态备注深速入小海阳安宁长龙川溪沟湾坝闸港黄汉白石金"
        + "立秒厘毫警戒采集监设型类无缺正常质标准总计累面源林化和清马头关台武昌南宜沙";

    private const string TraditionalChinese =
        "水位時間日期站流量雨河名稱測點號編碼數據值單米年月降庫江湖山大中上下東西南北市縣區鎮村橋口門州城新平高低最均溫度壓電"
        + "的一是不了在有人這為個國地到以出要生會可行分成用方發作家文表記錄序狀態備註深速入小海陽安長龍川溪灣港台臺公尺資料觀";

    private const string Korean =
        "수위일시간관측소유량강우명자료날짜년월분값단지점번호코드교천댐대한리동서남북도군구면읍산주성원정평최고저온기상하해발"
        + "이다는의에을를가로사인어부전제장중화공비보신경영안양진포청충광여연곡계문미용내나라마스터트입출방류습결품질표준균누적금낙섬팔당잠울";

    /// <summary>Where two decode some bytes equally well, the earlier is taken.</summary>
    public static readonly WritingSystem[] All =
    [
        new(WesternCodePage, Script.Latin, 0, "äöüßé"),
        new(WesternCodePage, Script.Latin, 0, "éèàêçôîûâëïùœ"),
        new(WesternCodePage, Script.Latin, 0, "áéíóúñüãõçêâôà"),
        new(WesternCodePage, Script.Latin, 0, "àèéìòùóíçï"),
        new(WesternCodePage, Script.Latin, 0, "åäöæøé"),
        new(WesternCodePage, Script.Latin, 1, "áéíóúýðþæöø"),
        new(WesternCodePage, Script.Latin, 1, "äöõüšž"),
        // A file may name places in several countries. Only letters that none of them has can outweigh this.
        new(WesternCodePage, Script.Latin, 3, "äöüßéèàêçôîûâëïùáíóúñãõìòåæøœšž"),
        new(1250, Script.Latin, 4, "áíéěýčřšžůúňťďľôäó"),
        new(1250, Script.Latin, 4, "łóąężśćńź"),
        new(1250, Script.Latin, 4, "áéíóöőúüű"),
        new(1250, Script.Latin, 4, "čšžćđ"),
        new(1250, Script.Latin, 4, "ăâîşţ"),
        new(1254, Script.Latin, 5, "ıüşçğöİ"),
        new(1251, Script.Alphabet, 3, Russian),
        new(20866, Script.Alphabet, 6, Russian),
        new(866, Script.Alphabet, 6, Russian),
        new(1253, Script.Alphabet, 6, "αοτιενρσκηπμυλςάίόέδγήωύχθφώβξζψϊ"),
        new(932, Script.Ideographs, 3, Japanese) { OrdinaryLeads = 0x82..0x98 },
        new(936, Script.Ideographs, 3, Chinese) { OrdinaryLeads = 0xB0..0xD7 },
        new(949, Script.Ideographs, 3, Korean) { OrdinaryLeads = 0xB0..0xC8 },
        new(950, Script.Ideographs, 5, TraditionalChinese) { OrdinaryLeads = 0xA4..0xC6 },
        new(51932, Script.Ideographs, 6, Japanese) { OrdinaryLeads = 0xA4..0xCF },
    ];

    internal enum Script
    {
        /// <summary>Most letters are those of ASCII.</summary>
        Latin,

        /// <summary>No letter is one of ASCII.</summary>
        Alphabet,

        /// <summary>Each character takes two bytes.</summary>
        Ideographs,
    }

    public Encoding Encoding { get; } =
        CodePagesEncodingProvider.Instance.GetEncoding(
            CodePage,
            EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback($"{CellText.StrayByte}")
        ) ?? Encoding.Latin1;

    /// <summary>The first bytes, both ends included, of the characters that its standard lists for daily use.</summary>
    private Range OrdinaryLeads { get; init; }

    public double CostOf(byte[] word)
    {
        double cost = 0;
        char previous = ' ';
        foreach (char character in Encoding.GetString(word))
        {
            cost += CostOf(character) + CostOfPair(previous, character);
            previous = character;
        }

        return cost;
    }

    /// <summary>Whether a word has only characters of ASCII and this language's commonest.</summary>
    public bool IsCommon(byte[] word) =>
        Encoding.GetString(word).All(one => char.IsAscii(one) || Letters.Contains(one, StringComparison.Ordinal));

    private static bool IsLetterBeyondAscii(char character) =>
        !char.IsAscii(character)
        && char.IsLetter(character)
        && !UsualSigns.Contains(character, StringComparison.Ordinal);

    private double CostOf(char character)
    {
        if (char.IsAscii(character))
        {
            return PlainCost;
        }

        if (UsualSigns.Contains(character, StringComparison.Ordinal))
        {
            return UsualSignCost;
        }

        int rank = Letters.AsSpan().IndexOfAny(character, char.ToLowerInvariant(character));
        if (rank < 0)
        {
            return CostOfUnlisted(character);
        }

        return Kind switch
        {
            Script.Latin => AccentedCost,
            // In any alphabet, each letter is about a tenth rarer than the one before it.
            Script.Alphabet => 2.2 + (0.1 * rank) + (char.IsUpper(character) ? 0.7 : 0),
            _ => CommonIdeographCost,
        };
    }

    private double CostOfUnlisted(char character)
    {
        if (!char.IsLetter(character))
        {
            return NonsenseCost;
        }

        if (Kind != Script.Ideographs)
        {
            return ForeignLetterCost;
        }

        byte[] bytes = Encoding.GetBytes([character]);
        bool isExtension = CodePage is 936 or 949 && bytes[^1] < 0xA1;
        bool isOrdinary =
            bytes.Length == 2 && bytes[0] >= OrdinaryLeads.Start.Value && bytes[0] <= OrdinaryLeads.End.Value;
        return isOrdinary && !isExtension ? OrdinaryIdeographCost : NonsenseCost;
    }

    private double CostOfPair(char first, char second)
    {
        bool isFirstBeyond = IsLetterBeyondAscii(first);
        bool isSecondBeyond = IsLetterBeyondAscii(second);
        bool isCapitalWithinWord = (isFirstBeyond || isSecondBeyond) && char.IsLower(first) && char.IsUpper(second);
        bool isSignWithinWord = first is '³' or '²' && char.IsLetter(second);
        bool mixesScripts =
            Kind != Script.Latin
            && ((isFirstBeyond && char.IsAsciiLetter(second)) || (isSecondBeyond && char.IsAsciiLetter(first)));
        if (isCapitalWithinWord || isSignWithinWord || mixesScripts)
        {
            return MisfitCost;
        }

        // Two accents running are seen in Latin scripts, but not often.
        return Kind == Script.Latin && isFirstBeyond && isSecondBeyond ? MisfitCost / 2 : 0;
    }
}
