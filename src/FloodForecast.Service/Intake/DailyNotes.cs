namespace FloodForecast.Service.Intake;

/// <summary>A logger's messages are alike, so a note on them is logged once a day. Any thread may ask.</summary>
internal sealed class DailyNotes
{
    private const int MostRemembered = 2000;

    private readonly Lock _asking = new();
    private readonly HashSet<string> _logged = [];
    private LocalDate _day;

    public bool IsNew(string note, Instant now)
    {
        lock (_asking)
        {
            if (now.InUtc().Date != _day || _logged.Count >= MostRemembered)
            {
                _day = now.InUtc().Date;
                _logged.Clear();
            }

            return _logged.Add(note);
        }
    }
}
