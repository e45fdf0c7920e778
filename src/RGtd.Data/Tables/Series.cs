namespace RGtd.Data;

/// <summary>What all the cells of a column are, blanks aside.</summary>
internal enum SeriesKind
{
    Numbers,
    Times,
    Labels,
}

/// <summary>Where the rows of a column stand.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Place">A row, as a user would look for it.</param>
internal sealed record Origin(string File, Func<int, string> Place)
{
    /// <summary>For a file that has no lines.</summary>
    public static Origin OfRows(string file) => new(file, row => Invariant($"row {row} (from 0)"));
}

/// <summary>One named column. It never changes, and what is derived from it is worked out on first use.</summary>
internal sealed class Series(string name, Origin origin, int length, ColumnMemory memory, Func<Cells> load)
{
    /// <summary>What stands between the parts of a label that has several.</summary>
    public const char Joint = '|';

    private LargeArray<double>? _numbers;

    public Series(string name, Origin origin, Cells cells)
        : this(name, origin, cells.Values.Length, cells.Values.Memory, () => cells)
    {
    }

    public string Name => name;

    public string Quoted => TextInput.Quote(name);

    public Origin Origin => origin;

    public int Length => length;

    public ColumnMemory Memory => memory;

    /// <summary>Whether its file has typed its numbers as times.</summary>
    public bool HasTimes { get; init; }

    /// <summary>Why it cannot be read. That matters only if it is used.</summary>
    public InvalidDataException? Fault { get; private init; }

