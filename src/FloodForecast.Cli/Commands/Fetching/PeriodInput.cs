using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>The flags that say which part of a station's history is wanted.</summary>
internal sealed class PeriodInput
{
    private readonly Option<Timestamp?> _from = Flags.Time(
        "--from",
        "The start of the record. By default, a station's last two years are fetched."
    );
    private readonly Option<Timestamp?> _until = Flags.Time("--until", "The end of the record. By default, now.");

    public IEnumerable<Symbol> Symbols => [_from, _until];

    /// <param name="zone">Of a time that names none. By default UTC.</param>
    /// <exception cref="InputException">The period is empty.</exception>
    public WantedPeriod Read(ParseResult parsed, DateTimeZone? zone)
    {
        zone ??= DateTimeZone.Utc;
        var period = new WantedPeriod(parsed.GetValue(_from)?.In(zone), parsed.GetValue(_until)?.In(zone));
        return period.From >= period.Until ? throw new InputException("--from must be before --until.") : period;
    }
}
