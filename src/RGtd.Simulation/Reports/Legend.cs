using System.Net;
using System.Text;
using OxyPlot;

namespace RGtd.Simulation;

/// <summary>
/// The title and the legend above a chart. OxyPlot's own measures text too short, and cuts the last label of a row off.
/// </summary>
internal sealed class Legend(int width, string? title)
{
    private const int Margin = 12;
    private const int RowHeight = 17;
    private const int Sample = 22;
    private const int Gap = 12;

    private readonly List<(string Label, OxyColor Color, MarkerType Marker)> _entries = [];

    public int Height => TitleHeight + (Rows * RowHeight) + 4;

    private int TitleHeight => title is null ? 0 : RowHeight + 3;

    private int Room => width - Margin;

    private int ColumnWidth => Sample + Gap + _entries.Max(entry => ChartStyle.WidthOf(entry.Label));

    private int MostColumns => Math.Max(1, Room / ColumnWidth);

    private int Rows => _entries.Count == 0 ? 0 : (int)Math.Ceiling((double)_entries.Count / MostColumns);

    /// <summary>An entry without a label is left out.</summary>
    public void Add(string label, OxyColor color, MarkerType marker = MarkerType.None)
    {
        if (label.Length > 0)
        {
            _entries.Add((ChartStyle.Fit(label, Room - Sample - Gap), color, marker));
        }
    }

    public string ToSvg()
    {
        var svg =
            new StringBuilder(title is null ? "" : Text(ChartStyle.Fit(title, Room * 9 / 10), Margin, 15, "bold"));
        int columns = Rows == 0 ? 0 : (_entries.Count + Rows - 1) / Rows;
        foreach ((int i, (string label, OxyColor color, MarkerType marker)) in _entries.Index())
        {
            int x = Margin + (i % columns * ColumnWidth);
            int y = TitleHeight + 12 + (i / columns * RowHeight);
            string ink = Invariant($"rgb({color.R},{color.G},{color.B})");
            bool hasMarker = marker != MarkerType.None;
            int thickness = hasMarker ? 2 : 3;
            svg.Append(Invariant($"<path d=\"M{x} {y}h17\" stroke=\"{ink}\" stroke-width=\"{thickness}\"/>"));
            svg.Append(hasMarker ? Invariant($"<path d=\"M{x + 8.5} {y}{Outline(marker)}\" fill=\"{ink}\"/>") : "");
            svg.Append(Text(label, x + Sample, y + 4, "normal"));
        }

        return svg.ToString();
    }

    private static string Outline(MarkerType marker) => marker switch
    {
        MarkerType.Square => "m-3.5 -3.5h7v7h-7z",
        MarkerType.Triangle => "m0 -5l4.5 8h-9z",
        MarkerType.Diamond => "m0 -5l5 5l-5 5l-5 -5z",
        _ => "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
    };

    private static string Text(string text, int x, int y, string weight)
    {
        string attributes = Invariant($"x=\"{x}\" y=\"{y}\" {ChartStyle.Lettering} font-weight=\"{weight}\"");
        return $"<text {attributes}>{WebUtility.HtmlEncode(text)}</text>\n";
    }
}
