using System.Globalization;

namespace RGtd.Data;

/// <summary>Reads a table of numbers, with or without a title, a header and an index column.</summary>
internal static class CsvTable
{
    /// <param name="file">The file.</param>
    /// <param name="expectedRows">The number of rows, where it is known; it settles whether a first row 0, 1, 2… is a header.</param>
    /// <param name="ignoredRows">Rows that may hold anything.</param>
    public static NumberArray Read(InputFile file, int? expectedRows, IReadOnlyCollection<int> ignoredRows)
    {
        using var lines = new CsvLines(file);
        string[]? header = FindData(file, lines);
        int width = Math.Max(Width(lines.Texts()), header is null ? 0 : Width(header));
        (int index, int[] columns) = header is null ? (-1, [.. Enumerable.Range(0, width)]) : Columns(file, header, lines.Texts(), width);
        bool mayBeHeader = header is null && width > 1 && IsCounting(lines.Texts()[..width]);

        List<double> values = [];
        List<double> states = [];
        do
        {
            lines.CheckWidth(width);
            states.Add(index < 0 ? double.NaN : lines.Parser.Parse(lines[index]));
            foreach (int column in columns)
            {
                double value = lines.Parser.Parse(lines[column]);
                if (!double.IsFinite(value) && !ignoredRows.Contains(states.Count - 1))
                {
                    string name = header?.ElementAtOrDefault(column) is { Length: > 0 } named ? named : Invariant($"column {column + 1}");
                    throw new InvalidDataException($"{file.Name}, {lines.Place}, {name}: {RowReader.NotANumber(lines.Text(column), lines.Parser)}.");
                }

                values.Add(values.Count < ReadLimits.ArrayValues ? value : throw lines.Error(Invariant($"the table passes the limit of {ReadLimits.ArrayValues:N0} values.")));
            }
        }
        while (lines.MoveNext());

        if (mayBeHeader && states.Count > 1 && states.Count != expectedRows)
        {
            values.RemoveRange(0, states.Count - 1 == expectedRows
                ? width
                : throw file.Error("the first row, 0, 1, …, could be column names or data. Give the columns names, such as phi_0, phi_1, …."));
        }

        var table = new NumberArray(file.Name, [values.Count / columns.Length, columns.Length], [.. values]);
        return index < 0 || states.Any(double.IsNaN) ? table : InStateOrder(file, table, states);
    }

    /// <summary>Moves to the first row of numbers, and gives the header above it, if there is one.</summary>
    private static string[]? FindData(InputFile file, CsvLines lines)
    {
        string[]? above = null;
        for (int skipped = 0; skipped <= ReadLimits.TitleRows && lines.MoveNext(); skipped++)
        {
            string[] cells = lines.Texts()[..Width(lines.Texts())];
            bool isHeader = cells.Length > 1 && (IsIndexName(cells[0]) || (cells[0] is "" && IsCounting(cells[1..])));

            // One number is enough: a row with a bad cell must be refused as data, not skipped as a title.
            if (!isHeader && cells.Any(CellParser.LooksNumeric))
            {
                return above is not null && (Width(above) > 1 || cells.Length == 1) ? above : null;
            }

            above = cells;
        }

        throw file.Error("there is no row of numbers.");
    }

    private static (int Index, int[] Columns) Columns(InputFile file, string[] header, string[] firstRow, int width)
    {
        if (header.Length != width)
        {
            throw file.Error(Invariant($"the header has {header.Length} names, but the first row has {width} cells."));
        }

        int[] all = [.. Enumerable.Range(0, width)];
        int[] indexes = [.. all.Where(c => width > 1 && (IsIndexName(header[c]) || (c == 0 && header[c] is "")))];
        int[] columns = [.. all.Except(indexes)];
        int[] named = [.. columns.Where(c => Names.Numbered(header[c])?.Stem == "phi")];

        // Beside phi columns, one of text is a label. One of numbers could be a feature.
        columns = named.Length == 0 ? columns : [.. columns.Where(c => named.Contains(c) || CellParser.LooksNumeric(firstRow.ElementAtOrDefault(c) ?? ""))];
        if (named.Length > 0 && named.Length < columns.Length)
        {
            throw file.Error($"the column {TextInput.Quote(header[columns.Except(named).First()])} stands among the phi columns. Remove it, or name it like them if it is a feature.");
        }

        bool numbered = columns.Select(c => Names.Numbered(header[c])?.Stem).Distinct().ToArray() is [not null];
        return columns.Length == 0
            ? throw file.Error("there is no column besides the index.")
            : (indexes.OrderBy(c => Names.Key(header[c]) is not ("" or "index" or "unnamed0")).LastOrDefault(-1),
                numbered ? [.. columns.OrderBy(c => Names.Numbered(header[c])?.Index)] : columns);
    }

    private static NumberArray InStateOrder(InputFile file, NumberArray table, List<double> states)
    {
        int[] order = [.. Enumerable.Range(0, states.Count).OrderBy(row => states[row])];
        int gap = Enumerable.Range(0, order.Length).FirstOrDefault(state => states[order[state]] != state, -1);
        double[][] rows = table.Rows();
        return gap < 0
            ? table with { Values = [.. order.SelectMany(row => rows[row])] }
            : throw file.Error(Invariant($"the index column must number the rows 0 to {order.Length - 1}, once each, but it has {states[order[gap]]} where {gap} should be. Remove it to take the rows in file order."));
    }

    private static bool IsIndexName(string name) => Names.Key(name) is "state" or "s" or "obs" or "idstate" or "stateid" or "stateidx" or "stateindex" or "statenumber" or "index" or "idx" or "id" or "unnamed0";

    private static bool IsCounting(string[] cells) => cells.Index().All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture));

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
}
