using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>One gauge's sensor, logger and link, which turn the true river into messages.</summary>
internal sealed class Station(World world, Site site)
{
    /// <summary>What a sensor reads as it lies on the bank, m.</summary>
    private const double DryStage = 0.3;

    private const double NoiseMetres = 0.004;
    private const int MillimetreDigits = 3;

    private readonly TrueRiver _river = new(world.Waves);
    private readonly Logger _logger = world.LoggerAt(site);
    private readonly Incident[] _incidents = Array.FindAll(world.Incidents, one => one.Site == site);

    /// <summary>A true reading with its noise, m.</summary>
    public static double Measure(double stage, double hours) =>
        Math.Round(stage + (NoiseMetres * Scatter(hours)), MillimetreDigits);

    /// <summary>In the order of their arrival.</summary>
    public Queue<Message> Messages() => new(FromLogger().Concat(FromStaff()).OrderBy(message => message.Arrives));

    /// <summary>
    /// From -1 to 1. It depends only on the time, so that shrinking a world leaves the rest as it was.
    /// </summary>
    private static double Scatter(double hours) => Math.Sin(1000 * hours * hours);

    private IEnumerable<Message> FromLogger()
    {
        (double Hours, double Stage) sent = (double.NegativeInfinity, 0);
        for (double hours = 0; hours <= World.Hours; hours += _logger.IntervalHours)
        {
            double stage = Sensed(hours);
            bool isNews = Math.Abs(stage - sent.Stage) > Logger.DeadbandMetres;
            bool isSent = _logger.Habit != Habit.OnChange || isNews || hours - sent.Hours >= Logger.HeartbeatHours;
            sent = isSent ? (hours, stage) : sent;
            if (!isSent || Ongoing(Mishap.Silent, hours) is not null)
            {
                continue;
            }

            var reading = new Reading(World.TimeAt(hours + (Ongoing(Mishap.LoggerClock, hours)?.Size ?? 0)), stage)
            {
                Form = site == Site.Rain ? RainForm.Amount : null,
            };
            yield return new Message(Arrival(hours), reading);
            if (_logger.Habit == Habit.Twice)
            {
                yield return new Message(Arrival(hours + Logger.LateHours), reading);
            }
        }
    }

    /// <summary>The staff is read a minute after the logger's measurement, so as not to replace it.</summary>
    private IEnumerable<Message> FromStaff()
    {
        foreach (Incident visit in _incidents.Where(one => one.Kind == Mishap.StaffReading))
        {
            Instant time = World.TimeAt(visit.At) + Duration.FromMinutes(1);
            double stage = Measure(_river.At(site, visit.At), visit.At);
            yield return new Message(visit.At, new Reading(time, stage) { IsManual = true });
        }
    }

    /// <summary>What the sensor reads, with its faults, in metres or in millimetres of rain.</summary>
    public double Sensed(double hours)
    {
        double stage =
            site == Site.Rain
                ? _river.RainBetween(hours - _logger.IntervalHours, hours)
                : Measure(_river.At(site, hours), hours);
        foreach (Incident fault in _incidents)
        {
            stage = fault.IsOfSensor && fault.IsOnAt(hours) ? Spoilt(stage, fault, hours) : stage;
        }

        return stage;
    }

    private double Spoilt(double stage, Incident fault, double hours) =>
        fault.Kind switch
        {
            Mishap.TornOut => Measure(DryStage, hours),
            Mishap.Pegged => Math.Min(stage, fault.Size),
            Mishap.Frozen => Measure(_river.At(site, fault.At), fault.At),
            Mishap.Shifted => stage + fault.Size,
            Mishap.Spike => hours == fault.At ? stage + fault.Size : stage,
            _ => 0,
        };

    private double Arrival(double hours)
    {
        double sent = _logger.Habit switch
        {
            Habit.Late => hours + Logger.LateHours,
            Habit.Batches => Math.Ceiling(hours / Logger.BatchHours) * Logger.BatchHours,
            Habit.Jumbled => hours + (Logger.LateHours * Math.Abs(Scatter(hours + 1))),
            _ => hours,
        };
        return Ongoing(Mishap.Outage, sent)?.End ?? sent;
    }

    private Incident? Ongoing(Mishap kind, double hours)
    {
        foreach (Incident incident in _incidents)
        {
            if (incident.Kind == kind && incident.IsOnAt(hours))
            {
                return incident;
            }
        }

        return null;
    }
}
