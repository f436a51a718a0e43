using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace FloodForecast.Service.Web;

/// <summary>
/// Serves the OpenAPI description. Its operations are the mapped ones, <c>routes.txt</c> says what each does, and
/// <c>bodies.txt</c> what they take and give.
/// </summary>
internal static partial class OpenApiRoutes
{
    private const string Json = "application/json";

    /// <summary>The other routes are pages for people.</summary>
    private static readonly string[] RoutesForPrograms = ["/api/", "/cap/", "/healthz", "/metrics"];

    private static readonly Shapes Bodies = new(
        "#/components/schemas/",
        new Dictionary<string, JsonObject>
        {
            ["text"] = Shapes.OfTypes("string"),
            ["time"] = new() { ["type"] = "string", ["format"] = "date-time" },
            ["number"] = Shapes.OfTypes("number"),
            ["whole"] = Shapes.OfTypes("integer"),
            ["switch"] = Shapes.OfTypes("boolean"),
            ["null"] = Shapes.OfTypes("null"),
            ["anything"] = [],
        }
    );

    /// <param name="root">Holds every route of the daemon by the time that a request comes.</param>
    public static void Map(IEndpointRouteBuilder routes, IEndpointRouteBuilder root) =>
        routes.MapGet("/api/v1/openapi.json", () => Results.Json(Document(root)));

    /// <summary>Each line of <c>routes.txt</c>, by its method and path, such as <c>GET /healthz</c>.</summary>
    private static Dictionary<string, Match> Descriptions() =>
        Shapes
            .LinesOf(Shapes.Embedded(typeof(OpenApiRoutes), "routes.txt"))
            .Select(line => RouteLine().Match(line))
            .ToDictionary(line => line.Groups["route"].Value);

    private static JsonObject Document(IEndpointRouteBuilder root) =>
        new()
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject
            {
                ["title"] = "FloodForecast",
                ["version"] = typeof(OpenApiRoutes).Assembly.GetName().Version!.ToString(fieldCount: 3),
                ["description"] = "Times are in UTC and values in SI units. Later releases only add to this.",
            },
            ["paths"] = Paths(root.DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>()),
            ["components"] = new JsonObject
            {
                ["schemas"] = Bodies.Definitions(Shapes.Embedded(typeof(OpenApiRoutes), "bodies.txt")),
                ["securitySchemes"] = new JsonObject
                {
                    ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" },
                    ["login"] = new JsonObject { ["type"] = "http", ["scheme"] = "basic" },
                },
            },
        };

    private static JsonObject Paths(IEnumerable<RouteEndpoint> endpoints)
    {
        Dictionary<string, Match> descriptions = Descriptions();
        JsonObject paths = [];
        foreach (RouteEndpoint endpoint in endpoints)
        {
            string pattern = OptionalTail().Replace(endpoint.RoutePattern.RawText!, "");
            string path = Constraint().Replace(pattern, "");
            if (!RoutesForPrograms.Any(start => path.StartsWith(start, StringComparison.Ordinal)))
            {
                continue;
            }

            string method = endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods[0];
            Match line = descriptions.GetValueOrDefault($"{method} {path}", Match.Empty);
            paths[path] ??= new JsonObject();
            paths[path]![method.ToLowerInvariant()] = line.Success ? Operation(method, pattern, line) : [];
        }

        return paths;
    }

    private static JsonObject Operation(string method, string pattern, Match line)
    {
        IEnumerable<JsonObject> inPath = PathParameter().Matches(pattern).Select(ParameterInPath);
        IEnumerable<JsonObject> inQuery = line.Groups["query"].Captures.Select(ParameterInQuery);
        var operation = new JsonObject
        {
            ["summary"] = line.Groups["summary"].Value,
            ["parameters"] = new JsonArray([.. inPath, .. inQuery]),
            ["security"] = Security(mayBeAnonymous: HttpMethods.IsGet(method)),
            ["responses"] = Responses(line),
        };
        if (line.Groups["takes"].Success)
        {
            operation["requestBody"] = new JsonObject { ["content"] = Content(line.Groups["takes"].Value) };
        }

        return operation;
    }

    private static JsonObject ParameterInPath(Match parameter) =>
        new()
        {
            ["name"] = parameter.Groups["name"].Value,
            ["in"] = "path",
            ["required"] = true,
            ["schema"] = Bodies.SchemaOf(parameter.Groups["whole"].Success ? "whole" : "text"),
        };

    private static JsonObject ParameterInQuery(Capture name) =>
        new()
        {
            ["name"] = name.Value,
            ["in"] = "query",
            ["schema"] = Bodies.SchemaOf("text"),
        };

    private static JsonArray Security(bool mayBeAnonymous)
    {
        JsonArray ways =
        [
            new JsonObject { ["token"] = new JsonArray() },
            new JsonObject { ["login"] = new JsonArray() },
        ];
        if (mayBeAnonymous)
        {
            ways.Add(new JsonObject());
        }

        return ways;
    }

    private static JsonObject Responses(Match line)
    {
        JsonObject responses = [];
        foreach (Capture status in line.Groups["status"].Captures)
        {
            var response = new JsonObject { ["description"] = line.Groups["summary"].Value };
            if (line.Groups["gives"].Success)
            {
                response["content"] = Content(line.Groups["gives"].Value);
            }

            responses[status.Value] = response;
        }

        responses["default"] = new JsonObject { ["description"] = "A refusal.", ["content"] = Content("error") };
        return responses;
    }

    /// <param name="body">A type, which is sent as JSON, or else a media type.</param>
    private static JsonObject Content(string body) =>
        body.Contains('/', StringComparison.Ordinal)
            ? new JsonObject { [body] = new JsonObject() }
            : new JsonObject { [Json] = new JsonObject { ["schema"] = Bodies.SchemaOf(body) } };

    [GeneratedRegex(
        @"^(?<route>[A-Z]+ [^ ?]+)([?&](?<query>\w+))*( takes (?<takes>.+?))?"
            + @" gives( (?<status>\d{3}))+( (?<gives>[^ #][^#]*?))? +# (?<summary>.+)$"
    )]
    private static partial Regex RouteLine();

    [GeneratedRegex(@"\{(?<name>\w+)(?<whole>:long)?[^}]*\}")]
    private static partial Regex PathParameter();

    [GeneratedRegex(@":[^}]+(?=\})")]
    private static partial Regex Constraint();

    [GeneratedRegex(@"/\{\*\*\w+\}$")]
    private static partial Regex OptionalTail();
}
