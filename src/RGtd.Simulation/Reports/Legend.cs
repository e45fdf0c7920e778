using System.Net;
using OxyPlot;

namespace RGtd.Simulation;

/// <summary>The legend above a chart. OxyPlot's own measures text too short, and cuts the last label of a row off.</summary>
internal sealed class Legend(int width)
{
    private const int Margin = 50;
    private const int RowHeight = 16;
    private const double LetterWidth = 6.2;
    private readonly List<(string Label, OxyColor Color)> _entries = [];

    public int Height => (((_entries.Count + Columns - 1) / Columns) * RowHeight) + 4;

    public string Svg => string.Concat(_entries.Select((entry, i) =>
    {
        (int x, int y) = (Margin + (i % Columns * ColumnWidth), 12 + (i / Columns * RowHeight));
        return Invariant($"<path d=\"M{x} {y}h16\" stroke=\"rgb({entry.Color.R},{entry.Color.G},{entry.Color.B})\" stroke-width=\"3\"/>")
            + Invariant($"<text x=\"{x + 21}\" y=\"{y + 4}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"11\">{WebUtility.HtmlEncode(entry.Label)}</text>\n");
    }));

    private int ColumnWidth => 36 + (int)(LetterWidth * _entries.Max(entry => entry.Label.Length));

    // As many as fit, then evened out over the rows that this takes.
    private int Columns => (int)Math.Ceiling(_entries.Count / Math.Ceiling((double)_entries.Count / Math.Max(1, (width - Margin) / ColumnWidth)));

    public void Add(string label, OxyColor color) => _entries.Add((label, color));
}
