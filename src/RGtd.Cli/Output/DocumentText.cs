namespace RGtd.Cli;

/// <summary>A <see cref="Document"/> as a terminal shows it.</summary>
internal static class DocumentText
{
    private const int LineWidth = 100;

    public static string Of(Document document) =>
        string.Join("\n\n", document.BlocksFor(page: false).Select(TextOf).OfType<string>());

    private static string? TextOf(Block block) => block switch
    {
        Block.Paragraph { Tone: Tone.Heading } => null,
        Block.Paragraph { Tone: Tone.Line or Tone.Code } line => line.Text,
        Block.Paragraph paragraph => Wrapped(paragraph.Text, indent: ""),
        Block.List list => string.Join('\n', list.Items.Select(item => Wrapped($"{item.Label}: {item.Text}", "  "))),
        Block.Table table => Aligned(table.Rows),
        _ => null,
    };

    private static string Wrapped(string text, string indent)
    {
        List<string> lines = [""];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Length + word.Length > LineWidth)
            {
                lines.Add(indent);
            }

            lines[^1] += word + " ";
        }

        return string.Join('\n', lines.Select(line => line.TrimEnd()));
    }

    private static string Aligned(string[][] rows)
    {
        string[][] lines = [.. rows.SelectMany(Lines)];
        int Width(int column) => lines.Max(line => line.ElementAtOrDefault(column)?.Length ?? 0);
        int[] widths = [.. Enumerable.Range(0, lines.Max(line => line.Length)).Select(Width)];
        static string Padded(string cell, int width) => cell.PadRight(width);
        return string.Join('\n', lines.Select(cells => string.Join("  ", cells.Zip(widths, Padded)).TrimEnd()));
    }

    /// <summary>A row as one line of cells, or as several if a cell has line breaks.</summary>
    private static IEnumerable<string[]> Lines(string[] row)
    {
        string[][] cells = Array.ConvertAll(row, cell => cell.Split('\n'));
        for (int line = 0; line < cells.Max(cell => cell.Length); line++)
        {
            yield return Array.ConvertAll(cells, cell => cell.ElementAtOrDefault(line) ?? "");
        }
    }
}
