using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>
/// The flags and environment variables that say where a service is and how to call it. No message repeats a value,
/// since it may be a key.
/// </summary>
internal sealed class ServiceInput
{
    private readonly Option<string?> _url = Flags.Text(
        "--url",
        "URL",
        "The service's address, in place of its usual one. Or set a variable such as FLOODFORECAST_USGS_URL."
    );
    private readonly Option<string?> _key = Flags.Text(
        "--key",
        "KEY",
        "Your key to the service. A variable such as FLOODFORECAST_USGS_KEY keeps it off the command line."
    );
    private readonly Option<string[]> _settings = Flags.List(
        "--set",
        "PROVIDER.NAME=VALUE",
        "Any setting of a service, such as usgs.url=URL. It may be repeated."
    );

    public IEnumerable<Symbol> Symbols => [_url, _key, _settings];

    /// <summary>Those that only tell more of another's station, such as its flood levels.</summary>
    private static IEnumerable<Provider> Describers =>
        KnownProviders.All.Where(provider => provider is not (StationProvider or RainForecastProvider));

    /// <summary>The settings of the providers in use. A flag comes before a variable.</summary>
    /// <param name="others">Providers that are in use though no station is theirs.</param>
    /// <exception cref="InputException">One is wrong, or is for a provider that is not in use.</exception>
    public ServiceSetting[] Read(ParseResult parsed, IEnumerable<Station> stations, params Provider[] others)
    {
        Provider[] ofStations = [.. stations.Where(one => !one.IsAddress).Select(one => one.Provider).Distinct()];
        Provider[] inUse = [.. ofStations, .. others, .. Describers];
        ServiceSetting[] given =
        [
            .. (parsed.GetValue(_settings) ?? []).Select(text => Parse(text, inUse)),
            .. OfTheOnly(ofStations, _url, SourceSettings.UrlKey, parsed),
            .. OfTheOnly(ofStations, _key, ServiceSetting.KeyName, parsed),
            .. inUse.SelectMany(FromEnvironment),
        ];
        ServiceSetting[] chosen = [.. given.DistinctBy(setting => (setting.Provider, setting.Name))];
        Array.ForEach(chosen, Check);
        foreach (Provider provider in inUse)
        {
            CheckNothingIsLacking(provider, chosen);
        }

        return chosen;
    }

    private static IEnumerable<ServiceSetting> OfTheOnly(
        Provider[] providers,
        Option<string?> flag,
        string name,
        ParseResult parsed
    )
    {
        if (parsed.GetValue(flag) is not { } value)
        {
            return [];
        }

        if (providers is not [var only])
        {
            throw new InputException(
                providers.Length == 0
                    ? $"{flag.Name} is for a provider's station, and none is given."
                    : $"{flag.Name} could be for any of several services. Write --set {providers[0].Key}.{name}=..."
            );
        }

        return [new ServiceSetting(only, name, value)];
    }

    private static IEnumerable<ServiceSetting> FromEnvironment(Provider provider) =>
        from name in ServiceSetting.NamesFor(provider)
        let value = Environment.GetEnvironmentVariable(ServiceSetting.VariableFor(provider, name))
        where !string.IsNullOrWhiteSpace(value)
        select new ServiceSetting(provider, name, value.Trim());

    private static ServiceSetting Parse(string text, Provider[] inUse)
    {
        if (text.Split('=', 2) is not [var path, var value] || path.Split('.') is not [var key, var name])
        {
            throw new InputException("--set must be PROVIDER.NAME=VALUE, as in usgs.url=https://example.org/v1.");
        }

        if (Array.Find(inUse, provider => provider.Key == key) is not { } provider)
        {
            bool isKnown = KnownProviders.All.Any(known => known.Key == key);
            string choices = Suggestion.OrChoices(key, KnownProviders.All.Select(known => known.Key));
            throw new InputException(
                isKnown
                    ? $"--set names {key}, which this command does not use."
                    : $"--set names {key.Quoted()}, which is no provider.{choices}"
            );
        }

        return new ServiceSetting(provider, name, value);
    }

    private static void Check(ServiceSetting setting)
    {
        string[] names = [.. ServiceSetting.NamesFor(setting.Provider)];
        if (!names.Contains(setting.Name))
        {
            string choices = Suggestion.OrChoices(setting.Name, names);
            throw new InputException($"{setting.Provider.Name} takes no {setting.Name.Quoted()}.{choices}");
        }

        if (string.IsNullOrWhiteSpace(setting.Value) || setting.Value.Any(char.IsControl))
        {
            throw new InputException($"{setting} is empty, or has a line break or the like in it.");
        }

        bool goesInHeader = setting.IsSecret || setting.Name == ServiceSetting.ContactName;
        if (goesInHeader && setting.Value.Any(letter => letter is > '~' or '(' or ')' or '\\'))
        {
            throw new InputException($"{setting} is sent in a header, so it must be plain ASCII with no brackets.");
        }

        if (setting.Name == ServiceSetting.LimitName && setting.Count is not > 0)
        {
            throw new InputException($"{setting} must be a whole number above 0.");
        }

        if (setting.IsAddress && !IsPlainAddress(setting.Value))
        {
            throw new InputException($"{setting} must start with https:// or http://, and hold no password.");
        }

        if (setting.IsOption)
        {
            CheckOption(setting);
        }
    }

    private static void CheckOption(ServiceSetting setting)
    {
        try
        {
            setting.Provider.CheckedOption(setting.Name, setting.Value);
        }
        catch (FormatException failure)
        {
            throw new InputException($"{setting}: {failure.Message}.");
        }
    }

    private static bool IsPlainAddress(string text) =>
        Station.IsWebAddress(text) && Uri.TryCreate(text, UriKind.Absolute, out Uri? address) && address.UserInfo == "";

    private static void CheckNothingIsLacking(Provider provider, ServiceSetting[] chosen)
    {
        void Require(string name, string meaning)
        {
            if (!chosen.Any(setting => setting.Provider == provider && setting.Name == name))
            {
                throw new InputException($"{provider.Name} needs {meaning}. Add --set {provider.Key}.{name}=...");
            }
        }

        if (provider.Url is null)
        {
            Require(SourceSettings.UrlKey, "the address of your agency's server");
        }

        if (provider.NeedsContact)
        {
            Require(ServiceSetting.ContactName, "a mail or web address at which it can reach you");
        }
    }
}
