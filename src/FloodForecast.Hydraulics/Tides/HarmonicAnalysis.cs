namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// Fits a <see cref="HarmonicTide"/> to a record by least squares, and says what the record cannot show.
/// </summary>
internal sealed class HarmonicAnalysis
{
    /// <summary>The nodal corrections are worked out again after this many hours.</summary>
    private const double CorrectionHours = 24;

    /// <summary>In less than about a year, the weather passes for the long-period waves.</summary>
    private const double HoursForLongPeriods = 350 * 24;

    private readonly ConstituentChoice _choice;
    private readonly HarmonicEquations _equations;
    private NodalCorrections _corrections;
    private double _correctedAt = double.NegativeInfinity;

    private HarmonicAnalysis(IEnumerable<Constituent> candidates, double hours)
    {
        _choice = new ConstituentChoice(candidates, hours);
        _equations = new HarmonicEquations(_choice.Fitted.Count);
    }

    private int TermCount => 1 + (2 * _choice.Fitted.Count);

    /// <summary>Fits the levels themselves, which gives the mean and, from a year, the long-period waves.</summary>
    /// <param name="record">In order of time, and not empty.</param>
    public static FittedTide OfLevels(IReadOnlyList<TideSample> record)
    {
        double hours = record[^1].Hours - record[0].Hours;
        IEnumerable<Constituent> candidates = StandardConstituents.All.Where(known =>
            !known.IsLongPeriod || hours >= HoursForLongPeriods
        );
        var analysis = new HarmonicAnalysis(candidates, hours);
        var terms = new double[analysis.TermCount];
        foreach (TideSample sample in record)
        {
            analysis.FillTerms(sample.Hours, terms);
            analysis._equations.Add(terms, sample.Level);
        }

        return analysis.Solve(keepsConstant: true);
    }

    /// <summary>
    /// Fits the changes of level, which suits a river. The mean is zero, and there are no long-period waves, since
    /// floods and seasons would pass for them.
    /// </summary>
    /// <param name="changes">In order of time, and not empty.</param>
    public static FittedTide OfChanges(IReadOnlyList<LevelChange> changes)
    {
        IEnumerable<Constituent> candidates = StandardConstituents.All.Where(known => !known.IsLongPeriod);
        var analysis = new HarmonicAnalysis(candidates, changes[^1].To.Hours - changes[0].From.Hours);
        analysis.AddChanges(changes);
        return analysis.Solve(keepsConstant: false);
    }

    private static string[] NamesOf(IEnumerable<Constituent> some) => [.. some.Select(one => one.Name)];

    private void AddChanges(IReadOnlyList<LevelChange> changes)
    {
        var before = new double[TermCount];
        var after = new double[TermCount];
        var difference = new double[TermCount];
        difference[0] = 1;
        for (int i = 0; i < changes.Count; i++)
        {
            (before, after) = (after, before);
            bool followsOn = i > 0 && changes[i].From == changes[i - 1].To;
            if (!followsOn)
            {
                FillTerms(changes[i].From.Hours, before);
            }

            FillTerms(changes[i].To.Hours, after);
            for (int term = 1; term < difference.Length; term++)
            {
                difference[term] = after[term] - before[term];
            }

            _equations.Add(difference, changes[i].Rise);
        }
    }

    private void FillTerms(double hours, Span<double> terms)
    {
        if (hours - _correctedAt > CorrectionHours)
        {
            _corrections = NodalCorrections.At(hours + (CorrectionHours / 2));
            _correctedAt = hours;
        }

        terms[0] = 1;
        _choice.FillTerms(hours, _corrections, terms[1..]);
    }

    private FittedTide Solve(bool keepsConstant)
    {
        List<int> visible = _equations.VisibleWaves();
        double[] solution = _equations.Solve(visible);
        IEnumerable<Harmonic> harmonics = visible.SelectMany(
            (wave, place) => _choice.HarmonicsOf(wave, solution[1 + (2 * place)], solution[2 + (2 * place)])
        );

        return new FittedTide(new HarmonicTide(keepsConstant ? solution[0] : 0, harmonics))
        {
            Inferred = NamesOf(_choice.Inferred),
            Unresolved = NamesOf(_choice.Unresolved),
            Aliased = NamesOf(_choice.Fitted.Where((_, wave) => !visible.Contains(wave))),
        };
    }
}
