namespace FloodForecast.Service.Intake.Polling;

/// <summary>Older readings that are still to be fetched, though newer ones may be stored.</summary>
/// <param name="From">The first time to ask for.</param>
/// <param name="LastBefore">The time of the last stored reading before the gap. Null if there was none.</param>
internal sealed record PostponedSpan(Instant From, Instant? LastBefore);
