namespace RGtd.Data;

/// <summary>One name for each column of a table, from its one or more header rows. An unnamed index has "".</summary>
/// <param name="Names">The names.</param>
/// <param name="RowCount">How many rows they came from.</param>
internal sealed record TableHeader(string[] Names, int RowCount)
{
    /// <summary>The header, or null if only titles stand above the data.</summary>
    public static TableHeader? Of(TableTop top)
    {
        TableRow first = top.Data[0];
        TableRow[] rows = top.Headings;
        if (rows is [.., { Width: 1 } only] && (first.Width == 1 || (first.Width == 2 && first.HasRowName)))
        {
            return new(first.Width == 1 ? only.Cells : ["", only[0]], 1);
        }

        // Below several levels of column names, pandas gives the name of the index a row of its own.
        bool hasIndexRow = rows is [.., { Width: > 1 }, { Width: 1 }];
        TableRow[] levels = [.. rows.SkipLast(hasIndexRow ? 1 : 0).Reverse().TakeWhile(row => row.Width > 1).Reverse()];
        if (levels.Length == 0)
        {
            return null;
        }

        string[] names = Merge(levels);
        if (names.Length == first.Width - 1 && names[0] is not "" && !TableRow.IsIndexName(names[0]))
        {
            // R gives its row names no heading.
            names = ["", .. names];
        }
        else if (hasIndexRow || HasUnnamedIndex(levels, names.Length))
        {
            names = ["", .. names[1..]];
        }

        return new(names, levels.Length + (hasIndexRow ? 1 : 0));
    }

    private static bool HasUnnamedIndex(TableRow[] levels, int width)
    {
        TableRow last = levels[^1];
        if (levels.Any(level => level.StartsWithIndexName && level.Width == width))
        {
            return levels.Length > 1 && !last.StartsWithIndexName;
        }

        bool numbersColumns = last.Kind(0) == CellKind.Word && last.Has(CellKind.Number)
            && last.IsWholeNumbers(from: 1);
        return numbersColumns || levels.Any(level => level[0] is "" && level.Width == width && width > 2);
    }

    /// <summary>The one level that tells the columns apart, or else all levels joined.</summary>
    private static string[] Merge(TableRow[] levels)
    {
        TableRow last = levels[^1];
        TableRow[] full = [.. levels.Where(level => level.Width == last.Width)];
        TableRow[] telling = [.. full.Where(level => !level.HasRepeats)];
        if (full.Length == 1 || telling.Length > 0)
        {
            TableRow? named = telling.LastOrDefault(level => level.StartsWithIndexName);
            return (named ?? telling.LastOrDefault() ?? last).Cells;
        }

        string Joined(int cell) => string.Join('_', full.Select(level => level[cell]).Where(name => name.Length > 0));
        return [.. Enumerable.Range(0, last.Width).Select(Joined)];
    }
}
