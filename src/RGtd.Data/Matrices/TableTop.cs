namespace RGtd.Data;

/// <summary>The first rows of a table, divided into those above the data and those of the data.</summary>
/// <param name="Headings">Titles and header rows.</param>
/// <param name="Data">The first few rows of data; at least one.</param>
internal sealed record TableTop(TableRow[] Headings, TableRow[] Data)
{
    public static TableTop Read(InputFile file)
    {
        TableRow[] top = file.Csv.Top;
        for (int row = 0; row < top.Length && row <= ReadLimits.TitleRows; row++)
        {
            if (!IsHeading(top[row], top[..row], top.ElementAtOrDefault(row + 1) ?? new([], HasRowName: false)))
            {
                return new(top[..row], top[row..]);
            }
        }

        throw file.Error(top.Length > ReadLimits.TitleRows
            ? $"there is no row of numbers near the top. {ReadLimits.OfTitleRows}"
            : "there is no row of numbers.");
    }

    private static bool IsHeading(TableRow row, TableRow[] above, TableRow below)
    {
        TableRow? header = above is [.., { Width: > 1 } last] ? last : null;
        if (row.Width <= 1 && row.Kind(0) is CellKind.Word or CellKind.Blank)
        {
            // Below a single header, this is the label of a state whose values are blank.
            bool hasOneHeader = header is not null && above is not [.., { Width: > 1 }, _];
            return !hasOneHeader || below.Width == 1 || row.StartsWithIndexName;
        }

        return row.Has(CellKind.Number) ? NumbersAreNames(row, header, below) : WordsAreNames(row, below);
    }

    // A row with a bad cell must be refused and not skipped as a title, so numbers are names only with a reason.
    private static bool NumbersAreNames(TableRow row, TableRow? header, TableRow below)
    {
        bool followsWholeHeader = header is { HasRepeats: false };
        if (row.StartsWithIndexName)
        {
            // A state may itself be called s.
            return !followsWholeHeader || !(header!.StartsWithIndexName || header[0] is "");
        }

        if (row.Kind(0) == CellKind.Blank)
        {
            bool namesColumns = header is null ? !row.HasRepeats : header[0] is "";
            return row.Counts(from: 1, first: 0) || (namesColumns && row.IsWholeNumbers(from: 1));
        }

        if (row.Kind(0) != CellKind.Word)
        {
            return false;
        }

        // pandas writes the name of each level of the columns before that level, and the index's name below them all.
        if (header is not null && below.Width == 1 && below.StartsWithIndexName)
        {
            return true;
        }

        bool numbersColumns = row.Width > 2 && (row.Counts(from: 1, first: 0) || row.Counts(from: 1, first: 1));
        return numbersColumns && !followsWholeHeader && below.Kind(0) == CellKind.Number;
    }

    private static bool WordsAreNames(TableRow row, TableRow below)
    {
        // No column holds both yes and 0.9.
        bool NamesNumbers(int cell) =>
            row.Kind(cell) is CellKind.Flag or CellKind.Word && below.Kind(cell) == CellKind.Number;
        return row.Has(CellKind.Word, from: 1)
            || row.StartsWithIndexName
            || (row.Kind(0) == CellKind.Blank && row.Has(CellKind.Flag))
            || Enumerable.Range(0, row.Width).Any(NamesNumbers);
    }
}
