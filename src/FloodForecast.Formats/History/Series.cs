using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>One column or station of a history file.</summary>
/// <param name="Values">
/// In order of time, one for each time. They are in SI if the unit is a known one, and otherwise as written.
/// </param>
/// <param name="Fault">Why it cannot be used. A column of remarks is no error until someone asks for it.</param>
internal sealed record Series(string Name, string File, Reading[] Values, string? Fault = null)
{
    /// <summary>The unit as the file has it. Null if it names none.</summary>
    public string? Unit { get; init; } = SeriesNames.UnitIn(Name);

    /// <summary>Whatever else it can be found by, such as its station's name.</summary>
    public string Description { get; init; } = "";

    /// <summary>The zone that its times were written in, in words for the user.</summary>
    public string Zone { get; init; } = "UTC";

    /// <summary>What is needed to read it in another zone. Null if its zone is settled.</summary>
    public OpenTimes? OpenTimes { get; init; }

    /// <summary>The series that it was joined from. Null if it was not.</summary>
    public Series[]? JoinedFrom { get; init; }

    public bool IsDischarge => SeriesNames.IsDischarge(Name, Unit);

    /// <summary>
    /// Whether it is named, or was stored, as rain. Its values are then in millimetres, or in those an hour.
    /// </summary>
    public bool IsRain => SeriesNames.IsRain(Name, Unit) || Values is [{ Form: not null }, ..];

    public Measure Measures
    {
        get
        {
            if (IsRain)
            {
                return Measure.Rain;
            }

            return IsDischarge ? Measure.Discharge : Measure.Stage;
        }
    }

    /// <summary>Where it was measured: <c>town</c> for both <c>town_stage_m</c> and <c>town_flow_cfs</c>.</summary>
    public string Place => SeriesNames.PlaceIn(Name);

    /// <summary>The unit that <see cref="Values"/> are in.</summary>
    public string? HeldUnit
    {
        get
        {
            if (Unit is not null && IsRain)
            {
                return Units.Rain.ContainsKey(Unit) ? "mm" : "mm/h";
            }

            if (Unit is null || !Units.IsKnown(Unit))
            {
                return Unit;
            }

            return IsDischarge ? "m3/s" : "m";
        }
    }

    /// <summary>Gives its values in metres, without those at which no river stands.</summary>
    /// <param name="metresPerUnit">The unit to assume if the file names none.</param>
    /// <exception cref="InputException">It is unreadable, or holds something else.</exception>
    public Reading[] AsStage(double metresPerUnit = 1)
    {
        RequireQuantity("stage", Units.Length);
        if (IsRain && Unit is not null)
        {
            throw new InputException($"{File}: {Name.Quoted()} is rain, so it cannot be a stage.");
        }

        bool isInMetres = Unit is not null || metresPerUnit == 1;
        Reading[] stages = isInMetres
            ? Values
            : Array.ConvertAll(Values, reading => Reading.Rounded(reading.Time, reading.Value * metresPerUnit));

        // A long record is copied only if something must go.
        return Array.TrueForAll(stages, IsPossibleStage) ? stages : Array.FindAll(stages, IsPossibleStage);
    }

    /// <summary>Gives its values in m³/s.</summary>
    /// <exception cref="InputException">It is unreadable, or holds something else.</exception>
    public Reading[] AsDischarge()
    {
        RequireQuantity("discharge", Units.Discharge);
        return Values;
    }

    /// <summary>Gives its values as a rain gauge's readings, each of which says its <see cref="RainForm"/>.</summary>
    /// <param name="sensor">How to read a series whose name and unit do not say.</param>
    /// <exception cref="InputException">It is unreadable, or holds something else.</exception>
    public Reading[] AsRain(Sensor sensor)
    {
        bool isRate = Unit is not null && Units.RainRate.ContainsKey(Unit);
        RequireQuantity("record of rain", isRate ? Units.RainRate : Units.Rain);
        RainForm form = isRate ? RainForm.Intensity : RainFormByName() ?? sensor.RainForm;
        double size = MillimetresPerValue() ?? sensor.MillimetresPerUnit * sensor.Scale;
        return Array.ConvertAll(Values, reading =>
            Reading.Rounded(reading.Time, reading.Value * size) with
            {
                Form = reading.Form ?? form,
            }
        );
    }

    /// <summary>A rain gauge's sensor that reports in this series' unit and form.</summary>
    public Sensor RainSensor()
    {
        string unit = Unit ?? "";
        return Units.RainRate.TryGetValue(unit, out double rate)
            ? Sensor.PlainRain with
            {
                RainForm = RainForm.Intensity,
                MillimetresPerUnit = rate,
            }
            : Sensor.PlainRain with
            {
                RainForm = RainFormByName() ?? RainForm.Amount,
                MillimetresPerUnit = Units.Rain.GetValueOrDefault(unit, 1),
            };
    }

    private RainForm? RainFormByName()
    {
        if (SeriesNames.IsRunningTotal(Name))
        {
            return RainForm.Total;
        }

        return IsRain && Unit is not null ? RainForm.Amount : null;
    }

    /// <summary>A series that is not named as rain was read as any other length, into metres.</summary>
    private double? MillimetresPerValue()
    {
        if (Unit is null)
        {
            return null;
        }

        if (IsRain)
        {
            return 1;
        }

        if (Units.Length.ContainsKey(Unit))
        {
            return Units.MillimetresPerMetre;
        }

        return Units.RainRate.GetValueOrDefault(Unit, 1);
    }

    private static bool IsPossibleStage(Reading reading) => ReadingScreen.IsPossibleStage(reading.Value);

    private void RequireQuantity(string quantity, IReadOnlyDictionary<string, double> itsUnits)
    {
        if (Fault is not null)
        {
            throw new InputException(Fault);
        }

        if (Unit is not null && HeadingUnits.HasFactor(Unit))
        {
            throw new InputException(
                $"{File}: {Name.Quoted()} is in {Unit.Quoted()}, and such a factor can be meant either way. "
                    + "Give the unit that its numbers are in with --unit."
            );
        }

        if (Unit is not null && !itsUnits.ContainsKey(Unit))
        {
            string cause = Units.IsUnheardOf(Unit)
                ? "which is not a known unit. If it is another name for one, give that with --unit"
                : $"so it cannot be a {quantity}";
            throw new InputException($"{File}: {Name.Quoted()} is in {Unit.Quoted()}, {cause}.");
        }
    }
}
