using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace RGtd.Data;

/// <summary>The rows of some delimited text that are not empty, as cells.</summary>
internal sealed partial class CsvRows(string file, TextBlock block, CsvDialect dialect) : IDisposable
{
    private readonly SepReaderOptions _options = new(new Sep(dialect.Separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
    };

    private SepReader? _reader;
    private int _nextLine = 1;

    /// <summary>The line on which the present row begins.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>Whether only the row's first cell is in quotes, as R writes a row's name.</summary>
    public bool HasRowName { get; private set; }

    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ReadOnlySpan<char> text = _reader!.Current[cell].Span;
            return text is [] or [> ' ' and <= '~', .., > ' ' and <= '~'] or [> ' ' and <= '~'] ? text : Trimmed(text);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (Advance())
        {
            SepReader.Row row = _reader!.Current;
            ReadOnlySpan<char> text = row.Span;
            (Count, _nextLine) = (row.ColCount, row.LineNumberToExcl);
            if (text.Length > ReadLimits.RowLength || Count > ReadLimits.Columns)
            {
                throw TooLong();
            }

            HasRowName = text.Contains('"') && CheckQuotes(text);
            bool startsWithContent = text is [not (' ' or '"' or '`' or ',' or ';' or '\t' or '|'), ..];
            if (startsWithContent || !(text.TrimStart(" \t\",;|").IsWhiteSpace() || text.StartsWith("```")))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The cells, less the "# " with which numpy.savetxt begins a header, and less empty ones at the end.</summary>
    public string[] Texts()
    {
        int first = dialect.Separator == ' ' && this[0] is "#" ? 1 : 0;
        string[] cells = [.. Enumerable.Range(first, Count - first).Select(cell => this[cell].ToString())];
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    /// <summary>Refuses a row with fewer cells than it needs, or with more that are not empty.</summary>
    public void CheckWidth(int width)
    {
        int count = Count;
        while (count > width && this[count - 1].IsEmpty)
        {
            count--;
        }

        if (count != width)
        {
            const string OfCommas = "If numbers have decimal commas, separate the cells with semicolons.";
            string hint = count < width ? "The line is cut off." : dialect.Separator == ',' ? OfCommas : "";
            hint = CsvFile.SaysTotal(this[0].ToString()) ? CsvFile.OfTotals : hint;
            throw Error(Invariant($"there are {count} cells, but {width} columns. {hint}").TrimEnd());
        }
    }

    public InvalidDataException Error(string what) => new(Invariant($"{file}, line {Line}: {what}"));

    public void Dispose() => _reader?.Dispose();

    /// <summary>The library unescapes a cell only if its quote comes first.</summary>
    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> text) => text.Trim() is ['"', .. var inner, '"']
        ? inner.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
        : text.Trim();

    /// <summary>The spaces that pad aligned columns.</summary>
    [GeneratedRegex(@"(?<=^|[ \r\n]) +")]
    private static partial Regex Padding();

    private bool Advance()
    {
        Line = block.Line + _nextLine - 1;
        try
        {
            _reader ??= _options.FromText(dialect.IsAligned ? Padding().Replace(block.Text, "") : block.Text);
            return _reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    private InvalidDataException TooLong()
    {
        string limit = Invariant($"{ReadLimits.RowLength:N0} characters or {ReadLimits.Columns:N0} cells");
        return Error($"the row passes the limit of {limit}. Is a quote left open?");
    }

    /// <summary>A stray quote would swallow cells and rows up to the next one, without a word.</summary>
    /// <returns>As <see cref="HasRowName"/>.</returns>
    private bool CheckQuotes(ReadOnlySpan<char> row)
    {
        bool isQuoted = false;
        (int cell, int start, int quotedCells) = (0, 0, 0);
        for (int end = 0; end <= row.Length; end++)
        {
            isQuoted ^= end < row.Length && row[end] == '"';
            if (end == row.Length || (row[end] == dialect.Separator && !isQuoted))
            {
                ReadOnlySpan<char> text = row[start..end].Trim();
                if (isQuoted || (text is not ['"', .., '"'] && text.ContainsAny('\n', '\r', dialect.Separator)))
                {
                    const string Advice = "Put such a cell in quotes, and double the quote inside.";
                    throw Error(Invariant($"cell {cell + 1} has a quote that is not closed. {Advice}"));
                }

                quotedCells += cell < 2 && text is ['"', ..] ? 1 << cell : 0;
                (cell, start) = (cell + 1, end + 1);
            }
        }

        return quotedCells == 1 && cell > 1;
    }
}
