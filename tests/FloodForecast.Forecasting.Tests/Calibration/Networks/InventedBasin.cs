using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using MathNet.Numerics.Distributions;

namespace FloodForecast.Forecasting.Tests.Calibration.Networks;

/// <summary>
/// One or two rivers drawn at random, with their weather, and what their gauges would record. Every catchment shares
/// the widespread storms, and each gauge has water of its own that no gauge above it saw.
/// </summary>
internal sealed class InventedBasin
{
    private const int StepsInHour = 4;

    private static readonly Instant Start = Instant.FromUtc(2021, 1, 1, 0, 0);

    private readonly Random _random;
    private readonly int _steps;
    private readonly int _stepsInReading;
    private readonly double _slowness;

    /// <summary>From 0 to 1: how much of the trouble of real gauges it has, such as weirs, dams and weed.</summary>
    private readonly double _untidiness;
    private readonly int[] _outlets;
    private readonly (double X, double Y)[] _places;

    /// <param name="gauges">From 3 to 12 if it is null.</param>
    /// <param name="days">From 45 to 500 if it is null.</param>
    public InventedBasin(int seed, int? gauges = null, int? days = null, int? minutes = null)
    {
        _random = new Random(seed);
        int count = gauges ?? (int)LogBetween(3, 13);
        _steps = (days ?? (int)LogBetween(45, 500)) * 24 * StepsInHour;
        _stepsInReading = minutes / 15 ?? _random.GetItems([1, 2, 4, 4, 4], 1)[0];
        _slowness = LogBetween(0.4, 3);
        _untidiness = Chance(0.5) ? 0 : Between(0, 1);
        _outlets = new int[count];
        _places = new (double, double)[count];
        DrawRivers();

        double[][] rain = Weather();
        double[][] flows = Flows(rain);
        double dischargeShare = Chance(0.5) ? 0 : Between(0, 1);
        double rainShare = Chance(0.45) ? 0 : Between(0.2, 1);
        GaugeRecord[] rivers = [.. flows.Select((flow, gauge) => Measure(gauge, flow, dischargeShare))];
        _random.Shuffle(rivers);
        Rivers = rivers;
        Rain = [.. Enumerable.Range(0, count).Where(_ => Chance(rainShare)).Select(at => MeasureRain(at, rain[at]))];
    }

    public IReadOnlyList<GaugeRecord> Rivers { get; }

    public IReadOnlyList<RainRecord> Rain { get; }

    /// <summary>The gauge that each flows into, by id. A river's last gauge is not among the keys.</summary>
    public Dictionary<string, string> Outlets =>
        _outlets.Index().Where(link => link.Item >= 0).ToDictionary(link => $"g{link.Index}", link => $"g{link.Item}");

    private static double[] Reservoir(double[] inflows, double hours)
    {
        double share = 1 - Math.Exp(-1 / (hours * StepsInHour));
        double outflow = inflows.Average();
        return Array.ConvertAll(inflows, inflow => outflow += share * (inflow - outflow));
    }

    private static Instant TimeOf(int step) => Start + Duration.FromMinutes(step * (60 / StepsInHour));

    private double Between(double least, double most) => double.Lerp(least, most, _random.NextDouble());

    private double LogBetween(double least, double most) => Math.Exp(Between(Math.Log(least), Math.Log(most)));

    private double Gaussian() => Normal.Sample(_random, 0, 1);

    private bool Chance(double probability) => _random.NextDouble() < probability;

    /// <summary>Noise that keeps its value for some hours, with a standard deviation.</summary>
    private double[] Wander(double hours, double deviation)
    {
        double size = deviation * Math.Sqrt(2 * hours * StepsInHour);
        return Reservoir([.. Enumerable.Range(0, _steps).Select(_ => size * Between(-1.7, 1.7))], hours);
    }

    /// <summary>A gauge flows into one with a lower number, so the highest numbers are the headwaters.</summary>
    private void DrawRivers()
    {
        int mouths = _outlets.Length >= 4 && Chance(0.35) ? 2 : 1;
        double chainShare = Between(0, 0.7);
        for (int gauge = 0; gauge < _outlets.Length; gauge++)
        {
            if (gauge < mouths)
            {
                _outlets[gauge] = -1;
                _places[gauge] = (gauge * Between(1, 4), 0);
                continue;
            }

            int[] open = [.. Enumerable.Range(0, gauge).Where(below => _outlets[..gauge].Count(below.Equals) < 3)];
            int outlet = Chance(chainShare) ? open[^1] : open[_random.Next(open.Length)];
            double bearing = Between(0, Math.PI);
            _outlets[gauge] = outlet;
            _places[gauge] = (_places[outlet].X + Math.Cos(bearing), _places[outlet].Y + Math.Sin(bearing));
        }
    }

