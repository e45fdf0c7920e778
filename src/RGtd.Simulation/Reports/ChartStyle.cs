using System.Globalization;
using System.Net;
using OxyPlot;

namespace RGtd.Simulation;

/// <summary>A chart, with a name for its own file.</summary>
internal sealed record Figure(string Name, string Svg, string Caption);

/// <summary>What all charts have in common: the fonts, and the making of an SVG file that stands by itself.</summary>
internal static class ChartStyle
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const int FontSize = 13;

    /// <summary>How every figure's file begins.</summary>
    public const string Opening = "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 ";

    /// <summary>The room under a plot, for the ticks and the title.</summary>
    public const int BottomMargin = 50;

    public static string Lettering { get; } = Invariant($"font-family=\"{Font}\" font-size=\"{FontSize}\"");

    public static PlotModel NewModel() => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = Font,
        DefaultFontSize = FontSize,
        Background = OxyColors.White,
        PlotAreaBorderThickness = new(1, 0, 0, 1),
        Padding = new(0),
    };

    /// <summary>About how wide a text is. OxyPlot's own measure is too short, so margins are set from this.</summary>
    public static int WidthOf(string text) => (int)Math.Ceiling(text.Sum(letter => letter switch
    {
        'i' or 'j' or 'l' or 't' or 'f' or 'r' or '.' or ',' or ' ' or '-' or '(' or ')' or '/' => 0.34,
        'm' or 'w' or '%' or (>= 'A' and <= 'Z') or > '\u2E80' => 0.9,
        _ => 0.58,
    }) * FontSize);

    /// <summary>A text, cut short if it is wider than this.</summary>
    public static string Fit(string text, int width)
    {
        string plain = string.Concat(text.Take(width).Select(letter => char.IsControl(letter) ? ' ' : letter));
        while (plain.Length > 1 && WidthOf(plain) > width)
        {
            plain = plain[..^2] + "…";
        }

        return plain;
    }

    /// <summary>
    /// The title of a vertical axis. OxyPlot would set it by its own measure of the ticks, on top of them.
    /// </summary>
    public static string UprightTitle(string text, int x, int middle)
    {
        string placement = Invariant($"transform=\"translate({x},{middle}) rotate(-90)\" text-anchor=\"middle\"");
        return $"<text {placement} {Lettering}>{WebUtility.HtmlEncode(text)}</text>\n";
    }

    /// <param name="overlay">SVG elements to draw on top.</param>
    public static string ToSvg(PlotModel model, int width, int height, string overlay = "")
    {
        var exporter = new SvgExporter { Width = width, Height = height, IsDocument = false };

        // Without this, text sits too high in programs that ignore dominant-baseline.
        exporter.UseVerticalTextAlignmentWorkaround = true;
        string svg = exporter.ExportToString(model).ReplaceLineEndings("\n");
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string drawing = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];
        string tag = Invariant($"{Opening}{width} {height}\" width=\"{width}\" height=\"{height}\" role=\"img\">");
        return $"{tag}{drawing}{overlay}</svg>";
    }
}
