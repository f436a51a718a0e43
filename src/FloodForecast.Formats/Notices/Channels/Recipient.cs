using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>One entry of a channel's <c>to</c>, written as <c>ADDRESS</c> or <c>Name &lt;ADDRESS&gt;</c>.</summary>
/// <param name="Name">What receipts, faults and acknowledgements call them. It is no secret.</param>
/// <param name="Address">A telephone number, a chat's id or a user's key.</param>
internal sealed partial record Recipient(string Name, string Address)
{
    /// <summary>The key <c>to</c>, for addresses of one form.</summary>
    /// <param name="advice">What a mistake says. It does not quote the address, which may be a secret.</param>
    public static ExtraKey Key(string example, Func<string, bool> isAddress, string advice) =>
        new("to")
        {
            RequiredExample = example,
            IsList = true,
            ExpandsVariables = true,
            MistakeIn = text => ExtraKey.IsUnfilled(text) || isAddress(Parse(text).Address) ? null : advice,
        };

    /// <summary>An address that is listed twice is there once, and no two share a name.</summary>
    /// <param name="defaultName">Names an address that was given no name.</param>
    public static List<Recipient> ListOf(IEnumerable<string> entries, Func<string, string> defaultName)
    {
        List<Recipient> recipients = [];
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (Recipient listed in entries.Select(Parse).DistinctBy(recipient => recipient.Address))
        {
            string wanted = listed.Name == "" ? defaultName(listed.Address) : listed.Name;
            string name = wanted;
            for (int number = 2; !names.Add(name); number++)
            {
                name = $"{wanted} ({number})";
            }

            recipients.Add(listed with { Name = name });
        }

        return recipients;
    }

    private static Recipient Parse(string text)
    {
        Match named = NameAndAddress().Match(text.Trim());
        string address = named.Success ? named.Groups["address"].Value : text;
        return new Recipient(named.Groups["name"].Value.OneLine().Trim(), Spacing().Replace(address, ""));
    }

    [GeneratedRegex("^(?<name>.*)<(?<address>[^<>]*)>$")]
    private static partial Regex NameAndAddress();

    /// <summary>What people put between a number's digits. A chat's id may start with a minus.</summary>
    [GeneratedRegex(@"\s|(?<=\d)-(?=\d)")]
    private static partial Regex Spacing();
}
