using System.Text.RegularExpressions;

namespace FloodForecast.Formats.History.Layout;

/// <summary>What the words of a heading or a label say that a column holds.</summary>
internal static partial class HeadingWords
{
    /// <summary>Whether it speaks of a date or a time.</summary>
    public static bool NamesTime(string heading) => Time().IsMatch(heading);

    /// <summary>Whether it speaks of a time or of a part of one, such as a year.</summary>
    public static bool NamesTimeOrPart(string heading) => NamesTime(heading) || NamesPartOfTime(heading);

    /// <summary>Whether it is no more than the word for a year, a day, an hour or the like.</summary>
    public static bool NamesPartOfTime(string heading) => PartOfTime().IsMatch(Spaced(heading));

    /// <summary>Whether it is the time of something other than the reading, such as of its upload.</summary>
    public static bool NamesOtherTime(string heading) => OtherTime().IsMatch(Spaced(heading));

    /// <summary>Whether it names what tells series apart: a station, a sensor or a parameter.</summary>
    public static bool NamesSeries(string heading) => Series().IsMatch(Spaced(heading));

    /// <summary>Whether it names a latitude, a longitude or an axis of a map's grid.</summary>
    public static bool NamesCoordinate(string heading) => Coordinate().IsMatch(Spaced(heading));

    /// <summary>Puts single spaces between the words of <c>station_id</c> or <c>EstacaoCodigo</c>.</summary>
    public static string Spaced(string heading) => WordBreak().Replace(heading, " ").Trim();

    [GeneratedRegex(@"[\s_.\-]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(
        """
            ^((station|site|dec|gps)\ )?
            (lat|lon|long|lng|(lat|long)itud[eo]?|(breiten|längen)grad|easting|northing|rechtswert|hochwert)
            (\ (va|dd|deg(rees)?|wgs\ ?84)|\ ?[(\[].*)?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Coordinate();

    [GeneratedRegex(
        """
            time|date|datum|zeit|epoch|unix|fecha|^data|^ts?($|[\ _(\[])|^hours?$|serial
            | tijd|^dato$|^tid|heure|^hora\b|czas
            | дата|время|日付|日時|時刻|年月日|日期|时间|時間|날짜|일시|시간
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Time();

    [GeneratedRegex(
        """
            ^( year|yyyy|yr|jahr|a[nñ]o|ann[ée]e|month|monat|m[eê]s|mois|week|weekday|day|tag|d[ií]a|jour|hour|stunde
             | minute|seconds?|doy|julian(\ ?day)?|day\ of\ (year|week)|hhmm|water\ year
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex PartOfTime();

    [GeneratedRegex(
        @"\b(creat|updat|modif|receiv|insert|upload|ingest|export|publish|approv|issu|t?max|t?min\b|tmx|tmn|peak)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherTime();

    [GeneratedRegex(
        """
            ^( ((id|code|cod|c[óo]digo|name|nom|nome|nombre)\ (de\ |da\ )?)?            # as in "Código estación"
               ( station|stn|site|gauge|gage|location|sensor|device|logger|monitoring\ location|entity|node|channel
               | parameter|param|variable|metric|series|time\ ?series
               | messstellen?|pegel|stations|estaci[óo]n|esta[cç][aã]o|stazione|stacja|stanice|stasjon|meetpunt
               | locatie|grootheid|param[èe]tre|par[áâa]metro|grandeur|messgr(ö|oe)(ß|ss)e
               | пост|станция|観測所名?|站名|站号|관측소명?
               )
               (\ ?(id|no|nr|name|code|number|nummer|eui|c[óo]digo|naam|identificatie|omschrijving))?
             | id|name|measure|quantity|tags|topic|dev\ ?eui
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Series();
}
