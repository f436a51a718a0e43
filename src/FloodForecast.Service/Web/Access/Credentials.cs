using System.Buffers.Text;
using System.Text;

namespace FloodForecast.Service.Web.Access;

/// <summary>What an <c>Authorization</c> header offers. It is no record, so that printing it shows no secret.</summary>
internal sealed class Credentials
{
    private Credentials(string nameAndPassword)
    {
        string[] parts = nameAndPassword.Split(':', 2);
        Name = parts.Length == 2 ? parts[0].Trim() : "";
        Password = parts[^1];
        Token = Password;
    }

    /// <summary>Empty if none was given.</summary>
    public string Name { get; }

    public string Password { get; }

    /// <summary>The part that may be the token.</summary>
    public string Token { get; private init; }

    /// <inheritdoc cref="Login.IsSentUnasked"/>
    public bool IsSentUnasked { get; private init; }

    /// <summary>
    /// Reads <c>Bearer TOKEN</c>, <c>Bearer NAME:PASSWORD</c>, Basic, or the dashboard's own scheme. That is written as
    /// Basic is, so that it can hold any letters, but no browser remembers it.
    /// </summary>
    /// <returns>Null if the header is missing or of another kind.</returns>
    public static Credentials? In(string authorization)
    {
        if (authorization.Split(' ', 2, StringSplitOptions.TrimEntries) is not [string scheme, string value])
        {
            return null;
        }

        return scheme.ToUpperInvariant() switch
        {
            "BEARER" => new Credentials(value) { Token = value },
            "BASIC" when Base64.IsValid(value) => new Credentials(Decoded(value)) { IsSentUnasked = true },
            "TYPED" when Base64.IsValid(value) => new Credentials(Decoded(value)),
            _ => null,
        };
    }

    private static string Decoded(string base64) => Encoding.UTF8.GetString(Convert.FromBase64String(base64));
}
