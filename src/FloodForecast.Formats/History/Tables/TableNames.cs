using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Tables;

/// <summary>What tells two tables of one file apart, by their titles.</summary>
/// <param name="Upper">Empty if only the lower has such a title.</param>
internal sealed record TableNames(string Upper, string Lower)
{
    /// <summary>Titles that are labelled as a station's or a parameter's count first, and then a bare line.</summary>
    /// <param name="takesBareTitles">Whether there is reason to think that a bare line is more than a remark.</param>
    /// <returns>Null if the titles name nothing different.</returns>
    public static TableNames? Between(string[] upperTitles, string[] lowerTitles, bool takesBareTitles)
    {
        TitleLine[] upper = Array.ConvertAll(upperTitles, TitleLine.Of);
        TitleLine[] lower = Array.ConvertAll(lowerTitles, TitleLine.Of);
        TitleLine[] labelled = Array.FindAll(lower, title =>
            title.NamesSeries && IsLabelledAlike(title, upper, takesBareTitles)
        );
        if (labelled.Except(upper).Any())
        {
            IEnumerable<TitleLine> above = labelled
                .Select(title => upper.LastOrDefault(one => one.Label == title.Label))
                .OfType<TitleLine>();
            return new TableNames(NameFrom(above), NameFrom(labelled));
        }

        return takesBareTitles && labelled.Length == 0 ? ByBareTitles(upper, lower) : null;
    }

    /// <summary>Whether the lower titles state a unit that the upper do not.</summary>
    public static bool StateOtherUnits(string[] upperTitles, string[] lowerTitles) =>
        UnitsIn(upperTitles).Any() && UnitsIn(lowerTitles).Except(UnitsIn(upperTitles)).Any();

    /// <summary>Gives a later table's titles, and after them what the first table's say of the whole file.</summary>
    public static string[] WithInherited(string[] own, string[] first, string firstName)
    {
        string[] labels = [.. own.Select(title => TitleLine.Of(title).Label).Where(label => label.Length > 0)];
        bool statesUnit = UnitsIn(own).Any();
        return [.. own, .. first.Except(own).Where(IsOfWholeFile)];

        bool IsOfWholeFile(string title)
        {
            TitleLine line = TitleLine.Of(title);
            return !labels.Contains(line.Label) && line.Value != firstName && !(statesUnit && UnitsIn([title]).Any());
        }
    }

    private static IEnumerable<string> UnitsIn(string[] titles) =>
        titles.Where(title => !title.Any(char.IsAsciiDigit)).Select(SeriesNames.UnitIn).OfType<string>();

    /// <summary>"Sensor cleaned" is a remark, unless the table above has a title that starts so too.</summary>
    private static bool IsLabelledAlike(TitleLine title, TitleLine[] upper, bool takesAny) =>
        takesAny || upper.Any(one => one.Label == title.Label);

    private static string NameFrom(IEnumerable<TitleLine> titles) =>
        string.Join('_', titles.Select(title => title.Value));

    /// <summary>
    /// Compares them from the table upwards, since the first table is also under the file's own titles.
    /// </summary>
    private static TableNames? ByBareTitles(TitleLine[] upper, TitleLine[] lower)
    {
        foreach ((TitleLine above, TitleLine below) in Enumerable.Reverse(upper).Zip(Enumerable.Reverse(lower)))
        {
            if (!upper.Contains(below) && IsName(above) && IsName(below) && above.Label == below.Label)
            {
                return new TableNames(above.Value, below.Value);
            }
        }

        return null;
    }

    /// <summary>A label with a number, such as <c>Battery: 98</c>, changes from one download to the next.</summary>
    private static bool IsName(TitleLine title) =>
        title.Value.Length > 0 && !title.MarksPart && (title.Label.Length == 0 || char.IsLetter(title.Value[0]));
}
