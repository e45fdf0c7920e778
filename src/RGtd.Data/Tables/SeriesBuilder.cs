using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using csFastFloat;

namespace RGtd.Data;

/// <summary>Takes the cells of one column from a file of any format.</summary>
internal sealed class SeriesBuilder(ColumnMemory memory)
{
    // Above this, a double no longer holds every whole number.
    private const long LargestExact = (1L << 53) - 1;

    private readonly LargeList<double> _values = new(memory);
    private readonly LargeList<byte> _zeros = new(memory);

    public LabelStore Labels { get; } = new(memory);

    public int Count => _values.Count;

    /// <summary>Whether its numbers are seconds since 1970.</summary>
    public bool HasTimes { get; set; }

    /// <summary>NaN is how NumPy and pandas write a blank.</summary>
    public void Add(double number) => _values.Add(double.IsNaN(number) ? double.NaN : number);

    /// <summary>A long id keeps every digit.</summary>
    public void AddWhole(Int128 number) =>
        _values.Add(Int128.Abs(number) <= LargestExact ? (long)number : Cells.OfLabel(Labels.Add(Invariant($"{number}"))));

    /// <summary>Bytes as UTF-8 text or, where they are none, in hexadecimal.</summary>
    public void AddBytes(ReadOnlySpan<byte> bytes) =>
        AddText(Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : "0x" + Convert.ToHexString(bytes));

    /// <summary>Takes a plain number as one, and keeps any other text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddText(ReadOnlySpan<char> text, char mark = '.')
    {
        if (text is [] or [>= '0' and <= '9'])
        {
            _values.Add(text.IsEmpty ? double.NaN : text[0] - '0');
            return;
        }

        // With the same character as the thousands mark, that library accepts none.
        bool isNumber = char.IsAsciiDigit(text[^1]) & FastDoubleParser.TryParseDouble(
            text, out int used, out double number, NumberStyles.Float, mark, mark);
        if (!isNumber || used != text.Length || IsCode(text, number))
        {
            _values.Add(Cells.OfLabel(Labels.Add(text)));
            return;
        }

        if (text[^1] == '0' && !double.IsInteger(number) && !text.ContainsAny('e', 'E'))
        {
            _zeros.Extend(Count + 1 - _zeros.Count)[^1] = (byte)(text.Length - text.TrimEnd('0').Length);
        }

        _values.Add(number);
    }

    public void AddBlanks(int count) => _values.Extend(count).Fill(double.NaN);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(Cells cells)
    {
        cells.Zeros?.Span.CopyTo(_zeros.Extend(Count + cells.Zeros.Length - _zeros.Count)[^cells.Zeros.Length..]);
        Span<double> added = _values.Extend(cells.Values.Length);
        cells.Values.Span.CopyTo(added);
        int[] numbers = new int[cells.Labels.Count];
        for (int label = 0; label < numbers.Length; label++)
        {
            numbers[label] = Labels.Add(cells.Labels[label]);
        }

        foreach (ref double cell in numbers.Length == 0 ? [] : added)
        {
            cell = Cells.LabelOf(cell) is >= 0 and var label ? Cells.OfLabel(numbers[label]) : cell;
        }
    }

    public void Reserve(long cells) => _values.Reserve(cells);

    public Cells ToCells()
    {
        _zeros.Extend(_zeros.Count == 0 ? 0 : Count - _zeros.Count);
        return new(_values.ToArray(), Labels, _zeros.Count == 0 ? null : _zeros.ToArray());
    }

    public Series ToSeries(string name, Origin origin) => new(name, origin, ToCells()) { HasTimes = HasTimes };

    /// <summary>Whether a number would lose what tells it from another label, as 007, 12e3 or a long id would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCode(ReadOnlySpan<char> text, double number) => text is ['0', >= '0' and <= '9', ..]
        || Math.Abs(number) > LargestExact
        || (double.IsInteger(number) && text.ContainsAny('e', 'E') && !text.ContainsAny(".,+-"));
}
