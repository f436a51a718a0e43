namespace FloodForecast.Service.Web.Access;

/// <summary>What came of looking at a request's credentials.</summary>
/// <param name="Login">Null if they were missing, wrong or not looked at.</param>
/// <param name="Wait">If they were not looked at, how long it is until they will be.</param>
internal sealed record LoginAttempt(Login? Login, TimeSpan? Wait = null)
{
    public static readonly LoginAttempt Failed = new(Login: null);
}
