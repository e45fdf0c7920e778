using System.Globalization;
using System.Runtime.CompilerServices;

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
internal sealed record Origin(string File, Func<int, string> Place);

/// <summary>One named column. It never changes, and what is derived from it is worked out when it is first needed.</summary>
internal sealed class Series
{
    /// <summary>What stands between the parts of a label that has several.</summary>
    public const char Joint = '|';

    private readonly Func<Cells> _load;
    private Cells? _cells;
    private Reading? _reading;

    public Series(string name, Origin origin, Cells cells)
        : this(name, origin, cells.Values.Length, cells.Values.Memory, () => cells)
    {
    }

    private Series(string name, Origin origin, int length, ColumnMemory memory, Func<Cells> load)
    {
        Name = name;
        Origin = origin;
        Length = length;
        Memory = memory;
        _load = load;
    }

    public string Name { get; }

    public string Quoted => TextInput.Quote(Name);

    public Origin Origin { get; }

    public int Length { get; }

    public ColumnMemory Memory { get; }

    /// <summary>Whether its file has typed its numbers as times.</summary>
    public bool HasTimes { get; init; }

    /// <summary>Why it cannot be read. That matters only if it is used.</summary>
    public InvalidDataException? Fault { get; private init; }

    public Cells Cells => _cells ??= _load();

    public SeriesKind Kind => (_reading ??= Read()).Kind;

    /// <summary>Each cell as a number, with true as 1 and a time in seconds; NaN for a blank or a word.</summary>
    public LargeArray<double> Numbers => (_reading ??= Read()).Numbers;

    /// <summary>Its rows by their labels.</summary>
    public Groups Groups => field ??= new(Memory, Length, Key);

    /// <summary>The label of each of those groups.</summary>
    public string[] Labels => field ??= Array.ConvertAll([.. Groups.Firsts.Span], Text);

    public double this[int row] => Numbers[row];

    public static Series Unreadable(string name, InvalidDataException fault) =>
        new(name, new("", _ => ""), 0, ColumnMemory.Heap, () => throw fault) { Fault = fault };

    /// <summary>One label for the cells of several columns, such as <c>hall|3</c>. It is blank if any of them is.</summary>
    public static Series Join(Series[] parts)
    {
        if (parts is not [var first, _, ..])
        {
            return parts[0];
        }

        var groups = new Groups(first.Memory, first.Length, parts.Key);
        var labels = new LabelStore(first.Memory);
        double CellOf(int row) => parts.Any(part => part.IsBlank(row))
            ? double.NaN
            : Cells.OfLabel(labels.Add(string.Join(Joint, parts.Select(part => part.Text(row)))));
        LargeArray<double> cells = first.Memory.Array(groups.Count, group => CellOf(groups.Firsts[group]));
        LargeArray<double> values = first.Memory.Array(first.Length, row => cells[groups.Codes[row]]);
        return new(string.Join(',', parts.Select(part => part.Name)), first.Origin, new(values, labels));
    }

    /// <summary>A cell as it was written; empty if nothing was.</summary>
    public string Text(int row) => Cells.Values[row] switch
    {
        var cell when Cells.LabelOf(cell) >= 0 => Cells.Labels.Text(Cells.LabelOf(cell)),
        double.NaN => "",
        var cell when HasTimes => Dates.Text(cell),
        var cell when Math.Abs(cell) < 1e16 && double.IsInteger(cell) => Invariant($"{(long)cell}"),
        var cell => cell.ToString(CultureInfo.InvariantCulture) + new string('0', Cells.Zeros?[row] ?? 0),
    };

    /// <summary>A hash that is equal for equal labels, in this column or another. 3 and 3.0 are one label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Key(int row)
    {
        Cells cells = Cells;
        double cell = cells.Values[row];
        return Cells.LabelOf(cell) is >= 0 and var label
            ? cells.Labels.Keys[label]
            : SplitMix.Hash(BitConverter.DoubleToUInt64Bits(cell + 0.0) + 1) + (cells.Zeros?[row] ?? 0);
    }

    /// <summary>Whether a cell is empty or, among numbers, a word such as NA.</summary>
    public bool IsBlank(int row) => Cells.LabelOf(Cells.Values[row]) is >= 0 and var label
        ? Cells.Labels.Kinds[label] == LabelKind.Missing && Kind != SeriesKind.Labels
        : double.IsNaN(Cells.Values[row]);

