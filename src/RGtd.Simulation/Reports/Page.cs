using System.Net;
using System.Text;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>A chart, with a name for its own file.</summary>
internal sealed record Figure(string Name, string Svg, string Caption);

/// <summary>One self-contained HTML page. Every method takes plain text and escapes it, so a user's text stays text.</summary>
internal sealed class Page(string title)
{
    private readonly StringBuilder _body = new();
    private readonly List<Figure> _figures = [];

    public IReadOnlyList<Figure> Figures => _figures;

    public void Heading(string text) => Element("h2", text);

    public void Paragraph(string text) => Element("p", text);

    public void Code(string text) => Element("pre", text);

    public void Warnings(IEnumerable<string> warnings) => List("warnings", warnings.Select(warning => ("Warning", warning)));

    /// <summary>A list whose items each begin with a short label, which also picks their color.</summary>
    public void List(string kind, IEnumerable<(string Label, string Text)> items)
    {
        string html = string.Concat(items.Select(item => $"<li><b data-label=\"{Escape(item.Label)}\">{Escape(item.Label)}</b><span>{Escape(item.Text)}</span></li>\n"));
        _body.Append(html.Length == 0 ? "" : $"<ul class=\"{kind}\">\n{html}</ul>\n");
    }

    /// <summary>A table whose first row is its header. A line break in a cell starts a second, fainter line.</summary>
    public void Table(IEnumerable<IEnumerable<string>> rows)
    {
        _body.Append("<div class=\"table\"><table>\n");
        foreach ((int index, IEnumerable<string> row) in rows.Index())
        {
            string tag = index == 0 ? "th" : "td";
            string Cell(string text) => text.Split('\n', 2) is [var main, var faint] ? $"{Escape(main)}<small>{Escape(faint)}</small>" : Escape(text);
            _body.Append("<tr>").AppendJoin("", row.Select(text => $"<{tag}>{Cell(text)}</{tag}>")).Append("</tr>\n");
        }

        _body.Append("</table></div>\n");
    }

    public void Add(params IEnumerable<Figure?> figures)
    {
        _body.Append("<div class=\"figures\">\n");
        foreach (Figure figure in figures.OfType<Figure>())
        {
            _figures.Add(figure);

            // Inline charts share one space of ids.
            _body.Append("<figure>").Append(figure.Svg.Replace("id=\"clipPath", $"id=\"{figure.Name}-", StringComparison.Ordinal).Replace("url(#clipPath", $"url(#{figure.Name}-", StringComparison.Ordinal));
            Element("figcaption", Invariant($"Figure {_figures.Count}. {figure.Caption}"));
            _body.Append("</figure>\n");
        }

        _body.Append("</div>\n");
    }

    public string Html()
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="rgtd-format-version" content="{ResultsFormat.Version}">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            {_body}</body>
            </html>
            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private void Element(string tag, string text) => _body.Append('<').Append(tag).Append('>').Append(Escape(text)).Append("</").Append(tag).Append(">\n");
}
