using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Gauges;
using FloodForecast.Formats.Configuration.Sections;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Formats.Configuration.Reaches;

/// <summary>Reads a channel's <c>boundary</c>, which is what holds the water at its far end.</summary>
internal sealed class BoundaryReader(GaugeFinder gauges, ConfigurationFolder folder)
{
    private const double FullCircleDegrees = 360;

    public Boundary Read(SettingMap map)
    {
        Setting? gauge = map["gauge"];
        Setting? tide = map["tide"];
        Setting? rating = map["rating"];
        bool fitsTide = tide?.Node.Text == "fitted";
        Setting? givenTide = fitsTide ? null : tide;

        bool isRatingAlone = rating is not null && gauge is null && tide is null;
        bool isLevelAlone = rating is null && (gauge is not null || givenTide is not null);
        if (!isRatingAlone && !isLevelAlone)
        {
            map.Owner.Mistake("give a 'rating', or else a 'gauge', a 'tide' or both. 'tide: fitted' needs a gauge");
        }

        return new Boundary(map["distance"]?.Value(ReachValues.Distance) ?? 0)
        {
            Gauge = gauges.Find(gauge),
            IsTidal = fitsTide,
            Tide = givenTide?.Map(ReadTide),
            Rating = rating?.Map(new RatingReader(SectionReader.Metres, folder).Read),
        };
    }

    /// <summary>Without <c>phases</c>, they are counted from 1970 and have no nodal corrections.</summary>
    private static ITide ReadTide(SettingMap map)
    {
        double mean = SectionReader.Metres(map.Required("mean", "4.5")) ?? 0;
        if (map["phases"] is not { } phases)
        {
            List<Harmonic> waves = ReadWaves(map, Tide.Speeds.Select(known => known.Name));
            return new Tide(mean, waves.Select(wave => new TidalConstituent(wave.Name, wave.Amplitude, wave.Phase)));
        }

        if (phases.Node.Text != "greenwich")
        {
            phases.Mistake("expected 'greenwich', for phases as tide tables give them in UTC");
        }

        return new HarmonicTide(mean, ReadWaves(map, StandardConstituents.All.Select(known => known.Name)));
    }

    private static List<Harmonic> ReadWaves(SettingMap map, IEnumerable<string> names)
    {
        List<Harmonic> waves = [];
        foreach (Setting constituent in names.Select(name => map[name]).OfType<Setting>())
        {
            IReadOnlyList<Setting> numbers = constituent.Items();
            if (numbers.Count != 2)
            {
                constituent.Mistake("expected [amplitude, phase], as 'floodforecast tide' prints them");
                continue;
            }

            double amplitude = SectionReader.Metres(numbers[0]) ?? 0;
            double phase = numbers[1].Number(-FullCircleDegrees, FullCircleDegrees) ?? 0;
            waves.Add(new Harmonic(constituent.Key, amplitude, phase));
        }

        return waves;
    }
}
