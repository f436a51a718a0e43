using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;
using FloodForecast.Service;
using FloodForecast.Service.Delivery.Channels;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class CheckCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();

    public CheckCommand(Terminal terminal)
        : base("check", "Report every mistake in a configuration, or show how it is understood.")
    {
        _terminal = terminal;
        this.Take(_configuration);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_configuration);
        SiteSettings settings = new ConfigurationFile(path) { IsStrict = true }.Load();
        foreach (string warning in settings.Warnings)
        {
            _terminal.Warn(warning);
        }

        _terminal.Out.WriteLine($"{path} is valid.");
        foreach (Gauge gauge in settings.Gauges)
        {
            _terminal.Out.WriteLine(Descriptions.Of(gauge, _terminal.Clock.Now()));
        }

        foreach (Reach reach in settings.Reaches)
        {
            _terminal.Out.WriteLine(Descriptions.Of(reach));
        }

        foreach (Provider provider in settings.Sources.InUse)
        {
            _terminal.Out.WriteLine(Describe(provider, settings.Sources));
        }

        foreach (ChannelSettings channel in settings.Channels)
        {
            _terminal.Out.WriteLine(Describe(channel));
        }

        foreach (string line in Ladder.Describe(settings))
        {
            _terminal.Out.WriteLine(line);
        }

        if (SampleNotice.Of(settings, _terminal.Clock.Now()) is { } sample)
        {
            _terminal.Out.WriteLine($"sample message, with invented figures: {sample.Short}");
        }
    }

    private static string Describe(Provider provider, SiteSources sources)
    {
        SourceSettings set = sources.Settings.GetValueOrDefault(provider.Key) ?? new();
        RateLimit limit = set.LimitOf(provider);
        string where = provider.RootFor(set) is { } url ? $" at {url}" : "";
        string key = set.Key is null ? "" : ", with a key";
        string pace = $"at most {limit.Requests} requests in {limit.Per.Brief()}";
        string?[] sentences = [$"{provider.Name}{where}{key}, {pace}.", sources.CreditOf(provider), provider.Terms];
        return $"source {provider.Key}: {string.Join(' ', sentences.Where(one => !string.IsNullOrEmpty(one)))}";
    }

    /// <summary>The recipients are those of the sender that the daemon would use.</summary>
    private string Describe(ChannelSettings channel)
    {
        using IChannel sender = IChannel.For(channel, _terminal.Clock);
        string tests = channel.TestEvery is { } every ? $", with a test every {every.Brief()}" : "";
        return $"channel {channel.Name}: to {string.Join(", ", sender.Recipients)}{tests}.";
    }
}
