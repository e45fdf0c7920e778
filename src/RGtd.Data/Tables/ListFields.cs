namespace RGtd.Data;

/// <summary>A field of a file, whose rows may hold lists.</summary>
/// <param name="Items">The items of all rows, one row after another.</param>
/// <param name="Lengths">How many items each row has; null if the field holds no lists.</param>
internal sealed record Field(Series Items, LargeArray<int>? Lengths = null);

/// <summary>Spreads fields of lists over columns: <c>obs</c> gives <c>obs_0</c>, <c>obs_1</c> and so on.</summary>
internal static class ListFields
{
    /// <summary>How the text begins that stands in each column where a row's list does not fit.</summary>
    public const string OtherLength = "this must be a list of";

    public static Series[] Spread(IReadOnlyList<Field> fields, Func<string, bool> isKnown)
    {
        int[] widths = [.. fields.Select(field => field.Lengths is null ? 0 : UsualLength(field.Lengths))];
        IEnumerable<Series> Columns(Field field, int index)
        {
            // Anything may stand for a terminal state, even in most rows. But next_obs is as long as obs.
            bool IsItsState(int other) => widths[other] > 0 && ColumnNames.IsNextOf(field.Items.Name, fields[other].Items.Name);
            int width = widths[Enumerable.Range(0, fields.Count).FirstOrDefault(IsItsState, index)];
            bool isBlank = field is { Lengths: null, Items.Fault: null } && width > 0
                && Enumerable.Range(0, field.Items.Length).Select(field.Items.Text).All(NumberFormat.SaysMissing);
            Field lists = isBlank ? field with { Lengths = field.Items.Memory.Array(field.Items.Length, _ => 1) } : field;
            return lists.Lengths is null ? [field.Items] : Spread(lists, width, isKnown);
        }

        return [.. fields.SelectMany(Columns)];
    }

    /// <summary>A column whose cells are lists as pandas writes them: [0.1, 0.2], [0.1 0.2] or (1, 2).</summary>
    public static Field OfText(Series column)
    {
        LabelStore labels = column.Cells.Labels;
        if (!Enumerable.Range(0, labels.Count).Any(label => IsList(labels[label])))
        {
            return new(column);
        }

        // Other cells must be one and the same placeholder. Ranges such as [0, 40] and (40, 60] are labels.
        IEnumerable<string> cells = Enumerable.Range(0, column.Length).Select(column.Text);
        if (cells.Where(cell => cell.Length > 0 && !IsList(cell)).Distinct().Take(2).ToArray() is [_, _] or [['(' or '[', ..]])
        {
            return new(column);
        }

        var items = new SeriesBuilder(column.Memory);
        int Split(int row)
        {
            string cell = column.Text(row);
            string[] own = IsList(cell) ? cell[1..^1].Split([',', ' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries) : [];
            Array.ForEach(own, item => items.AddText(item));
            return own.Length;
        }

        LargeArray<int> lengths = column.Memory.Array(column.Length, Split);
        return new(items.ToSeries(column.Name, column.Origin), lengths);
    }

    /// <summary>The columns of a list of some width, unless there would be too many.</summary>
    public static IEnumerable<Series> Named(Origin origin, string name, double width, bool isKnown, Func<int, Series> column)
    {
        // Images are often stored beside the features. Unless they are asked for, they would only crowd the columns.
        int most = isKnown ? ReadLimits.Columns : ReadLimits.UnknownList;
        string fault = Invariant($"{origin.File}: {TextInput.Quote(name)} passes the limit of {most:N0} columns.");
        return width > most
            ? [Series.Unreadable(name, new(fault))]
            : Enumerable.Range(0, (int)width).Select(item => column(item).Named(Invariant($"{name}_{item}"), origin));
    }

    private static bool IsList(ReadOnlySpan<char> cell) => cell is ['[', .., ']'] || (cell is ['(', .., ')'] && cell.Contains(','));

    /// <summary>The commonest length. One value wins only if no list is longer.</summary>
    private static int UsualLength(LargeArray<int> lengths) => Enumerable.Range(0, lengths.Length)
        .CountBy(row => Math.Max(1, lengths[row]))
        .DefaultIfEmpty(new(1, 0))
        .MaxBy(length => (length.Key > 1, length.Value, length.Key))
        .Key;

    private static IEnumerable<Series> Spread(Field field, int width, Func<string, bool> isKnown)
    {
        (Series items, LargeArray<int> lengths) = (field.Items, field.Lengths!);
        const int Misfit = -2;
        int end = 0;
        int StartOf(int row)
        {
            int start = end;
            end += lengths[row];
            bool IsBlank(int item) => NumberFormat.SaysMissing(items.Text(item));
            return lengths[row] == width ? start : Enumerable.Range(start, lengths[row]).All(IsBlank) ? -1 : Misfit;
        }

        LargeArray<int> starts = items.Memory.Array(lengths.Length, StartOf);
        string fault = Invariant($"{OtherLength} {width} values, as in the other rows");
        double? misfit = starts.Span.Contains(Misfit) ? Cells.OfLabel(items.Cells.Labels.Add(fault)) : null;
        Series Column(int item)
        {
            Series taken = items.Take(starts.Length, row => starts[row] < 0 ? -1 : starts[row] + item);
            return misfit is null ? taken : taken.Map(row => starts[row] == Misfit ? misfit : null);
        }

        return Named(items.Origin, items.Name, width, isKnown.KnowsList(items.Name), Column);
    }
}
