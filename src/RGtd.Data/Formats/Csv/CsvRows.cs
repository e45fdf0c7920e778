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

    /// <summary>Whether only the row's first cell is in quotes, as R writes a row's name.</summary>
    public bool HasRowName { get; private set; }

    private int Count => _reader!.Current.ColCount;

    private ReadOnlySpan<char> this[int cell] => Trimmed(_reader!.Current[cell].Span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (Advance())
        {
            SepReader.Row row = _reader!.Current;
            ReadOnlySpan<char> text = row.Span;
            _nextLine = row.LineNumberToExcl;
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

    /// <summary>The cells, less empty ones at the end, and the # with which numpy.savetxt begins a header.</summary>
    public string[] Texts()
    {
        int first = dialect.Separator == ' ' && this[0] is "#" ? 1 : 0;
        string[] cells = [.. Enumerable.Range(first, Count - first).Select(cell => this[cell].ToString())];
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    /// <exception cref="InvalidDataException">The row has too few cells, or too many that are not empty.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(SeriesBuilder[] columns, char mark)
    {
        SepReader.Row row = _reader!.Current;
        if (row.ColCount != columns.Length)
        {
            CheckWidth(columns.Length);
        }

        for (int cell = 0; cell < columns.Length; cell++)
        {
            ReadOnlySpan<char> text = row[cell].Span;
            bool isTrim = text is [> ' ' and <= '~', ..] and [.., > ' ' and <= '~'];
            columns[cell].AddText(isTrim ? text : Trimmed(text), mark);
        }
    }

    public void Dispose() => _reader?.Dispose();

    /// <summary>The library unescapes a cell only if its quote comes first.</summary>
    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> text) =>
        text.Trim() is ['"', .. var inner, '"'] && text.Trim().Length < text.Length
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

    private void CheckWidth(int width)
    {
        int count = Count;
        while (count > width && this[count - 1].IsEmpty)
        {
            count--;
        }

        if (count != width)
        {
            string hint = dialect.Separator switch
            {
                _ when CsvFile.SaysTotal(this[0].ToString()) => CsvFile.OfTotals,
                _ when count < width => "The line is cut off.",
                ',' => "If numbers have decimal commas, separate the cells with semicolons.",
                _ => "",
            };
            throw Error(Invariant($"there are {count} cells, but {width} columns. {hint}").TrimEnd());
        }
    }

    private InvalidDataException Error(string what) => new(Invariant($"{file}, line {Line}: {what}"));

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
        bool hasRowName = false;
        int cell = 0;
        int start = 0;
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

                hasRowName |= cell == 1 && row.TrimStart() is ['"', ..] && text is not ['"', ..];
                cell++;
                start = end + 1;
            }
        }

        return hasRowName;
    }
}
