using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices.Channels;

/// <summary>Posts a notice's published JSON to any address, signed if the channel has a secret.</summary>
internal sealed class WebhookKind : PostingKind
{
    public override string Key => "webhook";

    public override string CredentialKey => "secret";

    public override bool ChecksAnswers => false;

    public override Post Compose(ChannelSettings channel, NoticeText text)
    {
        // The link is added here, since MQTT and the API publish the same JSON to anyone who may read.
        JsonNode notice = NoticePayloads.Plain(text);
        notice["acknowledge_link"] = text.AcknowledgeLink;

        Post post = Post.OfJson(AddressOf(channel), notice);
        if (channel.Credential is { } secret)
        {
            post.Headers.Add("X-FloodForecast-Signature", Signature(post.Body, secret));
        }

        return post;
    }

    private static string Signature(byte[] body, Secret secret)
    {
        byte[] key = Encoding.UTF8.GetBytes(secret.Reveal());
        return $"sha256={Convert.ToHexStringLower(HMACSHA256.HashData(key, body))}";
    }
}
