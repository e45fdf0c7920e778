namespace RGtd.Data;

/// <summary>A table of numbers, with or without a title, a header and an index column.</summary>
internal sealed class CsvTable
{
    private const int MostCellsShown = 20;

    private readonly TableTop _top;
    private readonly TableHeader? _header;
    private readonly Table _cells;

    public CsvTable(InputFile file)
    {
        _top = TableTop.Read(file);
        _header = TableHeader.Of(_top);
        int width = _top.Data[0].Width;
        string[] names = _header?.Names ?? new string[width];
        if (names.Length < width)
        {
            throw file.Error(Invariant($"the header has {names.Length} names, but the first row has {width} cells."));
        }

        names = [.. names.Select((name, column) => name is null or "" ? Invariant($"column {column + 1}") : name)];
        _cells = file.Csv.Read(_top.Headings.Length, names, ColumnMemory.Heap, ReadLimits.ArrayValues / names.Length);
    }

    private string FileName => Path.GetFileName(_cells.File);

    public NumberArray Read(TableRequest request)
    {
        (int indexPlace, int[] places) = TableColumns.Of(_cells, _top, _header?.Names, request);
        Series? index = _cells.Columns.ElementAtOrDefault(indexPlace);
        string[]? names = _header is null ? null : Array.ConvertAll(places, place => _header.Names[place]);
        List<Finding> warnings = [];
        var firstRow = new TableRow(Array.ConvertAll(places, place => _top.Data[0][place]), HasRowName: false);
        bool hasOwnNames = names?.Distinct().Count() > 1;
        int first = !hasOwnNames && IsHeader(firstRow, request.ExpectedRows, warnings) ? 1 : 0;
        names = first == 1 ? firstRow.Cells : names;
        if (_header is { RowCount: > 1 })
        {
            warnings.Add(Catalogue.SeveralHeaderRows(FileName, _header.RowCount, places.Length, Listed(names!)));
        }

        bool IsSound(int row, double value) =>
            double.IsFinite(value) || request.IsIgnored(row - first, index?.Text(row));
        double ValueAt(int row, Series column) => IsSound(row, column[row]) ? column[row] : column.Finite(row);
        int[] rows = [.. Enumerable.Range(first, _cells.Rows - first)];
        string[]? labels = index is null ? null : SortOrLabel(index, rows, request.TakesLabels);
        double[] values = [.. rows.SelectMany(row => places.Select(place => ValueAt(row, _cells.Columns[place])))];
        return new(_cells.File, [rows.Length, places.Length], values)
        {
            RowLabels = labels,
            ColumnLabels = names,
            IndexName = index is null || _header is null ? null : _top.Headings[^1][indexPlace],
            Warnings = warnings,
        };
    }

    private static string Listed(string[] cells) => TextInput.Quote(string.Join(", ", cells.Take(MostCellsShown)));

    /// <summary>An index that numbers the rows from 0 only sorts them. Any other gives them labels.</summary>
    private string[]? SortOrLabel(Series index, int[] rows, bool takesLabels)
    {
        int[] sorted = [.. rows.OrderBy(row => index[row])];
        if (RowSet.Full(rows.Length).Find(state => index[sorted[state]] != state) is not { } gap)
        {
            sorted.CopyTo(rows, 0);
            return null;
        }

        if (!takesLabels && index.Kind == SeriesKind.Numbers)
        {
            throw _cells.Error(Invariant($"the index column must number the rows 0 to {rows.Length - 1}, once each, ")
                + Invariant($"but it has {index.Text(sorted[gap])} where {gap} should be. ")
                + "Remove it to take the rows in file order.");
        }

        string[] labels = Array.ConvertAll(rows, index.Text);
        if (takesLabels && Array.IndexOf(labels, "") is >= 0 and var blank)
        {
            throw index.Error(rows[blank], "the row has no label");
        }

        int twice = takesLabels ? Array.FindIndex(rows, row => index.Groups.FirstLike(row) != row) : -1;
        return twice < 0 ? labels : throw _cells.Error(
            $"the index column has {TextInput.Quote(labels[twice])} twice. Each state needs one row.");
    }

    /// <summary>Decides about a first row that could be names as well as data: 0, 1, 2 or True, False.</summary>
    private bool IsHeader(TableRow first, int? expectedRows, List<Finding> warnings)
    {
        if (_cells.Rows == 1 || _cells.Rows == expectedRows || first.Width == 1)
        {
            return false;
        }

        bool isFlags = first is { Width: 2, HasRepeats: false }
            && (first.Kind(0), first.Kind(1)) is (CellKind.Flag, CellKind.Flag);
        bool mayBeNames = isFlags || first.Counts(from: 0, first: 0);
        if (_cells.Rows - 1 == expectedRows)
        {
            return mayBeNames || first.Counts(from: 0, first: 1);
        }

        if (mayBeNames)
        {
            warnings.Add(Audits.Doubt(
                code: 112,
                $"The first row of {FileName}, {Listed(_top.Data[0].Cells)}, could be column names or data. Give the "
                + "table a header with other names, such as state, a_0, a_1.",
                otherwise: "it is data"));
        }

        return false;
    }
}
