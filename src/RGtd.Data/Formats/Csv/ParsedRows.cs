namespace RGtd.Data;

/// <summary>The cells of some rows of delimited text, by column, and the lines that the rows stand on.</summary>
internal sealed class ParsedRows(int width, ColumnMemory memory)
{
    // Most rows stand on the line after that of the row before. These are the others.
    private readonly LargeList<(int Row, long Line)> _jumps = new(memory);

    public SeriesBuilder[] Columns { get; } = [.. Enumerable.Range(0, width).Select(_ => new SeriesBuilder(memory))];

    public int Count => Columns[0].Count;

    public long LineOf(int row)
    {
        int jump = Enumerable.Range(0, _jumps.Count).Last(jump => _jumps[jump].Row <= row);
        return _jumps[jump].Line + row - _jumps[jump].Row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginRow(long line) => Place(Count, line);

    public void Append(ParsedRows later)
    {
        foreach ((int row, long line) in later._jumps.ToArray().Span)
        {
            Place(Count + row, line);
        }

        for (int column = 0; column < width; column++)
        {
            Columns[column].Append(later.Columns[column].ToCells());
        }
    }

    public void Clear()
    {
        _jumps.Clear();
        Array.ForEach(Columns, column => column.Clear());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int row, long line)
    {
        if (_jumps.Count == 0 || line - row != _jumps[_jumps.Count - 1].Line - _jumps[_jumps.Count - 1].Row)
        {
            _jumps.Add((row, line));
        }
    }
}
