using System.Security.Cryptography;
using System.Text;
using FloodForecast.Forecasting.Alerts;

namespace FloodForecast.Service.Storage.Alerts;

/// <summary>
/// The end of an acknowledgement link: 128 bits as 22 letters and digits, which no phone takes for punctuation. From
/// the top they are a notice's row (32 bits), a recipient's row (16) and a signature (80).
/// </summary>
internal readonly record struct LinkCode(uint NoticeRow, ushort RecipientRow)
{
    private const string Digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const int Length = 22;
    private const int SignatureBits = 80;
    private const int RecipientBits = 16;

    /// <summary>The rows that a text claims to stand for, or null if it has not the form of a code.</summary>
    public static LinkCode? Claimed(string text)
    {
        if (text.Length != Length || !text.All(char.IsAsciiLetterOrDigit))
        {
            return null;
        }

        UInt128 bits = 0;
        foreach (char digit in text)
        {
            bits = (bits * (uint)Digits.Length) + (uint)Digits.IndexOf(digit, StringComparison.Ordinal);
        }

        UInt128 rows = bits >> SignatureBits;
        return new LinkCode((uint)(rows >> RecipientBits), (ushort)rows);
    }

    /// <summary>
    /// The signature covers what the rows hold, since a store that is restored from a backup uses their numbers again.
    /// </summary>
    public string Signed(byte[] key, Notice notice, string recipient)
    {
        string claim = $"{NoticeRow}\n{RecipientRow}\n{notice.Id}\n{notice.Time.ToUnixTimeMilliseconds()}\n{recipient}";
        byte[] signature = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(claim));

        UInt128 bits = ((ulong)NoticeRow << RecipientBits) | RecipientRow;
        foreach (byte next in signature.AsSpan(0, SignatureBits / 8))
        {
            bits = (bits << 8) | next;
        }

        return InDigits(bits);
    }

    private static string InDigits(UInt128 bits)
    {
        char[] text = new char[Length];
        for (int place = Length - 1; place >= 0; place--)
        {
            (bits, UInt128 digit) = UInt128.DivRem(bits, (uint)Digits.Length);
            text[place] = Digits[(int)digit];
        }

        return new string(text);
    }
}
