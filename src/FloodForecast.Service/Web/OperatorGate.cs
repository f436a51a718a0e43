using System.Globalization;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Auditing;
using FloodForecast.Service.Web.Access;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web;

/// <summary>Lets only an operator make a change, and puts each change and each refusal in the audit log.</summary>
internal sealed class OperatorGate(SiteSettings settings, LoginCheck logins, AuditTrail audit)
{
    /// <summary>Another site cannot add a header without the daemon's leave, which is never given.</summary>
    private const string OwnPageHeader = "X-Requested-With";

    /// <summary>Tells the dashboard what kind of login it gave, since it remembers the token and no password.</summary>
    private const string LoginKindHeader = "X-Login";

    private const int LongestDetail = 500;

    /// <summary>Refuses a request for want of a login, and says what to do.</summary>
    public static IResult Refusal(HttpRequest request, LoginAttempt attempt, HttpSettings http)
    {
        IHeaderDictionary headers = request.HttpContext.Response.Headers;
        if (!http.HasLogins)
        {
            const string Closed = "This needs a login, and the configuration has no 'token' or 'users' under 'http'.";
            return ApiError.Of(StatusCodes.Status403Forbidden, Closed);
        }

        if (attempt.Wait is { } wait)
        {
            string seconds = Math.Ceiling(wait.TotalSeconds).ToString(CultureInfo.InvariantCulture);
            headers.RetryAfter = seconds;
            return ApiError.Of(StatusCodes.Status429TooManyRequests, $"Too many tries. Try again in {seconds} s.");
        }

        // Basic makes a browser prompt for a password. After a post, that would hide the dashboard's own message.
        headers.WWWAuthenticate = HttpMethods.IsPost(request.Method) ? "Bearer" : "Basic realm=\"FloodForecast\"";
        return ApiError.Of(StatusCodes.Status401Unauthorized, "The password or the token is missing or wrong.");
    }

    /// <inheritdoc cref="GuardAsync(HttpRequest, Func{OperatorRequest, Task{IResult}})"/>
    public Task<IResult> GuardAsync(HttpRequest request, Func<OperatorRequest, IResult> change) =>
        GuardAsync(request, body => Task.FromResult(change(body)));

    /// <summary>Makes a change if the request is an operator's, and refuses it otherwise.</summary>
    /// <param name="change">May throw a <see cref="FormatException"/>, which is answered with status 400.</param>
    public Task<IResult> GuardAsync(HttpRequest request, Func<OperatorRequest, Task<IResult>> change) =>
        GuardRawAsync(request, async () =>
        {
            OperatorRequest body = await OperatorRequest.ReadAsync(request, settings.Http);
            request.HttpContext.Features.Set(body);
            return await change(body);
        });

    /// <summary>The same for a change that reads the request's body itself.</summary>
    public async Task<IResult> GuardRawAsync(HttpRequest request, Func<Task<IResult>> change)
    {
        HttpContext context = request.HttpContext;
        LoginAttempt attempt = Login.Of(context) is { } known ? new(known) : await logins.AttemptAsync(request);
        if (attempt.Login is not { } login)
        {
            return Refusal(request, attempt, settings.Http);
        }

        context.Features.Set(login);
        AuditEntry entry = audit.EntryFor(request, login.Name ?? "", login.How, AuditedAction.NameOf(request));
        if (ObjectionTo(login, request) is { } objection)
        {
            audit.Refuse(entry, objection.Cause);
            return objection.Answer;
        }

        context.Response.Headers[LoginKindHeader] = login.How;
        IResult? answer = null;
        try
        {
            answer = await AnswerAsync(change);
            return answer;
        }
        finally
        {
            audit.Record(Completed(entry, request, answer));
        }
    }

    /// <summary>Makes a change at a gauge, if the request is an operator's and the gauge exists.</summary>
    public Task<IResult> GuardGaugeAsync(
        string gaugeId,
        HttpRequest request,
        Func<Gauge, OperatorRequest, Task<IResult>> change
    )
    {
        Gauge? gauge = settings.GaugeById(gaugeId);
        if (gauge is null)
        {
            return GuardAsync(request, _ => ApiError.NotFound($"There is no gauge {gaugeId.Quoted()}."));
        }

        return GuardAsync(request, body => change(gauge, body));
    }

    private static async Task<IResult> AnswerAsync(Func<Task<IResult>> change)
    {
        try
        {
            return await change();
        }
        catch (FormatException failure)
        {
            return ApiError.BadRequest(failure);
        }
    }

    /// <summary>A proxy may give other sites leave to add headers, so the browser's own word is asked too.</summary>
    private static bool IsFromOwnPageOrProgram(HttpRequest request)
    {
        bool isFromElsewhere = request.Headers["Sec-Fetch-Site"] is [string site] && site != "same-origin";
        return request.Headers.ContainsKey(OwnPageHeader) && !isFromElsewhere;
    }

    /// <param name="answer">Null if the change threw.</param>
    private static AuditEntry Completed(AuditEntry entry, HttpRequest request, IResult? answer)
    {
        OperatorRequest? body = request.HttpContext.Features.Get<OperatorRequest>();
        IEnumerable<string> subjects = request.RouteValues.Values.Select(value => $"{value}");
        string detail = string.Join(", ", subjects.Concat(body?.Particulars ?? [])).OneLine();
        bool isDone = answer is not (null or IStatusCodeHttpResult { StatusCode: >= StatusCodes.Status400BadRequest });
        return entry with
        {
            Who = body?.Author ?? entry.Who,
            Detail = detail[..Math.Min(detail.Length, LongestDetail)],
            Outcome = isDone ? AuditOutcome.Done : AuditOutcome.Failed,
        };
    }

    /// <summary>Null if a login may make changes by this request.</summary>
    private Objection? ObjectionTo(Login login, HttpRequest request)
    {
        static IResult Forbidden(string text) => ApiError.Of(StatusCodes.Status403Forbidden, text);

        if (login.Role != UserRole.Operator)
        {
            return new("a viewer can change nothing", Forbidden($"{login.Name} is a viewer, and can change nothing."));
        }

        // A display on a wall may have been given the token at the browser's prompt, only to look.
        if (login is { IsSentUnasked: true, How: Login.ByToken })
        {
            return new("the token came as a browser's password", Refusal(request, LoginAttempt.Failed, settings.Http));
        }

        if (login.IsSentUnasked && !IsFromOwnPageOrProgram(request))
        {
            string advice = $"A program must add the header '{OwnPageHeader}', with any value.";
            return new("it may have come from another site", Forbidden($"Another site may have sent this. {advice}"));
        }

        return null;
    }

    /// <param name="Cause">For the audit log.</param>
    private sealed record Objection(string Cause, IResult Answer);
}
