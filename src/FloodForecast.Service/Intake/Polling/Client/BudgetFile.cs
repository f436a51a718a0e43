using System.Text.Json;

namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>
/// Keeps one service's <see cref="RequestBudget"/> through a restart. Losing it does little harm, so a file that cannot
/// be read or written stops no poll.
/// </summary>
internal sealed class BudgetFile(string dataFolder, string service)
{
    private readonly string _path = Path.Combine(dataFolder, $"requests-{Uri.EscapeDataString(service)}.json");

    /// <returns>Null if there is none that can be read.</returns>
    public Contents? Read()
    {
        try
        {
            return JsonSerializer.Deserialize<Contents>(File.ReadAllBytes(_path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    public void Write(Contents contents)
    {
        try
        {
            File.WriteAllBytes(_path, JsonSerializer.SerializeToUtf8Bytes(contents));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The store is on the same disk, and tells of its faults.
        }
    }

    /// <param name="Sent">When each recent request was made, oldest first.</param>
    public sealed record Contents(DateTimeOffset[]? Sent, DateTimeOffset PausedUntil);
}
