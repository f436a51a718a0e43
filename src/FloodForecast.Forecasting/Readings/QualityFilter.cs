using System.Runtime.InteropServices;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// The QARTOD tests of range, spike, rate of change and flat line, with no look-ahead. A reading that jumps is held
/// back until later ones confirm it. So a spike never reaches a forecast or an alert, and a flash flood reaches them
/// one reading late.
/// </summary>
internal sealed class QualityFilter(GaugeLimits limits)
{
    public const double DefaultJumpMetres = 0.5;

    private const double DefaultStuckHours = 72;

    /// <summary>Loggers write zero for a failed measurement, so only a gentle approach to it is believed.</summary>
    private const double JumpToZeroMetres = 0.1;

    /// <summary>A jump out of a flat run of this length is taken for a sensor that has come free.</summary>
    private const double CameFreeHours = 2;

    private readonly FlatRun _flatRun = new();
    private readonly HeldReadings _held = new();
    private readonly LastAccepted _last = new();
    private readonly List<FlaggedReading> _settled = [];
    private long _lastFlag;

    /// <summary>The multiple of the limits on jumps and rate that now applies. It is no part of the state.</summary>
    public double Latitude { get; set; } = 1;

    /// <summary>The last reading, if it jumped and awaits the next.</summary>
    public Reading? Held => _held.Newest;

    /// <summary>How many readings in a row await confirmation.</summary>
    public int HeldCount => _held.Count;

    /// <inheritdoc cref="FlatRun.MissedRise"/>
    public double MissedRise => _flatRun.MissedRise;

    /// <summary>The flag of the last reading offered.</summary>
    public ReadingFlag LastFlag => (ReadingFlag)_lastFlag;

    /// <summary>A first reading has nothing to be compared with, so nothing is sure until a second agrees.</summary>
    public bool IsSure => _last.Count > 1;

    /// <summary>The last offer showed that the very first reading, which was let through, was the wild one.</summary>
    public bool DisownsFirst { get; private set; }

    /// <summary>The last offer confirmed a jump out of a flat run, as when a sensor comes free.</summary>
    public bool CameFree { get; private set; }

    /// <summary>
    /// Each reading with its flag, as far as can be told by the last of them. A rain gauge's have the tests of a
    /// <see cref="RainFilter"/> instead.
    /// </summary>
    /// <param name="readings">In order of time.</param>
    public static FlaggedReading[] Screen(ReadOnlySpan<Reading> readings, GaugeLimits limits)
    {
        if (readings is [.., { Form: not null }])
        {
            return ScreenRain(readings);
        }

        var filter = new QualityFilter(limits);
        var flagged = new FlaggedReading[readings.Length];
        for (int i = 0; i < readings.Length; i++)
        {
            flagged[i] = new FlaggedReading(readings[i], ReadingFlag.Unconfirmed);
            filter.Latitude = filter.IsBorneOutRise(readings[i]) ? double.PositiveInfinity : 1;
            foreach (FlaggedReading verdict in filter.Offer(readings[i]))
            {
                int index = LastIndexOf(readings[..(i + 1)], verdict.Reading.Time);
                flagged[index] = flagged[index] with { Flag = verdict.Flag };
            }

            if (filter.DisownsFirst)
            {
                int first = Array.FindIndex(flagged, one => one.Flag.IsUsable());
                flagged[first] = flagged[first] with { Flag = ReadingFlag.Spike };
            }
        }

        return flagged;
    }

    /// <summary>The readings that <see cref="Screen"/> finds usable.</summary>
    public static Reading[] Passed(ReadOnlySpan<Reading> readings, GaugeLimits limits) =>
        [.. Screen(readings, limits).Where(flagged => flagged.Flag.IsUsable()).Select(flagged => flagged.Reading)];

    /// <summary>Judges the next reading, and with it any that were held.</summary>
    /// <param name="stage">Later than any before.</param>
    /// <param name="zero">Added to the stage, so that a moved datum is no jump, m.</param>
    /// <returns>
    /// The readings that are now settled, with the zero added. The usable ones are in order of time. The span is valid
    /// until the next offer.
    /// </returns>
    public ReadOnlySpan<FlaggedReading> Offer(Reading stage, double zero = 0)
    {
        _settled.Clear();
        DisownsFirst = false;
        CameFree = false;

        Reading height = stage with { Value = stage.Value + zero };
        ReadingFlag flag = Judge(height, stage.Value);
        if (flag != ReadingFlag.Unconfirmed)
        {
            _settled.Add(new FlaggedReading(height, flag));
        }

        _lastFlag = (long)flag;
        return CollectionsMarshal.AsSpan(_settled);
    }

