namespace RGtd.Data;

/// <summary>A table of numbers, with or without a title, a header and an index column.</summary>
internal sealed class CsvTable
{
    private readonly TableTop _top;
    private readonly TableHeader? _header;
    private readonly Table _cells;

    public CsvTable(InputFile file)
    {
        _top = TableTop.Read(file);
        _header = TableHeader.Of(_top);
        int width = Math.Max(_top.Data[0].Width, _header?.Names.Length ?? 0);
        if (_header is not null && _header.Names.Length != width)
        {
            throw file.Error(Invariant($"the header has {_header.Names.Length} names, but the first row has {width} cells."));
        }

        string NameOf(int column) => _header?.Names[column] is { Length: > 0 } name ? name : Invariant($"column {column + 1}");
        string[] names = [.. Enumerable.Range(0, width).Select(NameOf)];
        _cells = file.Csv.Read(_top.Headings.Count, names, ColumnMemory.Heap, ReadLimits.ArrayValues / width);
    }

    private string FileName => Path.GetFileName(_cells.File);

    public NumberArray Read(TableRequest request)
    {
        TableColumns columns = TableColumns.Of(_cells, _top, _header?.Names, request);
        string[]? names = _header is null ? null : Array.ConvertAll(columns.Values, column => _header.Names[column]);
        List<Finding> warnings = [];
        string[]? firstRow = FirstRowAsNames(columns, names, request, warnings);
        if (_header is { RowCount: > 1 })
        {
            warnings.Add(Catalogue.SeveralHeaderRows(FileName, _header.RowCount, names!.Length, Listed(firstRow ?? names)));
        }

        int[] rows = [.. Enumerable.Range(0, _cells.Rows).Skip(firstRow is null ? 0 : 1)];
        Series? index = columns.Index < 0 ? null : _cells.Columns[columns.Index];
        IEnumerable<double> ValuesOf(int row) => columns.Values
            .Select(column => _cells.Columns[column])
            .Select(column => double.IsFinite(column[row]) || request.IsIgnored(row - rows[0], index?.Text(row)) ? column[row] : column.Finite(row));

        // An index that numbers the rows from 0 only sorts them.
        int[] sorted = index is null ? rows : [.. rows.OrderBy(row => index[row])];
        int gap = Enumerable.Range(0, sorted.Length).FirstOrDefault(state => index is not null && index[sorted[state]] != state, -1);
        if (gap >= 0 && !request.TakesLabels && index!.Kind == SeriesKind.Numbers)
        {
            throw _cells.Error(Invariant($"the index column must number the rows 0 to {rows.Length - 1}, once each, but it has ")
                + Invariant($"{index.Text(sorted[gap])} where {gap} should be. Remove it to take the rows in file order."));
        }

        return new(_cells.File, [rows.Length, columns.Values.Length], [.. (gap < 0 ? sorted : rows).SelectMany(ValuesOf)])
        {
            RowLabels = gap < 0 ? null : Labels(index!, rows, request),
            ColumnLabels = firstRow ?? names,
            IndexName = index is null || _header is null ? null : _top.Headings[^1][columns.Index],
            Warnings = warnings,
        };
    }

    private static string Listed(string[] cells) => TextInput.Quote(string.Join(", ", cells.Take(20)));

    private string[] Labels(Series index, int[] rows, TableRequest request)
    {
        foreach (int row in request.TakesLabels ? rows : [])
        {
            if (index.Text(row) is "" || index.Groups.Firsts[index.Groups.Codes[row]] != row)
            {
                throw index.Text(row) is ""
                    ? index.Error(row, "the row has no label")
                    : _cells.Error($"the index column has {TextInput.Quote(index.Text(row))} twice. Each state needs one row.");
            }
        }

        return Array.ConvertAll(rows, index.Text);
    }

    /// <summary>Decides about a first row that could be names as well as data, such as 0, 1, 2 or True, False.</summary>
    private string[]? FirstRowAsNames(TableColumns columns, string[]? names, TableRequest request, List<Finding> warnings)
    {
        bool hasNames = names is not null && names.Distinct().Count() > 1;
        if (hasNames || _cells.Rows == 1 || _cells.Rows == request.ExpectedRows || columns.Values.Length == 1)
        {
            return null;
        }

        var first = new TableRow(Array.ConvertAll(columns.Values, column => _top.Data[0][column]), false);
        bool hasOneRowMore = _cells.Rows - 1 == request.ExpectedRows;
        bool counts = first.Counts(from: 0, first: 0) || (hasOneRowMore && first.Counts(from: 0, first: 1));
        bool isFlags = first is { Width: 2, HasRepeats: false } && first.Kind(0) == CellKind.Flag && first.Kind(1) == CellKind.Flag;
        if ((counts || isFlags) && !hasOneRowMore)
        {
            warnings.Add(Audits.Doubt(
                code: 112,
                $"The first row of {FileName}, {Listed(_top.Data[0].Cells)}, could be column names or data. Give the table a header "
                + "with other names, such as state, a_0, a_1.",
                otherwise: "it is data"));
        }

        return (counts || isFlags) && hasOneRowMore ? first.Cells : null;
    }
}
