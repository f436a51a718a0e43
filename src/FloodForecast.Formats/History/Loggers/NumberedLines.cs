using FloodForecast.Forecasting;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>Goes through a file whose lines each have a meaning, and puts the line's number to a fault.</summary>
internal static class NumberedLines
{
    /// <param name="take">
    /// Is given each line that is not blank, and its number. It throws a <see cref="FormatException"/> at a fault.
    /// </param>
    /// <exception cref="InputException">A line cannot be read.</exception>
    public static void Read(HistorySource file, string format, Action<string, int> take)
    {
        int number = 0;
        try
        {
            foreach (string line in file.Lines())
            {
                number++;
                if (!string.IsNullOrWhiteSpace(line))
                {
                    take(line.TrimEnd(), number);
                }
            }
        }
        catch (Exception failure) when (failure is FormatException or OverflowException or ArgumentOutOfRangeException)
        {
            string cause =
                failure is FormatException ? failure.Message.OneLine().TrimEnd('.') : "a time is out of range";
            throw file.FaultAt(number, $"this {format} cannot be read: {cause}");
        }
    }
}