    public void Transfer(StateCodec codec)
    {
        _flatRun.Transfer(codec);
        _held.Transfer(codec);
        _last.Transfer(codec);
        codec.Transfer(ref _lastFlag);
    }

    private static FlaggedReading[] ScreenRain(ReadOnlySpan<Reading> readings) =>
        [
            .. readings
                .ToArray()
                .Zip(RainFilter.Screen(readings), (one, verdict) => new FlaggedReading(one, verdict.Flag)),
        ];

    private static int LastIndexOf(ReadOnlySpan<Reading> readings, Instant time)
    {
        int index = readings.Length - 1;
        while (readings[index].Time != time)
        {
            index--;
        }

        return index;
    }

    /// <summary>A fall must still be confirmed, since a storm is also when sensors are torn out.</summary>
    private bool IsBorneOutRise(Reading reading) => reading.IsBorneOut && _last.IsBelow(reading);

    private ReadingFlag Judge(Reading height, double stage)
    {
        if (height.IsManual)
        {
            RejectHeld();
            _last.AcceptManual(height);
            return ReadingFlag.Manual;
        }

        if (stage < limits.Lowest || stage > limits.Highest)
        {
            return ReadingFlag.Range;
        }

        bool continuesFlatRun = _flatRun.IsContinuedBy(height);
        bool hasNoFlow = stage == 0 && limits.Discharge is not null;
        bool dropsToZero =
            stage == 0 && !hasNoFlow && IsSure && !continuesFlatRun && _last.JumpsTo(height, JumpToZeroMetres);
        if (dropsToZero)
        {
            return ReadingFlag.Spike;
        }

        if (continuesFlatRun)
        {
            _flatRun.Add(height);
            if (!hasNoFlow && IsStuck())
            {
                // A dry river reads the same for weeks. That is no silence, after which any jump would be believed.
                _last.StandStill(height);
                RejectHeld();
                return ReadingFlag.Stuck;
            }
        }

        return JudgeJump(height);
    }

    private bool IsStuck()
    {
        double stuckHours = limits.StuckHours ?? limits.Discharge?.DefaultStuckHours ?? DefaultStuckHours;
        return _flatRun.Hours > stuckHours || _flatRun.Movement > limits.StuckMovement;
    }

    private bool IsJump(Reading height) =>
        limits.Discharge?.Jump is { } discharge
            ? _last.JumpsInDischargeTo(height, Latitude * discharge)
            : _last.JumpsTo(height, Latitude * (limits.Jump ?? DefaultJumpMetres));

    private bool IsTooFast(Reading height) =>
        limits.Discharge?.Rate is { } discharge
            ? _last.DischargeRateTo(height) > Latitude * discharge
            : _last.RateTo(height) > Latitude * limits.Rate;

    private ReadingFlag JudgeJump(Reading height)
    {
        if (!AgreesWithHeld(height))
        {
            RejectHeld();
        }
        else if (HeldNeedsSecondConfirmation())
        {
            return Hold(height);
        }
        else
        {
            AcceptHeld();
        }

        if (_last.Count > 0 && IsJump(height))
        {
            return Hold(height);
        }

        Accept(height);
        return ReadingFlag.Ok;
    }

    /// <summary>Whether a reading is nearer to the one that is held than to the last that was accepted.</summary>
    private bool AgreesWithHeld(Reading height) =>
        Held is { } held && Math.Abs(height.Value - held.Value) < _last.DistanceTo(height);

    private bool HeldNeedsSecondConfirmation() => _held.Count == 1 && IsSure && IsTooFast(_held[0]);

    private ReadingFlag Hold(Reading height)
    {
        _held.Add(height);
        return ReadingFlag.Unconfirmed;
    }

    private void Accept(Reading height)
    {
        _flatRun.Add(height);
        _last.Accept(height);
    }

    private void AcceptHeld()
    {
        DisownsFirst = _last.Count == 1;
        CameFree = _flatRun.Hours >= CameFreeHours;
        for (int i = 0; i < _held.Count; i++)
        {
            Accept(_held[i]);
        }

        SettleHeld(ReadingFlag.Ok);
    }

    /// <summary>Two readings are held only when the first broke the limit on the rate.</summary>
    private void RejectHeld() => SettleHeld(_held.Count > 1 ? ReadingFlag.Rate : ReadingFlag.Spike);

    private void SettleHeld(ReadingFlag flag)
    {
        for (int i = 0; i < _held.Count; i++)
        {
            _settled.Add(new FlaggedReading(_held[i], flag));
        }

        _held.Clear();
    }
}
