using FloodForecast.Formats.Pages.Networks;

namespace FloodForecast.Cli.Reports.Basins;

/// <summary>What a hydrologist is told of a calibrated basin, in the terminal and on a page.</summary>
/// <param name="Headline">What was found, in a sentence.</param>
/// <param name="Mouths">The last gauge of each river.</param>
/// <param name="Notes">Lists of sentences, each under its heading. None is empty.</param>
/// <param name="Gauges">More on each gauge that is forecast, under its name. It is for the page alone.</param>
internal sealed record BasinPage(
    string Headline,
    IReadOnlyList<NetworkNode> Mouths,
    IReadOnlyList<NoteList> Notes,
    IReadOnlyList<NoteList> Gauges
)
{
    public const string Basis =
        "Each lead was measured on the later part of the record, with a fit to the earlier part alone, and with no "
        + "forecast from the gauges above. Those may lengthen it: 'floodforecast replay' scores the whole network.";

    public const string HowToCorrect =
        "To correct a link, run the same command again with --link GAUGE=OUTLET or --link GAUGE=none. "
        + "The configuration keeps its links from then on.";

    public void Write(TextWriter output)
    {
        WriteFindings(output);
        output.WriteLine();
        output.WriteLine(Basis);
        output.WriteLine(HowToCorrect);
    }

    /// <summary>The headline, each river's tree and the notes.</summary>
    public void WriteFindings(TextWriter output)
    {
        output.WriteLine(Headline);
        foreach (NetworkNode mouth in Mouths)
        {
            output.WriteLine();
            WriteTree(output, mouth, twig: "", indent: "");
        }

        foreach (NoteList list in Notes)
        {
            output.WriteLine();
            output.WriteLine($"{list.Heading}:");
            foreach (string note in list.Notes)
            {
                output.WriteLine($"  {note}");
            }
        }
    }

    private static void WriteTree(TextWriter output, NetworkNode node, string twig, string indent)
    {
        string link = node.Link.Length > 0 ? $" ({node.Link})" : "";
        string inputs = node.Inputs.Length > 0 ? $"; {node.Inputs}" : "";
        output.WriteLine($"{twig}{node.Name}{link}: {node.Lead}{inputs}");
        foreach ((int index, NetworkNode branch) in node.Above.Index())
        {
            bool isLast = index == node.Above.Count - 1;
            WriteTree(output, branch, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "));
        }
    }
}

internal sealed record NoteList(string Heading, IReadOnlyList<string> Notes);
