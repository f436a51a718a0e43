using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Trust;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Web;

/// <summary>Reads the stage that an operator took from a staff gauge, and sets it beside what is stored.</summary>
internal static class StaffReading
{
    /// <summary>How many readings after its time are shown to the check, where it is entered late.</summary>
    private const int LaterReadings = 3;

    /// <exception cref="FormatException">It is no stage that a river can have, or its time is yet to come.</exception>
    public static Reading Parse(OperatorRequest body, Gauge gauge, Instant now)
    {
        double value = gauge.HasDischargeAlone
            ? ParseDischarge(body.Required("discharge", example: "120m3/s"), gauge)
            : ParseStage(body.Required("stage", example: "3.21m"), gauge);
        Passes written = body.OptionalTime("time", gauge.Zone) ?? Passes.Only(now);
        if (ReadingScreen.IsInFuture(written.First, now))
        {
            throw new FormatException($"{written.First.Iso()} is in the future");
        }

        // Of a time that comes twice, the one that has just been is meant.
        Instant time = ReadingScreen.IsInFuture(written.Second, now) ? written.First : written.Second;
        return gauge.HasDischargeAlone ? EquivalentStage.OfReported(time, value) : Reading.Rounded(time, value);
    }

    /// <summary>Null if the reading is plausible.</summary>
    public static StaffQuestion? Question(Database database, SiteSettings settings, Gauge gauge, Reading typed)
    {
        Reach? reach = settings.ReachTo(gauge.Id);
        Forecast? forecast = reach is null ? null : database.LatestForecast(reach.Id)?.Forecast;
        Reading[] trusted = TrustedAround(database, settings, gauge, typed.Time);
        return StaffCheck.Question(gauge, settings.LimitsOf(gauge), typed, trusted, forecast);
    }

    /// <summary>The stage in metres. A bare number is taken only at a gauge that uses metres throughout.</summary>
    private static double ParseStage(string text, Gauge gauge)
    {
        bool usesOnlyMetres = gauge.MetresPerUnit == 1 && gauge.Units == DisplayUnits.Metric;
        if (!usesOnlyMetres && !Quantities.HasUnit(text))
        {
            throw new FormatException($"Give the unit, as in {text}{gauge.Units.Length}");
        }

        double stage = Quantities.Length(text);
        return ReadingScreen.IsPossibleStage(stage)
            ? stage
            : throw new FormatException($"No river stands at {stage} m");
    }

    /// <summary>In m³/s. A bare number is taken only at a gauge that uses that unit throughout.</summary>
    private static double ParseDischarge(string text, Gauge gauge)
    {
        bool usesOnlySi = gauge.Sensor.DischargePerUnit == 1 && gauge.Units.FlowEach == 1;
        if (!usesOnlySi && !Quantities.HasUnit(text))
        {
            throw new FormatException($"Give the unit, as in {text}{gauge.Units.Symbol}");
        }

        double discharge = Quantities.Discharge(text);
        return EquivalentStage.IsPossible(discharge)
            ? discharge
            : throw new FormatException($"No river carries {discharge} m³/s");
    }

    /// <summary>For a time when the sensor was doubted, they are the last from before the doubt.</summary>
    private static Reading[] TrustedAround(Database database, SiteSettings settings, Gauge gauge, Instant time)
    {
        List<DoubtedSpell> spells = database.DoubtedSpells(settings, gauge.Id, time);
        Instant doubtedSince = spells.DoubtOf(new Reading(time, 0))?.Since ?? time;
        Reading[] before = database.RecentReadings(gauge.Id, doubtedSince);
        Reading[] during = database.ReadingsFor(ReadingQueries.AnyReach, gauge.Id, doubtedSince, time);
        Reading[] after = database.ReadingsFor(
            ReadingQueries.AnyReach,
            gauge.Id,
            time,
            Instant.MaxValue,
            LaterReadings
        );

        Reading[] passed = QualityFilter.Passed([.. before, .. during, .. after], settings.LimitsOf(gauge));
        return Array.FindAll(passed, reading => spells.DoubtOf(reading) is null);
    }
}
