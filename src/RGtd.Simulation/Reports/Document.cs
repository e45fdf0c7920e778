namespace RGtd.Simulation;

/// <summary>How a paragraph is set.</summary>
internal enum Tone
{
    Plain,

    /// <summary>The answer. A page sets it off at its top, and may color it as good or bad news.</summary>
    Answer,
    Good,
    Bad,

    /// <summary>Small print.</summary>
    Note,

    /// <summary>A line that a terminal does not wrap.</summary>
    Line,

    /// <summary>A command.</summary>
    Code,

    /// <summary>The title of a section. A terminal has too little on it to need those.</summary>
    Heading,
}

internal enum TableKind
{
    Numbers,

    /// <summary>Its cells wrap.</summary>
    Words,

    /// <summary>Titles beside their values, with no header.</summary>
    Facts,
}

/// <summary>A part of a <see cref="Document"/>. All its text is plain, and each output makes it harmless.</summary>
internal abstract record Block
{
    public sealed record Paragraph(string Text, Tone Tone) : Block;

    /// <summary>Items that each begin with a short label, such as a code.</summary>
    public sealed record List((string Label, string Text)[] Items) : Block;

    /// <summary>The first row is the header. A line break in a cell starts a second, fainter line.</summary>
    /// <param name="FoldedAs">What a page shows in its place, until that is opened.</param>
    public sealed record Table(string[][] Rows, TableKind Kind, string? FoldedAs) : Block;

    /// <summary>Charts with their own captions, or small panels under one.</summary>
    public sealed record Figures(Figure[] Items, string? Caption) : Block;

    /// <summary>What is worked out only when it is spelled: on a page, in a terminal, or for null in both.</summary>
    public sealed record Deferred(bool? OnPage, Action<Document> Add) : Block;
}

/// <summary>
/// What a command has to say to people, before it is spelled as a terminal's text or as a <see cref="Page"/>. Whatever
/// is empty is left out.
/// </summary>
/// <param name="title">That of the page.</param>
internal sealed class Document(string title)
{
    private readonly List<Block> _blocks = [];

    public string Title => title;

    /// <summary>A page ends with these, and a terminal gets them on standard error.</summary>
    public IReadOnlyList<Finding> Warnings { get; init; } = [];

    /// <summary>Those of the warnings that the blocks give already, as the reasons of a verdict.</summary>
    public IReadOnlyList<Finding> Reasons { get; init; } = [];

    public void Heading(string text) => Paragraph(text, Tone.Heading);

    public void Paragraph(string text, Tone tone = Tone.Plain) =>
        AddIf(text.Length > 0, new Block.Paragraph(text, tone));

    public void List(IEnumerable<(string Label, string Text)> items) => AddIf(items.Any(), new Block.List([.. items]));

    public void Table(
        IEnumerable<IEnumerable<string>> rows, TableKind kind = TableKind.Numbers, string? foldedAs = null)
    {
        string[][] cells = [.. rows.Select(row => row.ToArray())];
        AddIf(cells.Length > (kind == TableKind.Facts ? 0 : 1), new Block.Table(cells, kind, foldedAs));
    }

    /// <summary>A table with a row for each item. A column in which every cell is empty is left out.</summary>
    public void TableOf<T>(IEnumerable<T> items, params (string Title, Func<T, string> Cell)[] columns)
    {
        string[][] rows = [.. items.Select(item => Array.ConvertAll(columns, column => column.Cell(item)))];
        int[] filled = [.. Enumerable.Range(0, columns.Length).Where(column => rows.Any(row => row[column] != ""))];
        string[] header = Array.ConvertAll(columns, column => column.Title);
        Table(rows.Prepend(header).Select(row => filled.Select(column => row[column])));
    }

    public void Facts(params IEnumerable<(string Title, string Value)> facts) =>
        Table(facts.Where(fact => fact.Value != "").Select(fact => new[] { fact.Title, fact.Value }), TableKind.Facts);

    /// <summary>Charts take long to draw, so they are added within <see cref="OnPage"/>.</summary>
    public void Figures(IEnumerable<Figure?> figures, string? caption = null)
    {
        Figure[] drawn = [.. figures.OfType<Figure>()];
        AddIf(drawn.Length > 0, new Block.Figures(drawn, caption));
    }

    public void OnPage(Action<Document> add) => _blocks.Add(new Block.Deferred(OnPage: true, add));

    public void InTerminal(Action<Document> add) => _blocks.Add(new Block.Deferred(OnPage: false, add));

    /// <summary>For what takes long, and is not needed where only JSON is asked for.</summary>
    public void Later(Action<Document> add) => _blocks.Add(new Block.Deferred(OnPage: null, add));

    /// <summary>The blocks that one of the two outputs has.</summary>
    public IEnumerable<Block> BlocksFor(bool page) => _blocks.SelectMany(block => block switch
    {
        Block.Deferred part => (part.OnPage ?? page) == page ? Filled(part.Add).BlocksFor(page) : [],
        _ => [block],
    });

    private Document Filled(Action<Document> add)
    {
        var part = new Document(title);
        add(part);
        return part;
    }

    private void AddIf(bool hasContent, Block block) => _blocks.AddRange(hasContent ? [block] : []);
}
