namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Gathers a message's samples. The readable part of a batch is kept beside the fault in the rest.</summary>
/// <param name="isWanted">Whether a sender that goes by these names is a gauge's.</param>
internal sealed class SampleCollector(Func<string[], bool> isWanted)
{
    /// <summary>After this many faults the rest is not tried, so that rubbish cannot hold up other messages.</summary>
    private const int MostFaults = 5000;

    private const int MostNotes = 5;

    private readonly List<Sample> _samples = [];
    private readonly List<string> _notes = [];
    private readonly HashSet<string> _strangers = [];
    private int _faults;

    /// <summary>Which item of a batch is being read, as the start of a fault's text.</summary>
    private string _place = "";

    public IReadOnlyList<Sample> All => _samples;

    /// <summary>The first thing that could not be read.</summary>
    public string? Fault { get; private set; }

    /// <summary>What was left unused or taken on trust, each with the setting that settles it.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>The names of the senders that are no gauge's.</summary>
    public IReadOnlyCollection<string> Strangers => _strangers;

    public bool HasGivenUp => _faults >= MostFaults;

    /// <summary>Whether a reading was passed over for its sender, who may have no name in the message.</summary>
    public bool HasOtherSenders { get; private set; }

    public void Add(Sample sample) => _samples.Add(sample);

    /// <summary>Starts the count of faults again, for the next stage of work on the samples that there are.</summary>
    public void AllowMoreFaults() => _faults = 0;

    /// <summary>Ask before reading a value, since another device's need not be a number.</summary>
    public bool Wants(string[] devices)
    {
        if (isWanted(devices))
        {
            return true;
        }

        HasOtherSenders = true;
        _strangers.UnionWith(devices);
        return false;
    }

    /// <param name="note">It should not quote a value, since the daemon logs each different note.</param>
    public void Note(string note)
    {
        if (_notes.Count < MostNotes && !_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    /// <summary>Records a fault, unless there is one already.</summary>
    public void Fail(string cause)
    {
        Fault ??= _place + cause;
        if (++_faults == MostFaults)
        {
            Fault += $". After {MostFaults} faults, the rest was not tried";
        }
    }

    /// <summary>Runs a step of decoding, and records bad input as a fault.</summary>
    public void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (FormatException failure)
        {
            Fail(failure.Message);
        }
        catch (InvalidOperationException)
        {
            // System.Text.Json finds a broken escape only when the string is asked for.
            Fail("it has an escape that is not Unicode");
        }
    }

    /// <summary>Attempts each item of a batch on its own, so that a bad one loses no other.</summary>
    public void AttemptEach<T>(T[] items, Action<T> read)
    {
        string outerPlace = _place;
        foreach ((int index, T item) in items.Index().TakeWhile(_ => !HasGivenUp))
        {
            _place = items.Length > 1 ? $"in item {index + 1} of {items.Length}, " : outerPlace;
            Attempt(() => read(item));
        }

        _place = outerPlace;
    }
}