    /// <summary>Whether something holds for each of its <see cref="Numbers"/>.</summary>
    public bool All(Func<double, bool> holds)
    {
        foreach (double number in Numbers.Span)
        {
            if (!holds(number))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsWord(int row) =>
        Cells.LabelOf(Cells.Values[row]) is >= 0 and var label && Cells.Labels.Kinds[label] == LabelKind.Word;

    /// <summary>Some of its rows, in any order.</summary>
    /// <param name="length">How many.</param>
    /// <param name="rowOf">The row that each is taken from; negative for none.</param>
    /// <param name="none">What stands for no row.</param>
    public Series Take(int length, Func<int, int> rowOf, double none = double.NaN)
    {
        Cells Gather() => Cells with
        {
            Values = Memory.Array(length, row => rowOf(row) is >= 0 and var from ? Cells.Values[from] : none),
            Zeros = Cells.Zeros is { } zeros ? Memory.Array(length, row => zeros[Math.Max(0, rowOf(row))]) : null,
        };
        Origin origin = Origin with { Place = row => rowOf(row) >= 0 ? Origin.Place(rowOf(row)) : "the row after an end" };
        return new(Name, origin, length, Memory, Gather) { HasTimes = HasTimes };
    }

    /// <summary>Each cell replaced by a number, or kept where there is none.</summary>
    public Series Map(Func<int, double?> numberOf) => new(Name, Origin, Length, Memory, () =>
        new(Memory.Array(Length, row => numberOf(row) ?? Cells.Values[row]), Cells.Labels));

    /// <summary>With the cells of another column in some rows.</summary>
    public Series Where(Func<int, bool> isReplaced, Series other)
    {
        var both = new SeriesBuilder(Memory);
        both.Labels.Format = Cells.Labels.Format;
        both.Append(Cells);
        both.Append(other.Cells);
        Origin origin = Origin with { Place = row => Origin.Place(row % Length) };
        return both.ToSeries(Name, origin).Take(Length, row => isReplaced(row) ? Length + row : row);
    }

    public Series Named(string name, Origin? origin = null) =>
        new(name, origin ?? Origin, Length, Memory, () => Cells) { HasTimes = HasTimes };

    /// <exception cref="InvalidDataException">The cell is no finite number.</exception>
    public double Finite(int row) => double.IsFinite(this[row]) ? this[row] : throw IsNoNumber(row);

    /// <exception cref="InvalidDataException">The cell is no probability.</exception>
    public double Chance(int row) => Probabilities.Fault(Finite(row)) is { } fault ? throw Error(row, fault) : Probabilities.Clean(this[row]);

    public InvalidDataException Error(int row, string what) => new($"{Origin.File}, {Origin.Place(row)}, {Name}: {what}.");

    public InvalidDataException IsNot(int row, string what) =>
        Error(row, Text(row) is "" ? "the value is missing" : $"{TextInput.Quote(Text(row))} is not {what}");

    public InvalidDataException IsNoNumber(int row, string advice = "") => Error(row, Text(row) switch
    {
        "" => $"the value is missing{advice}",
        var text when text.StartsWith(ListFields.OtherLength, StringComparison.Ordinal) => text,
        var text => $"{TextInput.Quote(text)} {Cells.Labels.Format.Fault(text)}{(IsBlank(row) ? advice : "")}",
    });

    /// <summary>Decides the column's type from all its cells.</summary>
    private Reading Read()
    {
        (LargeArray<double> values, LabelStore labels, _) = Cells;
        if (labels.Count == 0)
        {
            return new(HasTimes ? SeriesKind.Times : SeriesKind.Numbers, values);
        }

        LargeArray<double> NumbersBy(LargeArray<double> ofLabels) =>
            Memory.Array(Length, row => Cells.LabelOf(values[row]) is >= 0 and var label ? ofLabels[label] : values[row]);
        int word = Enumerable.Range(0, Length).FirstOrDefault(IsWord, -1);
        if (word >= 0 && Dates.Read(labels) is { } times && !Enumerable.Range(0, Length).Any(row => double.IsFinite(values[row])))
        {
            return new(SeriesKind.Times, NumbersBy(times));
        }

        return new(word < 0 ? SeriesKind.Numbers : SeriesKind.Labels, NumbersBy(labels.Numbers));
    }

    private sealed record Reading(SeriesKind Kind, LargeArray<double> Numbers);
}
