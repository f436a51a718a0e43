using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Hydraulics.Ratings;
using FloodForecast.Hydraulics.Routing;
using FloodForecast.Hydraulics.Sections;
using FloodForecast.Service.Storage;

namespace FloodForecast.Cli.Tests;

/// <summary>
/// Holds the product to the layout in docs/architecture.md. A room is a folder directly under a project.
/// </summary>
public class RoomTests
{
    private const string Product = "FloodForecast.";

    /// <summary>Each may use only those before it. A project's bare name is the files outside its folders.</summary>
    private static readonly string[] Rooms =
    [
        .. RoomsOf("Hydraulics", "Sections Ratings Tides Runoff Routing"),
        .. RoomsOf(
            "Forecasting",
            "State Readings Forecasts Basin Flows Backups Correction Trust Engine "
                + "Alerts Replay Scoring Drills Calibration"
        ),
        .. RoomsOf(
            "Formats",
            "Text Wording History Telemetry Uploads RainForecasts Sources ModelFiles "
                + "Settings Notices Configuration Pages"
        ),
        .. RoomsOf("Service", "Connections Monitoring Storage Spare Intake Pipeline Delivery Web Hosting"),
        "Cli.Output",
        "Cli.Reports",
        "Cli.Demo",
        "Cli.Inputs",
        "Cli.Commands",
        "Cli",
    ];

    /// <summary>
    /// Public types keep the namespace that they were released in, and count in the room they belong to.
    /// </summary>
    private static readonly Dictionary<string, string> ReleasedElsewhere = new()
    {
        [typeof(Flow).FullName!] = "Hydraulics.Sections",
        [typeof(LongProfile).FullName!] = "Hydraulics.Routing",
        [typeof(Reservoir).FullName!] = "Hydraulics.Routing",
    };

    private static readonly Use[] Uses = LoadUses();

    [Fact]
    public void No_namespaces_use_each_other_in_a_circle()
    {
        AssertNone(InCircles(Uses));
    }

    [Fact]
    public void A_circle_is_found_through_a_third_namespace()
    {
        Use[] circle = [new("a", "A", "b", "B"), new("b", "B", "c", "C"), new("c", "C", "a", "A")];
        Use outsider = new("d", "D", "a", "A");

        Assert.Equal(circle, InCircles([.. circle, outsider]));
    }

    [Fact]
    public void A_room_uses_only_the_rooms_before_it()
    {
        IEnumerable<Use> backward = Uses.Where(use => PlaceOf(use.UsedNamespace) > PlaceOf(use.Namespace));

        AssertNone(backward);
    }

    [Fact]
    public void Every_room_is_listed_and_none_is_empty()
    {
        IEnumerable<string> found = Uses.SelectMany(use => new[] { use.Namespace, use.UsedNamespace }).Select(RoomOf);

        Assert.Equal(Rooms.Where(room => room != "Formats").Order(), found.Distinct().Order());
    }

    private static void AssertNone(IEnumerable<Use> uses)
    {
        string listing = string.Join(Environment.NewLine, uses);
        Assert.True(listing.Length == 0, listing);
    }

    private static IEnumerable<string> RoomsOf(string project, string folders) =>
        folders.Split(' ').Select(folder => $"{project}.{folder}").Prepend(project);

    private static string RoomOf(string name) => string.Join('.', name.Split('.').Take(2));

    private static int PlaceOf(string name) => Array.IndexOf(Rooms, RoomOf(name));

    private static IEnumerable<Use> InCircles(Use[] uses)
    {
        ILookup<string, string> used = uses.ToLookup(use => use.Namespace, use => use.UsedNamespace);
        return uses.Where(use => ReachableFrom(use.UsedNamespace, used).Contains(use.Namespace));
    }

    private static HashSet<string> ReachableFrom(string start, ILookup<string, string> used)
    {
        HashSet<string> reached = [];
        Stack<string> waiting = new([start]);
        while (waiting.TryPop(out string? next))
        {
            foreach (string name in used[next].Where(reached.Add))
            {
                waiting.Push(name);
            }
        }

        return reached;
    }

    private static Use[] LoadUses()
    {
        System.Type[] oneOfEachProject =
        [
            typeof(Rating),
            typeof(Reading),
            typeof(SiteSettings),
            typeof(Store),
            typeof(Tool),
        ];
        Architecture architecture = new ArchLoader()
            .LoadAssemblies([.. oneOfEachProject.Select(type => type.Assembly)])
            .Build();

        IEnumerable<Use> uses =
            from type in architecture.Types.Where(IsOurs)
            from used in type.Dependencies.Select(dependency => dependency.Target).Where(IsOurs)
            select new Use(NamespaceOf(type), type.Name, NamespaceOf(used), used.Name);
        return [.. uses.Where(use => use.Namespace != use.UsedNamespace).Distinct()];
    }

    private static bool IsOurs(IType type) =>
        type is not GenericParameter
        && (type.Namespace?.FullName.StartsWith(Product, StringComparison.Ordinal) ?? false);

    private static string NamespaceOf(IType type)
    {
        string outermostType = type.FullName.Split('+')[0];
        return ReleasedElsewhere.GetValueOrDefault(outermostType) ?? type.Namespace.FullName[Product.Length..];
    }

    /// <summary>One type's use of a type in another namespace.</summary>
    private sealed record Use(string Namespace, string Type, string UsedNamespace, string UsedType)
    {
        public override string ToString() => $"{Namespace}.{Type} uses {UsedNamespace}.{UsedType}";
    }
}
