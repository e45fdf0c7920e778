using System.Net;
using System.Text;

namespace RGtd.Simulation;

/// <summary>A <see cref="Document"/> as one self-contained HTML page. A user's text is escaped.</summary>
internal sealed class Page
{
    private readonly StringBuilder _body = new();
    private readonly List<Figure> _figures = [];
    private readonly HashSet<string> _shown = [];
    private string _pendingHeading = "";
    private int _captions;

    public Page(Document document)
    {
        ILookup<bool, Block> isAnswer = document.BlocksFor(page: true)
            .ToLookup(block => block is Block.Paragraph { Tone: Tone.Answer or Tone.Good or Tone.Bad });
        Finding[] warnings = [.. document.Warnings.Except(document.Reasons).OrderBy(warning => warning.Kind)];

        isAnswer[true].ToList().ForEach(Add);
        PointTo(warnings);
        isAnswer[false].ToList().ForEach(Add);
        if (warnings.Length > 0)
        {
            _pendingHeading = "<h2 id=\"warnings\">Warnings</h2>\n";
            Add(new Block.List([.. warnings.Codes().Zip(warnings.Messages())]));
        }

        Html = Framed(Escape(document.Title));
    }

    public string Html { get; }

    public IReadOnlyList<Figure> Figures => _figures;

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>A label also picks its color.</summary>
    private static string Label(string text) => $"<b data-label=\"{Escape(text)}\">{Escape(text)}</b>";

    private static string HtmlOf(Block.Paragraph paragraph) => paragraph.Tone switch
    {
        Tone.Code => $"<pre>{Escape(paragraph.Text)}</pre>\n",
        _ => $"<p class=\"{paragraph.Tone.ToName()}\">{Escape(paragraph.Text)}</p>\n",
    };

    private static string HtmlOf(Block.List list)
    {
        var items = list.Items.Select(item => $"<li>{Label(item.Label)}<span>{Escape(item.Text)}</span></li>\n");
        return $"<ul>\n{string.Concat(items)}</ul>\n";
    }

    private static string HtmlOf(Block.Table table)
    {
        string Cell(string text) => text.Split('\n', 2) switch
        {
            [var main, var faint] => $"{Escape(main)}<small>{Escape(faint)}</small>",
            ["Holds" or "Undecided" or "Does not hold"] when table.Kind == TableKind.Words => Label(text),
            _ => Escape(text),
        };
        string Row(string[] cells, int index)
        {
            string tag = index == 0 && table.Kind != TableKind.Facts ? "th" : "td";
            return $"<tr>{string.Concat(cells.Select(text => $"<{tag}>{Cell(text)}</{tag}>"))}</tr>\n";
        }

        string rows = string.Concat(table.Rows.Select(Row));
        string html = $"<div class=\"table\"><table class=\"{table.Kind.ToName()}\">\n{rows}</table></div>\n";
        return table.FoldedAs is { } summary
            ? $"<details><summary>{Escape(summary)}</summary>\n{html}</details>\n"
            : html;
    }

    private string HtmlOf(Block.Figures figures)
    {
        string Caption(string text) => Invariant($"<figcaption>Figure {++_captions}. {Escape(text)}</figcaption>\n");
        if (figures.Caption is { } caption)
        {
            string panels = string.Join('\n', figures.Items.Select(Inline));
            return $"<figure><div class=\"panels\">\n{panels}</div>\n{Caption(caption)}</figure>\n";
        }

        string Captioned(Figure figure) => $"<figure>{Inline(figure)}{Caption(figure.Caption)}</figure>\n";
        return $"<div class=\"figures\">\n{string.Concat(figures.Items.Select(Captioned))}</div>\n";
    }

    /// <summary>A figure is shown once, and a heading only if something follows it.</summary>
    private void Add(Block block)
    {
        if (block is Block.Paragraph { Tone: Tone.Heading } heading)
        {
            _pendingHeading = $"<h2>{Escape(heading.Text)}</h2>\n";
            return;
        }

        string html = block switch
        {
            Block.Paragraph paragraph => HtmlOf(paragraph),
            Block.List list => HtmlOf(list),
            Block.Table table => HtmlOf(table),
            Block.Figures figures when figures.Items.Where(each => _shown.Add(each.Name)).ToArray() is [_, ..] unseen =>
                HtmlOf(figures with { Items = unseen }),
            _ => "",
        };
        if (html.Length > 0)
        {
            _body.Append(_pendingHeading).Append(html);
            _pendingHeading = "";
        }
    }

    private void PointTo(Finding[] warnings)
    {
        string words = warnings.Length == 1 ? "the warning" : Invariant($"the {warnings.Length} warnings");
        string link = $"<a href=\"#warnings\">{words} at the end</a>";
        _body.Append(warnings.Length == 0 ? "" : $"<p>Read {link} before relying on this.</p>\n");
    }

    /// <summary>
    /// Keeps a figure for its own file, and gives its text for the page, where all charts share one space of ids.
    /// </summary>
    private string Inline(Figure figure)
    {
        // A name may hold that of a rule, which a shard can spell any way.
        static char Safe(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '-' ? letter : '_';
        string name = string.Concat(figure.Name.Select(Safe));
        _figures.Add(figure with { Name = name });
        return figure.Svg
            .Replace("id=\"clipPath", $"id=\"{name}-", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{name}-", StringComparison.Ordinal);
    }

    private string Framed(string title)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="rgtd-format-version" content="{JsonMap.ResultsVersion}">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{title}</h1>
            {_body}</body>
            </html>
            """;
    }
}
