namespace RGtd.Data;

/// <summary>A field of a file, whose rows may hold lists.</summary>
/// <param name="Items">The items of all rows, one row after another.</param>
/// <param name="Lengths">How many items each row has; null if the field holds no lists.</param>
internal sealed record Field(Series Items, LargeArray<int>? Lengths = null);

/// <summary>Spreads fields of lists over columns: <c>obs</c> gives <c>obs_0</c>, <c>obs_1</c> and so on.</summary>
internal static class ListFields
{
    private const string OtherLength = "this must be a list of";

    private static readonly char[] BetweenItems = [',', ' ', '\n', '\r'];

    /// <summary>Whether a cell is the text that stands in each column where a row's list does not fit.</summary>
    public static bool IsMisfit(string cell) => cell.StartsWith(OtherLength, StringComparison.Ordinal);

    public static Series[] Spread(Field[] fields, Func<string, bool> isKnown)
    {
        Field[] lists = Array.FindAll(fields, field => field.Lengths is not null);
        IEnumerable<Series> Columns(Field field)
        {
            // Anything may stand for a terminal state, even in most rows. But next_obs is as long as obs.
            Series items = field.Items;
            Field? state = Array.Find(lists, other => ColumnNames.IsNextOf(items.Name, other.Items.Name));
            LargeArray<int>? lengths = field.Lengths;
            if (lengths is null && state is not null && items.Fault is null && AreBlank(items, 0, items.Length))
            {
                lengths = items.Memory.Array(items.Length, _ => 1);
            }

            return lengths is null ? [items] : Spread(items, lengths, UsualLength(state?.Lengths ?? lengths), isKnown);
        }

        return [.. fields.SelectMany(Columns)];
    }

    /// <summary>A column whose cells are lists as pandas writes them: [0.1, 0.2], [0.1 0.2] or (1, 2).</summary>
    public static Field OfText(Series column)
    {
        LabelStore labels = column.Cells.Labels;
        if (!labels.All.Any(label => IsList(labels[label])))
        {
            return new(column);
        }

        // Other cells must be one and the same placeholder. Ranges such as [0, 40] and (40, 60] are labels.
        IEnumerable<string> others = column.Rows.Select(column.Text).Where(cell => cell.Length > 0 && !IsList(cell));
        if (others.Distinct().Take(2).ToArray() is [_, _] or [['(' or '[', ..]])
        {
            return new(column);
        }

        var items = new SeriesBuilder(column.Memory);
        LargeArray<int> lengths = column.Memory.Array<int>(column.Length);
        foreach (int row in column.Rows)
        {
            string cell = column.Text(row);
            string[] own = IsList(cell) ? cell[1..^1].Split(BetweenItems, StringSplitOptions.RemoveEmptyEntries) : [];
            Array.ForEach(own, item => items.AddText(item));
            lengths[row] = own.Length;
        }

        return new(items.ToSeries(column.Name, column.Origin), lengths);
    }

    /// <summary>The columns of a list of some width, unless there would be too many.</summary>
    public static IEnumerable<Series> Named(
        Origin origin, string name, double width, bool isKnown, Func<int, Series> column)
    {
        int most = ReadLimits.ListLength(isKnown);
        string fault = Invariant($"{origin.File}: {TextInput.Quote(name)} passes the limit of {most:N0} columns.");
        return width > most
            ? [Series.Unreadable(name, new(fault))]
            : Enumerable.Range(0, (int)width).Select(item => column(item).Named(Invariant($"{name}_{item}"), origin));
    }

    /// <summary>It goes by the text, since the items' type must not be decided while they may get a label.</summary>
    private static bool AreBlank(Series items, int start, int count) =>
        Enumerable.Range(start, count).Select(items.Text).All(NumberFormat.SaysMissing);

    private static bool IsList(ReadOnlySpan<char> cell) =>
        cell is ['[', .., ']'] || (cell is ['(', .., ')'] && cell.Contains(','));

    /// <summary>The commonest length. One value wins only if no list is longer.</summary>
    private static int UsualLength(LargeArray<int> lengths) => Enumerable.Range(0, lengths.Length)
        .CountBy(row => Math.Max(1, lengths[row]))
        .DefaultIfEmpty(new(1, 0))
        .MaxBy(length => (length.Key > 1, length.Value, length.Key))
        .Key;

    private static IEnumerable<Series> Spread(
        Series items, LargeArray<int> lengths, int width, Func<string, bool> isKnown)
    {
        LargeArray<int> starts = items.Memory.Array<int>(lengths.Length);
        var misfits = new RowSet(lengths.Length);
        for (int row = 0, start = 0; row < lengths.Length; start += lengths[row++])
        {
            starts[row] = start;
            if (lengths[row] != width && !AreBlank(items, start, lengths[row]))
            {
                misfits.Add(row);
            }
        }

        string fault = Invariant($"{OtherLength} {width} values, as in the other rows");
        double? misfit = misfits.IsEmpty ? null : Cells.OfLabel(items.Cells.Labels.Add(fault));
        Series Column(int item)
        {
            Series taken = items.Take(starts.Length, row => lengths[row] == width ? starts[row] + item : -1);
            return misfit is { } cell ? taken.With(misfits, cell) : taken;
        }

        return Named(items.Origin, items.Name, width, isKnown.KnowsList(items.Name), Column);
    }
}
