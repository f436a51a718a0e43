namespace FloodForecast.Service.Web.Dashboard.Layout;

/// <summary>The classes by which <c>dashboard.css</c> colours a card.</summary>
internal static class CardStyle
{
    public const string Calm = "calm";
    public const string Unsure = "unsure";
    public const string Worst = "worst";
}
