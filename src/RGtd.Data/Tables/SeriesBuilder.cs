using System.Numerics;
using System.Text.Unicode;

namespace RGtd.Data;

/// <summary>Takes the cells of one column from a file of any format.</summary>
internal sealed class SeriesBuilder(ColumnMemory memory)
{
    private readonly LargeList<double> _values = new(memory);
    private readonly LargeList<byte> _zeros = new(memory);

    public LabelStore Labels { get; private set; } = new(memory);

    public int Count => _values.Count;

    /// <summary>Whether its numbers are seconds since 1970.</summary>
    public bool HasTimes { get; set; }

    /// <summary>NaN is how NumPy and pandas write a blank. A long id keeps every digit.</summary>
    public void Add<T>(T number)
        where T : INumberBase<T>
    {
        double cell = T.IsNaN(number) ? double.NaN : double.CreateTruncating(number);
        bool isLongId = number is long or ulong && Math.Abs(cell) > PlainNumbers.LargestExact;
        _values.Add(isLongId ? LabelCell(Invariant($"{number}")) : cell);
    }

    /// <summary>Bytes as UTF-8 text or, where they are none, in hexadecimal.</summary>
    public void AddBytes(ReadOnlySpan<byte> bytes) =>
        AddText(Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : "0x" + Convert.ToHexString(bytes));

    /// <summary>Takes a plain number as one, and keeps any other text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddText(ReadOnlySpan<char> text, char mark = '.') => _values.Add(text switch
    {
        [] => double.NaN,
        [>= '0' and <= '9' and var digit] => digit - '0',
        [.., >= '0' and <= '9'] => CellOf(text, mark),
        _ => LabelCell(text),
    });

    public void AddBlanks(int count) => _values.Extend(count).Fill(double.NaN);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(Cells cells)
    {
        if (cells.Zeros is { } zeros)
        {
            _zeros.Extend(Count - _zeros.Count);
            zeros.Span.CopyTo(_zeros.Extend(zeros.Length));
        }

        Span<double> added = _values.Extend(cells.Values.Length);
        cells.Values.Span.CopyTo(added);
        int[] ownLabels = [.. cells.Labels.All.Select(label => Labels.Add(cells.Labels[label]))];
        foreach (ref double cell in ownLabels.Length == 0 ? [] : added)
        {
            cell = Cells.LabelOf(cell) is >= 0 and var label ? Cells.OfLabel(ownLabels[label]) : cell;
        }
    }

    public void Reserve(long cells) => _values.Reserve(cells);

    /// <summary>Empties it, and keeps its room.</summary>
    public void Clear()
    {
        _values.Clear();
        _zeros.Clear();
        Labels = Labels.Count == 0 ? Labels : new(memory);
    }

    public Cells ToCells()
    {
        _zeros.Extend(_zeros.Count == 0 ? 0 : Count - _zeros.Count);
        return new(_values.ToArray(), Labels, _zeros.Count == 0 ? null : _zeros.ToArray());
    }

    public Series ToSeries(string name, Origin origin) => new(name, origin, ToCells()) { HasTimes = HasTimes };

    private double LabelCell(ReadOnlySpan<char> text) => Cells.OfLabel(Labels.Add(text));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CellOf(ReadOnlySpan<char> text, char mark)
    {
        double number = PlainNumbers.Read(text, mark);
        if (double.IsNaN(number))
        {
            return LabelCell(text);
        }

        if (text[^1] == '0' && !double.IsInteger(number) && !text.ContainsAny('e', 'E'))
        {
            _zeros.Extend(Count - _zeros.Count);
            _zeros.Add((byte)(text.Length - text.TrimEnd('0').Length));
        }

        return number;
    }
}
