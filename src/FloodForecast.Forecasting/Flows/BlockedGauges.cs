using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// Finds the rain gauges of a reach that go on reporting, but catch nothing while it rains. A <see cref="Shower"/>
/// shows that a gauge is sound. Times are milliseconds since 1970.
/// </summary>
internal sealed class BlockedGauges(RainFeed[] feeds)
{
    /// <summary>A gauge is blocked once each of its neighbours has caught this much without it, mm...</summary>
    private const double MissedMillimetres = 30;

    /// <summary>...in at least this many different hours, since one thunderstorm can miss a sound gauge.</summary>
    private const int MissedHours = 6;

    /// <summary>
    /// For each gauge and then each neighbour, what the neighbour caught while the gauge caught nothing.
    /// </summary>
    private readonly Missed[] _missed = new Missed[feeds.Length * feeds.Length];
    private readonly long[] _since = [.. feeds.Select(_ => GaugeFeed.Never)];

    public StatePart Part() => new("rain-blocked", Version: 3, Transfer);

    /// <summary>When a gauge was found to be blocked. Null if it is not.</summary>
    public long? Since(int gauge) => _since[gauge] == GaugeFeed.Never ? null : _since[gauge];

    /// <summary>Compares what the gauges have <see cref="RainFeed.JustCaught"/>.</summary>
    public void Compare(long time)
    {
        for (int gauge = 0; gauge < feeds.Length; gauge++)
        {
            if (feeds[gauge].JustHadShower)
            {
                MissedBy(gauge).Clear();
                _since[gauge] = GaugeFeed.Never;
            }
            else if (Since(gauge) is null && NoteRainElsewhere(gauge, time) && HasMissedTooMuch(gauge, time))
            {
                _since[gauge] = time;
            }
        }
    }

    private Span<Missed> MissedBy(int gauge) => _missed.AsSpan(gauge * feeds.Length, feeds.Length);

    /// <returns>
    /// Whether there was any. A gauge that is silent misses none, since it does not say that it is dry.
    /// </returns>
    private bool NoteRainElsewhere(int gauge, long time)
    {
        bool hasRained = false;
        for (int neighbour = 0; neighbour < feeds.Length; neighbour++)
        {
            if (neighbour != gauge && feeds[neighbour].JustCaught > 0 && !feeds[gauge].IsOverdueAt(time))
            {
                MissedBy(gauge)[neighbour].Add(feeds[neighbour].JustCaught, time);
                hasRained = true;
            }
        }

        return hasRained;
    }

    /// <summary>A sound neighbour that is dry too speaks for the gauge.</summary>
    private bool HasMissedTooMuch(int gauge, long time)
    {
        bool isShown = false;
        for (int neighbour = 0; neighbour < feeds.Length; neighbour++)
        {
            if (neighbour == gauge || Since(neighbour) is not null || feeds[neighbour].IsOverdueAt(time))
            {
                continue;
            }

            if (!MissedBy(gauge)[neighbour].IsTooMuch)
            {
                return false;
            }

            isShown = true;
        }

        return isShown;
    }

    private void Transfer(StateCodec codec)
    {
        foreach (ref Missed missed in _missed.AsSpan())
        {
            missed.Transfer(codec);
        }

        foreach (ref long since in _since.AsSpan())
        {
            codec.Transfer(ref since);
        }
    }

    private struct Missed
    {
        private double _millimetres;
        private long _wetHours;
        private long _lastHour;

        public readonly bool IsTooMuch => _millimetres >= MissedMillimetres && _wetHours >= MissedHours;

        public void Add(double millimetres, long time)
        {
            long hour = time / NodaConstants.MillisecondsPerHour;
            _millimetres += millimetres;
            _wetHours += hour == _lastHour ? 0 : 1;
            _lastHour = hour;
        }

        public void Transfer(StateCodec codec)
        {
            codec.Transfer(ref _millimetres);
            codec.Transfer(ref _wetHours);
            codec.Transfer(ref _lastHour);
        }
    }
}
