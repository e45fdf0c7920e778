namespace RGtd.Data;

/// <summary>Which column of a table labels the rows, and which hold the values.</summary>
/// <param name="Index">The column of labels, or −1.</param>
/// <param name="Values">The columns of values, in the order in which they are returned.</param>
internal sealed record TableColumns(int Index, int[] Values)
{
    private static readonly string[] RemarkWords =
        ["note", "notes", "remark", "remarks", "comment", "comments", "description", "reason", "rationale"];

    public static TableColumns Of(Table file, TableTop top, string[]? header, TableRequest request)
    {
        TableRow first = top.Data[0];
        int width = file.Columns.Length;

        int[] all = [.. Enumerable.Range(0, width)];
        bool Labels(int column) => IsIndex(header!, column) || (column == 0 && request.IndexNames.Contains(header![0]));
        int[] indexes = header is null || width == 1 ? [] : [.. all.Where(Labels)];
        int[] values = [.. all.Except(indexes)];
        int index = indexes.OrderBy(column => !IsRowCounter(header![column])).LastOrDefault(-1);

        bool lacksLabels = index < 0 || IsRowCounter(header![index]);
        if (request.TakesLabels && lacksLabels && values.Length > 1 && IsText(top, values[0]))
        {
            index = values[0];
            values = values[1..];
        }

        if (request.IsPolicy && header is not null)
        {
            values = [.. values.Where(column => !IsRemark(top, header[column], column))];
        }

        if (values.Length == 0)
        {
            throw file.Error("there is no column besides the index.");
        }

        return new(index, header is null ? values : InOrder(header, WithoutNotes(file, header, first, values)));
    }

    private static bool IsIndex(string[] header, int column) =>
        TableRow.IsIndexName(header[column]) || (column == 0 && header[column] is "");

    private static bool IsRowCounter(string name) => Names.Key(name) is "" or "index" or "unnamed0";

    // Most cells must be text, so that one mistyped number does not turn a feature into labels.
    private static bool IsText(TableTop top, int column) =>
        top.Data.Any(row => row.Kind(column) == CellKind.Word)
        && 2 * top.Data.Count(row => row.Kind(column) == CellKind.Number) < top.Data.Length;

    private static bool IsRemark(TableTop top, string name, int column)
    {
        bool isNamedSo = Names.Words(name).Intersect(RemarkWords).Any();
        bool hasWords = top.Data.Any(row => row.Kind(column) == CellKind.Word && !row[column].Any(char.IsAsciiDigit));
        bool hasValues = top.Data.Any(row => row.Kind(column) is CellKind.Number or CellKind.Flag);
        return (isNamedSo || hasWords) && !hasValues;
    }

    /// <summary>Beside phi columns, one of text is a note. One of numbers could be a feature.</summary>
    private static int[] WithoutNotes(Table file, string[] header, TableRow first, int[] columns)
    {
        int[] features = [.. columns.Where(column => Names.Numbered(header[column])?.Stem == "phi")];
        if (features.Length == 0)
        {
            return columns;
        }

        int stray = columns.Except(features).FirstOrDefault(column => NumberFormat.LooksNumeric(first[column]), -1);
        if (stray >= 0)
        {
            throw file.Error($"the column {TextInput.Quote(header[stray])} stands among the phi columns. "
                + "Remove it, or name it like them if it is a feature.");
        }

        return features;
    }

    private static int[] InOrder(string[] header, int[] columns)
    {
        string?[] stems = [.. columns.Select(column => Names.Numbered(header[column])?.Stem).Distinct()];
        return stems is [not null] ? [.. columns.OrderBy(column => Names.Numbered(header[column])?.Index)] : columns;
    }
}
