using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>What Twilio's messages and calls share. Each is only queued at first, and is asked after.</summary>
internal abstract partial class TwilioKind : PagingKind
{
    protected const string NumberAdvice = "give a telephone number with its country's code, such as +15555550100";

    protected static readonly ExtraKey Account = new("account")
    {
        RequiredExample = "${TWILIO_ACCOUNT}",
        ExpandsVariables = true,
        MistakeIn = text =>
            ExtraKey.IsUnfilled(text) || AccountId().IsMatch(text) ? null : "an account's SID starts with AC",
    };

    protected static readonly ExtraKey To = Recipient.Key("[\"Ana <+15555550100>\"]", IsNumber, NumberAdvice);

    /// <summary><c>Messages</c> or <c>Calls</c>.</summary>
    protected abstract string Resource { get; }

    public override IReadOnlyList<Recipient> RecipientsOf(ChannelSettings channel) =>
        Recipient.ListOf(channel.ValuesOf(To.Name), number => number);

    public override Post Enquire(ChannelSettings channel, string ticket) =>
        LoggedIn(channel, Post.Query(AddressIn(channel, $"{Resource}/{Uri.EscapeDataString(ticket)}.json")));

    public override Outcome? Read(Answer answer, Notice notice)
    {
        if (answer.IsSuccess)
        {
            return answer.At("sid") is { } ticket ? EndIn(answer) ?? new Outcome.Pending(ticket) : null;
        }

        bool isRefusal = answer.Status == 400 && answer.At("code") is not null;
        return isRefusal ? new Outcome.Refused($"Twilio refused it{Explain(answer.At("code"))}") : null;
    }

    protected static bool IsNumber(string text) => Number().IsMatch(text);

    protected static string SenderOf(ChannelSettings channel) => channel.ValueOf("from") ?? "";

    /// <summary>Empty if there is no code.</summary>
    protected static string Explain(string? code)
    {
        if (!int.TryParse(code, out int number))
        {
            return "";
        }

        string meaning = number switch
        {
            21211 or 21614 or 30005 or 30006 => ": the number is wrong, or cannot take this",
            21210 or 21212 or 21606 => ": 'from' is not a number that the account may use",
            21215 or 21408 => ": the number's country is not enabled in the account",
            21219 or 21608 => ": a trial account reaches only verified numbers",
            21610 => ": the person has replied STOP, and must reply START",
            30003 => ": the phone is off or out of reach",
            30007 => ": the carrier has filtered it",
            30034 => ": the sender is not registered for the United States",
            _ => "",
        };
        return $", with error {number}{meaning}";
    }

    /// <summary>How a message or a call has ended. Null while it has not.</summary>
    protected abstract Outcome? EndIn(Answer answer);

    protected Post Create(ChannelSettings channel, Dictionary<string, string> fields) =>
        LoggedIn(channel, Post.OfForm(AddressIn(channel, $"{Resource}.json"), fields));

    private static Uri AddressIn(ChannelSettings channel, string path) =>
        AddressOf(channel, $"2010-04-01/Accounts/{channel.ValueOf(Account.Name)}/{path}");

    private static Post LoggedIn(ChannelSettings channel, Post post)
    {
        byte[] login = Encoding.UTF8.GetBytes($"{channel.ValueOf(Account.Name)}:{TokenOf(channel)}");
        post.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(login));
        return post;
    }

    /// <summary>E.164.</summary>
    [GeneratedRegex(@"^\+[1-9][0-9]{6,14}\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"^AC[0-9A-Za-z]+\z")]
    private static partial Regex AccountId();
}
