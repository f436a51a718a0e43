using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Web.Access;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>
/// The JSON that an operator posted. Whatever is wrong with it throws a <see cref="FormatException"/>, which
/// <see cref="OperatorGate"/> answers with status 400.
/// </summary>
internal sealed class OperatorRequest(JsonElement body)
{
    private const int LongestText = 200;

    /// <summary>The members that the audit log keeps.</summary>
    private static readonly string[] Audited = ["gauge", "for", "stage", "discharge", "time", "from", "to", "reason"];

    /// <summary>Who is making the change.</summary>
    public string Author { get; private set; } = "";

    /// <summary>What was asked for, as in "for: 2h".</summary>
    public IReadOnlyList<string> Particulars { get; private set; } = [];

    /// <summary>Why they are making it. Empty if they did not say.</summary>
    public string Reason => Optional("reason") ?? "";

    public Signature Signature => new(Author, Reason);

    /// <summary>An empty body is read as one with no members.</summary>
    public static async Task<OperatorRequest> ReadAsync(HttpRequest request, HttpSettings http)
    {
        using var reader = new StreamReader(request.Body);
        string text = await reader.ReadToEndAsync(request.HttpContext.RequestAborted);
        JsonElement body = text.Length == 0 ? default : JsonPayload.Items(text).FirstOrDefault();
        var read = new OperatorRequest(body);
        read.Author = Login.Of(request.HttpContext)?.Name ?? read.ClaimedName(http);
        read.Particulars = [.. Audited.Select(read.Particular).OfType<string>()];
        return read;
    }

    /// <summary>A member's text on one line, or null if it was not given.</summary>
    public string? Optional(string name)
    {
        string? value = JsonPayload.Member(body, name)?.OneLine();
        if (value?.Length > LongestText)
        {
            throw new FormatException($"\"{name}\" is longer than {LongestText} characters");
        }

        return value;
    }

    /// <summary>A member's time, or null if it was not given.</summary>
    /// <param name="zone">Applies if no offset was written.</param>
    public Passes? OptionalTime(string name, DateTimeZone zone) =>
        Optional(name) is { } text ? Timestamp.Parse(text).PassesIn(zone) : null;

    /// <summary>Whether a member was given, and is true.</summary>
    public bool IsYes(string name) => Optional(name) is { } text && Quantities.YesOrNo(text);

    /// <summary>A member's text on one line.</summary>
    /// <param name="example">A value to suggest if the member is missing.</param>
    public string Required(string name, string? example = null)
    {
        string? value = Optional(name);
        if (value is null)
        {
            string hint = example is null ? "" : $", as in {example}";
            throw new FormatException($"Give \"{name}\"{hint}");
        }

        return value;
    }

    /// <summary>Whoever has the token may give any name, but must not pass for a user.</summary>
    private string ClaimedName(HttpSettings http)
    {
        string name = Optional("by") ?? "an operator";
        return http.Users.ContainsKey(name.Trim()) ? $"{name} (by the shared token)" : name;
    }

    private string? Particular(string name) =>
        JsonPayload.Member(body, name) is { Length: > 0 } value ? $"{name}: {value}" : null;
}
