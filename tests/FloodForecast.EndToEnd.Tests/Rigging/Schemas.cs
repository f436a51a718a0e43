using System.Text.Json.Nodes;
using Json.Schema;

namespace FloodForecast.EndToEnd.Tests.Rigging;

/// <summary>Holds JSON to a schema, with a validator that is not ours.</summary>
internal static class Schemas
{
    private static readonly EvaluationOptions Options = new()
    {
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };

    /// <returns>Each place that does not fit, and why. Empty if all of it does.</returns>
    public static string Misfits(this JsonSchema schema, JsonNode? value)
    {
        EvaluationResults results = schema.Evaluate(value, Options);
        IEnumerable<string> misfits =
            from part in results.Details
            where part.HasErrors
            select $"{part.InstanceLocation}: {string.Join(' ', part.Errors!.Values)}";
        return results.IsValid ? "" : string.Join('\n', misfits.Distinct().Prepend("It does not fit."));
    }
}
