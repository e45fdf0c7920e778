namespace RGtd.Data;

/// <summary>What a cell holds, as far as that tells a heading from data.</summary>
internal enum CellKind
{
    Blank,
    Number,

    /// <summary>A word such as yes or False, which may be a value or a name.</summary>
    Flag,

    /// <summary>A word such as NaN or None, which stands where a number is missing.</summary>
    Placeholder,
    Word,
}

/// <summary>One of the first rows of a table, less the empty cells at its end.</summary>
/// <param name="Cells">The cells.</param>
/// <param name="HasRowName">Whether only the first cell is in quotes, as R writes a row's name.</param>
internal sealed record TableRow(string[] Cells, bool HasRowName)
{
    public int Width => Cells.Length;

    public bool HasRepeats => Cells.Skip(1).Distinct().Count() < Width - 1 || (Width > 1 && Cells[0] == Cells[1]);

    public bool StartsWithIndexName => IsIndexName(this[0]);

    public string this[int cell] => cell < Width ? Cells[cell] : "";

    public static bool IsIndexName(string name) => Names.Key(name) is "state" or "s" or "obs" or "idstate" or "stateid"
        or "stateidx" or "stateindex" or "statenumber" or "index" or "idx" or "id" or "unnamed0";

    public CellKind Kind(int cell) => this[cell] switch
    {
        "" => CellKind.Blank,
        var text when !NumberFormat.LooksNumeric(text) => CellKind.Word,
        var text when !double.IsNaN(NumberFormat.Flag(text)) => CellKind.Flag,
        var text => text[0] != '#' && text.Any(char.IsAsciiDigit) ? CellKind.Number : CellKind.Placeholder,
    };

    public bool Has(CellKind kind, int from = 0) =>
        Enumerable.Range(0, Width).Skip(from).Any(cell => Kind(cell) == kind);

    /// <summary>Whether the cells from one place on are first, first + 1, and so on.</summary>
    public bool Counts(int from, int first) => Width > from
        && Cells.Skip(from).Index().All(cell => cell.Item == Invariant($"{first + cell.Index}"));

    public bool IsWholeNumbers(int from) => Cells.Skip(from).All(cell => long.TryParse(cell, out _));
}
