using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Names the series of a plain table, and finds their units.</summary>
internal sealed class PlainLabels(TableSource table, ColumnRoles roles)
{
    private readonly TitleUnits _titleUnits = TitleUnits.In(
        table,
        Array.ConvertAll(roles.Values, table.Layout.HeadingOf)
    );

    private bool HasOneValueColumn => roles.Values.Length == 1;

    /// <summary>Labels the series that a row's value in some column belongs to.</summary>
    public SeriesLabel Label(int column, Row row)
    {
        string key = string.Join('_', roles.Keys.Select(one => row[one]).Where(cell => cell.Length > 0));
        string heading = HeadingOf(column);
        string name = NameOf(key, heading);
        string? unit = WrittenUnit(column, row) ?? SeriesNames.UnitIn(key) ?? _titleUnits.Of(heading);
        var label = new SeriesLabel(name, unit, Description: name == heading ? "" : $"{key} {heading}");
        return unit is null && TitleUnitOf(heading) is { } titleUnit ? WithTitleUnit(label, titleUnit) : label;
    }

    /// <summary>A table with no headings lends its own name to its columns.</summary>
    private string HeadingOf(int column)
    {
        if (table.Layout.Headings.Length > 0)
        {
            return table.Layout.HeadingOf(column);
        }

        return HasOneValueColumn ? table.Name : $"{table.Name}_{column + 1}";
    }

    private string NameOf(string key, string heading)
    {
        if (key.Length == 0)
        {
            return heading;
        }

        // A series is known as rain, or as a discharge in no stated unit, only by its name.
        string? unit = SeriesNames.UnitIn(heading);
        bool saysQuantity =
            SeriesNames.IsRain(heading, unit) || (unit is null && SeriesNames.IsDischarge(heading, unit));
        bool isKeyEnough =
            (HasOneValueColumn && !saysQuantity) || heading.Equals("value", StringComparison.OrdinalIgnoreCase);
        return isKeyEnough ? key : $"{key}_{heading}";
    }

    /// <summary>Finds the unit in the column of units, or else in the row of units, or else in the heading.</summary>
    private string? WrittenUnit(int column, Row row)
    {
        string heading = HeadingOf(column);
        bool isFilesName = table.Layout.Headings.Length == 0;
        string? inHeading = isFilesName ? SeriesNames.UnitIn(heading) : HeadingUnits.In(heading);

        // A column of units for the whole row is not for a value that speaks for itself.
        bool speaksForItself = !HasOneValueColumn && (inHeading is not null || SeriesNames.IsOtherQuantity(heading));
        int[] unitColumns = speaksForItself && !roles.UnitColumns.HasOwn(column) ? [] : roles.UnitColumns.Of(column);
        string[] cells = [.. unitColumns.Select(one => row[one]), table.Layout.UnitOf(column)];
        return cells.Select(Units.Plain).FirstOrDefault(unit => unit is not ("" or "-")) ?? inHeading;
    }

    private string? TitleUnitOf(string heading)
    {
        string[] fitting = Array.FindAll(_titleUnits.General, unit => Fits(unit, heading));
        string[] known = Array.FindAll(fitting, Units.IsKnown);
        if (known.Length > 1)
        {
            // It is no known unit, so the series is refused until the user says which it is.
            bool areAlike = known.DistinctBy(unit => (Units.Length.ContainsKey(unit), SizeOf(unit))).Count() == 1;
            return areAlike ? known[0] : string.Join(" or ", known);
        }

        return known.FirstOrDefault() ?? fitting.FirstOrDefault();
    }

    /// <summary>Gives a known unit's size in SI.</summary>
    private static double SizeOf(string unit) =>
        Units.Length.TryGetValue(unit, out double metres) ? metres : Units.Discharge[unit];

    /// <summary>A title's unit must be of the column's quantity. A lone column may be of any.</summary>
    private bool Fits(string unit, string heading)
    {
        if (SeriesNames.IsOtherQuantity(heading))
        {
            return false;
        }

        bool isHeadedAsDischarge = SeriesNames.IsDischarge(heading, unit: null);
        if (Units.Discharge.ContainsKey(unit))
        {
            return isHeadedAsDischarge || HasOneValueColumn || !HasStageOrDischargeHeading();
        }

        return !isHeadedAsDischarge || !Units.IsKnown(unit);
    }

    private bool HasStageOrDischargeHeading() =>
        roles.Values.Select(HeadingOf).Any(one => SeriesNames.IsStage(one) || SeriesNames.IsDischarge(one, unit: null));

    private SeriesLabel WithTitleUnit(SeriesLabel label, string unit)
    {
        if (!Units.IsKnown(unit))
        {
            return label with { Unit = unit };
        }

        HistorySource file = table.File;
        if (file.Options.Unit is { } given)
        {
            if (Units.Discharge.ContainsKey(given) != Units.Discharge.ContainsKey(unit))
            {
                return label with { Unit = unit };
            }

            if (SizeOf(given) != SizeOf(unit))
            {
                file.NoteOnce($"a title gives the unit as {unit}, which --unit overrules.");
            }
        }
        else
        {
            file.Options.Note(
                $"{label.Name.Quoted()} is read in {unit}, as a title of {file.Path} says. Use --unit if it is not."
            );
        }

        return label with
        {
            Unit = unit,
            IsUnitAssumed = true,
        };
    }
}