    /// <summary>The rain of each step on each gauge's own catchment, mm.</summary>
    private double[][] Weather()
    {
        double[][] rain = [.. _places.Select(_ => new double[_steps])];
        double localShare = Between(0.05, 0.7);
        double patchiness = Between(0.05, 0.7);
        double hoursToCross = Chance(0.4) ? 0 : Between(0, 2);
        double flicker = Chance(0.4) ? 0 : Between(0, 0.7);
        double localRadius = LogBetween(0.3, 1.5);
        int storms = (int)(_steps / (24 * StepsInHour) / Between(3, 8) / (1 - localShare));
        for (int storm = 0; storm < storms; storm++)
        {
            double radius = Chance(localShare) ? localRadius : LogBetween(4, 40);
            (double x, double y) = _places[_random.Next(_places.Length)];
            double heading = Between(0, 2 * Math.PI);
            int start = _random.Next(_steps);
            double[] hours = [.. Enumerable.Range(0, (int)LogBetween(2, 24)).Select(_ => Math.Exp(0.7 * Gaussian()))];
            double depth = 14 * Math.Exp(0.7 * Gaussian()) / hours.Sum() / StepsInHour;
            foreach ((int gauge, (double X, double Y) place) in _places.Index())
            {
                double distance = double.Hypot(place.X - x, place.Y - y) / radius;
                double here = depth * Math.Exp((patchiness * Gaussian()) - (distance * distance));
                double along = (place.X * Math.Cos(heading)) + (place.Y * Math.Sin(heading));
                int arrival = start + (int)(along * hoursToCross * StepsInHour);
                Fall(rain[gauge], arrival, [.. hours.Select(hour => here * hour * Math.Exp(flicker * Gaussian()))]);
            }
        }

        return rain;
    }

    private void Fall(double[] rain, int start, double[] amountsByHour)
    {
        int end = Math.Min(_steps, start + (amountsByHour.Length * StepsInHour));
        for (int step = Math.Max(0, start); step < end; step++)
        {
            rain[step] += amountsByHour[(step - start) / StepsInHour];
        }
    }

    private double[][] Flows(double[][] rain)
    {
        double ungaugedShare = LogBetween(0.1, 1);
        double soilDepth = Chance(0.3) ? 0 : Between(20, 100);
        double speedUp = Chance(0.5) ? 0 : Between(0, 0.3);
        var flows = new double[_outlets.Length][];
        for (int gauge = flows.Length - 1; gauge >= 0; gauge--)
        {
            double area = LogBetween(60, 300) * (_outlets.Contains(gauge) ? ungaugedShare : 1);
            flows[gauge] = Runoff(rain[gauge], area, soilDepth * Between(0.7, 1.3));
            if (Chance(_untidiness / 3))
            {
                double[] releases = Wander(LogBetween(2, 12), 0.3 * flows[gauge].Average());
                flows[gauge] = [.. flows[gauge].Zip(releases, (own, release) => own + Math.Abs(release))];
            }

            foreach (int above in Enumerable.Range(0, flows.Length).Where(above => _outlets[above] == gauge))
            {
                flows[gauge] = [.. flows[gauge].Zip(Routed(flows[above], speedUp), (own, routed) => own + routed)];
            }
        }

        return flows;
    }

    /// <param name="area">In km².</param>
    /// <param name="soilDepth">What the soil can hold, mm.</param>
    private double[] Runoff(double[] rain, double area, double soilDepth)
    {
        double soil = soilDepth / 2;
        var runoff = new double[_steps];
        for (int step = 0; step < _steps; step++)
        {
            double share = soilDepth == 0 ? 0.5 : Math.Min(1, 0.05 + Math.Pow(soil / soilDepth, 2));
            soil = (soil + ((1 - share) * rain[step])) * (1 - (1.0 / (15 * 24 * StepsInHour)));
            runoff[step] = share * rain[step] * StepsInHour * area / 3.6;
        }

        double hours = LogBetween(1.5, 8) * _slowness;
        double[] quick = Reservoir(Reservoir(runoff, hours * Between(0.1, 1)), hours);
        double[] slow = Reservoir(runoff, Between(100, 600));
        double slowShare = Between(0.2, 0.6);
        return [.. quick.Zip(slow, (fast, steady) => double.Lerp(fast, steady, slowShare) + (0.002 * area))];
    }