    public Cells Cells
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => field ??= load();
    }

    public SeriesKind Kind => Typed.Kind;

    /// <summary>Each cell as a number, with true as 1 and a time in seconds; NaN for a blank or a word.</summary>
    public LargeArray<double> Numbers => _numbers ??= Typed.Numbers;

    public Extent Extent => field ??= Extent.Of(Numbers.Span);

    /// <summary>Whether its cells are words or whole numbers, as those of states, actions and ids are.</summary>
    public bool IsDiscrete => Kind == SeriesKind.Labels || !Extent.HasFractions;

    /// <summary>Its rows by their labels.</summary>
    public Groups Groups => field ??= new(memory, length, Key, Repeats);

    /// <summary>The label of each of those groups.</summary>
    public string[] Labels => field ??= Array.ConvertAll([.. Groups.Firsts.Span], Text);

    public RowSet Rows => RowSet.Full(length);

    public RowSet Blanks => field ??= Extent.HasGaps ? Rows.Where(IsBlank) : new(length);

    /// <summary>The rows in which it is set, if it is a flag.</summary>
    public RowSet Ones => field ??= RowsOf(1);

    /// <summary>The rows that have the label of the row above.</summary>
    public RowSet Repeats => field ??= Matching(this, lag: 1, Rows.Next);

    private TypedCells Typed => field ??= DecideType();

    public double this[int row]
    {
        [MethodImpl(Hot.PerRow)]
        get => (_numbers ?? Numbers)[row];
    }

    public static Series Unreadable(string name, InvalidDataException fault) =>
        new(name, Origin.OfRows(name), 0, ColumnMemory.Heap, () => throw fault) { Fault = fault };

    public static Series Of(string name, Origin origin, IEnumerable<string> cells, ColumnMemory? memory = null)
    {
        var builder = new SeriesBuilder(memory ?? ColumnMemory.Heap);
        foreach (string cell in cells)
        {
            builder.AddText(cell);
        }

        return builder.ToSeries(name, origin);
    }

    /// <summary>One label for the cells of several columns, such as <c>hall|3</c>. It is blank if any is.</summary>
    public static Series Join(Series[] parts)
    {
        if (parts is not [var first, _, ..])
        {
            return parts[0];
        }

        var groups = new Groups(first.Memory, first.Length, parts.Key);
        string Label(int row) =>
            parts.Any(part => part.IsBlank(row)) ? "" : string.Join(Joint, parts.Select(part => part.Text(row)));
        string name = string.Join(',', parts.Select(part => part.Name));
        Series ofGroups = Of(name, first.Origin, groups.Firsts.Span.ToArray().Select(Label), first.Memory);
        return ofGroups.Take(first.Length, row => groups.Codes[row]).Named(name, first.Origin);
    }

    /// <summary>A cell as it was written; empty if nothing was.</summary>
    public string Text(int row) => Cells.Values[row] switch
    {
        var cell when Cells.LabelOf(cell) >= 0 => Cells.Labels.Text(Cells.LabelOf(cell)),
        double.NaN => "",
        var cell when HasTimes => Dates.Text(cell),
        var cell when Math.Abs(cell) < 1e16 && double.IsInteger(cell) => Invariant($"{(long)cell}"),
        var cell when Cells.Zeros?[row] > 0 => Invariant($"{(decimal)cell}") + new string('0', Cells.Zeros[row]),
        var cell => cell.ToString(CultureInfo.InvariantCulture),
    };

    /// <summary>What is equal for equal labels, in this column or another. 3 and 3.0 are one label.</summary>
    [MethodImpl(Hot.PerRow)]
    public ulong Key(int row) => Cells.Key(row);

    [MethodImpl(Hot.PerRow)]
    public bool IsSame(int row, int other) => Key(row) == Key(other);

    /// <summary>Whether a cell is empty or, among numbers, a word such as NA.</summary>
    public bool IsBlank(int row) => KindAt(row) is { } kind
        ? kind == LabelKind.Missing && Kind != SeriesKind.Labels
        : double.IsNaN(Cells.Values[row]);

    /// <summary>The same, also among labels.</summary>
    public bool SaysMissing(int row) => IsBlank(row) || KindAt(row) == LabelKind.Missing;

    public bool IsWord(int row) => KindAt(row) == LabelKind.Word;

    /// <summary>Whether something holds for each of its <see cref="Numbers"/>.</summary>
    public bool All(Func<double, bool> holds) => Rows.All(row => holds(this[row]));

    /// <summary>The rows that have a number.</summary>
    public RowSet RowsOf(double number) =>
        number >= Extent.Lowest && number <= Extent.Highest ? Rows.Where(row => this[row] == number) : new(length);

    /// <summary>Those of some rows that have the label which a column has some rows above.</summary>
    public RowSet Matching(Series other, int lag, RowSet rows)
    {
        // To compare whole columns of numbers takes as long as to ask about one row in ten.
        bool comparesAll = Cells.ArePlain && other.Cells.ArePlain && rows.Count > length / 10;
        return comparesAll
            ? rows & RowSet.OfEqual(Cells.Values.Span, other.Cells.Values.Span, lag)
            : rows.Where(row => Key(row) == other.Key(row - lag));
    }

    /// <summary>The first of some rows that has each label.</summary>
    public RowSet FirstOfEachLabel(RowSet rows)
    {
        var seen = new RowSet(Groups.Count);
        return rows.Where(row => seen.Add(Groups.Codes[row]));
    }

    /// <summary>Some of its rows, in any order.</summary>
    /// <param name="count">How many.</param>
    /// <param name="rowOf">The row that each is taken from; negative for none.</param>
    /// <param name="none">What stands for no row.</param>
    public Series Take(int count, Func<int, int> rowOf, double none = double.NaN)
    {
        Cells Gather() => Cells with
        {
            Values = memory.Array(count, row => rowOf(row) is >= 0 and var from ? Cells.Values[from] : none),
            Zeros = Cells.Zeros is { } zeros ? memory.Array(count, row => zeros[Math.Max(0, rowOf(row))]) : null,
        };
        string Place(int row) => rowOf(row) >= 0 ? origin.Place(rowOf(row)) : "the row after an end";
        return new(name, origin with { Place = Place }, count, memory, Gather) { HasTimes = HasTimes };
    }

    /// <summary>Each cell replaced by a number, or kept where there is none.</summary>
    public Series Map(Func<int, double?> numberOf)
    {
        byte ZerosAt(int row) => numberOf(row) is null ? Cells.Zeros![row] : default;
        Cells Replace() => Cells with
        {
            Values = memory.Array(length, row => numberOf(row) ?? Cells.Values[row]),
            Zeros = Cells.Zeros is null ? null : memory.Array(length, ZerosAt),
        };
        return new(name, origin, length, memory, Replace);
    }

    /// <summary>With one cell in some rows.</summary>
    public Series With(RowSet rows, double cell) => rows.IsEmpty ? this : Map(row => rows[row] ? cell : null);

    /// <summary>With the cells of another column in some rows.</summary>
    public Series With(RowSet rows, Series other)
    {
        var both = new SeriesBuilder(memory);
        both.Labels.Format = Cells.Labels.Format;
        both.Append(Cells);
        both.Append(other.Cells);
        return both.ToSeries(name, origin).Take(length, row => rows[row] ? length + row : row).Named(name, origin);
    }

    public Series Named(string newName, Origin newOrigin) =>
        new(newName, newOrigin, length, memory, () => Cells) { HasTimes = HasTimes };

    /// <exception cref="InvalidDataException">The cell is no finite number.</exception>
    public double Finite(int row) => double.IsFinite(this[row]) ? this[row] : throw IsNoNumber(row);

    /// <exception cref="InvalidDataException">The cell is no probability.</exception>
    public double Chance(int row) =>
        Probabilities.Fault(Finite(row)) is { } fault ? throw Error(row, fault) : Probabilities.Clean(this[row]);

    /// <exception cref="InvalidDataException">The cell of one of these rows is blank.</exception>
    public Series PresentIn(RowSet rows) =>
        (Blanks & rows) is { IsEmpty: false } blanks ? throw Error(blanks.First, "the value is missing") : this;

    public InvalidDataException Error(int row, string what) =>
        new($"{origin.File}, {origin.Place(row)}, {name}: {what}.");

    public InvalidDataException IsNot(int row, string what) =>
        Error(row, Text(row) is "" ? "the value is missing" : $"{TextInput.Quote(Text(row))} is not {what}");

    /// <param name="advice">What to add if the cell is blank.</param>
    public InvalidDataException IsNoNumber(int row, string advice = "") => Error(row, Text(row) switch
    {
        "" => $"the value is missing{advice}",
        var text when ListFields.IsMisfit(text) => text,
        var text => $"{TextInput.Quote(text)} {Cells.Labels.Format.Fault(text)}{(IsBlank(row) ? advice : "")}",
    });

    /// <summary>Null for a cell that is not kept as text.</summary>
    private LabelKind? KindAt(int row) =>
        Cells.LabelOf(Cells.Values[row]) is >= 0 and var label ? Cells.Labels.Kinds[label] : null;

    private TypedCells DecideType()
    {
        (LargeArray<double> values, LabelStore labels, _) = Cells;
        if (labels.Count == 0)
        {
            return new(HasTimes ? SeriesKind.Times : SeriesKind.Numbers, values);
        }

        LargeArray<double> NumbersBy(LargeArray<double> ofLabels) => memory.Array(
            length, row => Cells.LabelOf(values[row]) is >= 0 and var label ? ofLabels[label] : values[row]);
        if (!labels.Kinds.Span.Contains(LabelKind.Word) || !Rows.Any(IsWord))
        {
            return new(SeriesKind.Numbers, NumbersBy(labels.Numbers));
        }

        return Dates.Read(labels) is { } times && !Rows.Any(row => double.IsFinite(values[row]))
            ? new(SeriesKind.Times, NumbersBy(times))
            : new(SeriesKind.Labels, NumbersBy(labels.Numbers));
    }

    private sealed record TypedCells(SeriesKind Kind, LargeArray<double> Numbers);
}