    /// <param name="speedUp">The power of the flow by which a wave's speed grows.</param>
    private double[] Routed(double[] inflows, double speedUp)
    {
        double hours = LogBetween(2, 11) * _slowness;
        double storedShare = Between(0.1, 0.9);
        double[] smooth = Reservoir(Reservoir(inflows, hours * storedShare / 2), hours * storedShare / 2);
        double[] recent = Reservoir(smooth, hours);
        double usual = 2 * smooth.Average();
        var outflows = new double[_steps];
        for (int step = 0; step < _steps; step++)
        {
            double lag = hours * (1 - storedShare) * StepsInHour * Math.Pow(usual / recent[step], speedUp);
            double from = Math.Clamp(step - lag, 0, _steps - 2);
            outflows[step] = double.Lerp(smooth[(int)from], smooth[(int)from + 1], from % 1);
        }

        return outflows;
    }

    private GaugeRecord Measure(int gauge, double[] flows, double dischargeShare)
    {
        double exponent = Between(0.35, 0.7);
        double scale = Between(0.4, 1.2) / Math.Pow(flows.Average(), exponent);
        double zero = Chance(0.2) ? Between(20, 400) : Between(-1, 2);
        double noise = LogBetween(0.001, 0.012);
        int decimals = _random.Next(2, 4);
        double[] surges = Wander(LogBetween(0.5, 6), _untidiness * LogBetween(0.005, 0.08));
        double[] weed = Wander(1000, _untidiness * Between(0, 0.15));
        double bankTop = Chance(_untidiness) ? scale * Math.Pow(flows.Max(), exponent) * Between(0.4, 0.9) : 1000;
        Reading DepthAt(int step)
        {
            double depth = scale * Math.Pow(flows[step], exponent);
            double overBank = Math.Max(0, depth - bankTop);
            double error = (noise * Gaussian()) + surges[step] + weed[step] + (Chance(2e-4) ? 3 : 0);
            return new Reading(TimeOf(step), Math.Abs(depth - (overBank / 2) + error));
        }

        Reading[] depths = [.. ReportedSteps(Chance(0.15) ? StepsInHour : _stepsInReading).Select(DepthAt)];
        Reading[] stages = [.. depths.Select(depth => depth with { Value = Math.Round(depth.Value + zero, decimals) })];
        string id = $"g{gauge}";
        if (!Chance(dischargeShare))
        {
            return new GaugeRecord(new Gauge(id), stages);
        }

        double bias = Between(0.92, 1.08);
        Reading Rated(Reading depth) => depth with { Value = bias * Math.Pow(depth.Value / scale, 1 / exponent) };
        Reading[] discharges = [.. depths.Select(Rated)];
        Reading Equivalent(Reading discharge) => discharge with { Value = EquivalentStage.Of(discharge.Value) };
        return Chance(0.5)
            ? new GaugeRecord(new Gauge(id), stages, discharges)
            : new GaugeRecord(Gauge.OfDischarge(id), [.. discharges.Select(Equivalent)]);
    }

    private RainRecord MeasureRain(int gauge, double[] rain)
    {
        double error = Between(0.05, 0.5);
        Reading Caught(int step)
        {
            double fallen = rain[(step - _stepsInReading + 1)..(step + 1)].Sum();
            return new Reading(TimeOf(step), Math.Round(fallen * Math.Exp(error * Gaussian()), 1))
            {
                Form = RainForm.Amount,
            };
        }

        return new RainRecord(Gauge.OfRain($"r{gauge}"), [.. ReportedSteps(_stepsInReading).Select(Caught)]);
    }

    /// <summary>Every gauge has gaps of hours or days, and one in twelve was put up late.</summary>
    private IEnumerable<int> ReportedSteps(int interval)
    {
        int first = Chance(1.0 / 12) ? _random.Next(_steps / 2) / interval : 0;
        for (int step = (first + 1) * interval; step < _steps; step += interval)
        {
            if (Chance(interval / (60.0 * 24 * StepsInHour)))
            {
                step += interval * (int)(LogBetween(2, 200) * StepsInHour / interval);
                continue;
            }

            yield return step;
        }
    }
}
