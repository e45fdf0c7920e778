namespace RGtd.Data;

/// <summary>
/// The cells of one column, as they were written. Each is a double: a number, NaN for a blank, or a NaN whose spare
/// bits have the number of a text. So a column of numbers is used as it is, and no cell has to be read twice.
/// </summary>
/// <param name="Values">The cells.</param>
/// <param name="Labels">Their texts.</param>
/// <param name="Zeros">How many zeros end each fraction, which tells 1.10 from 1.1; null if none has any.</param>
internal sealed record Cells(LargeArray<double> Values, LabelStore Labels, LargeArray<byte>? Zeros = null)
{
    private const long LabelTag = 0x7FFC_0000_0000_0000;

    /// <summary>Whether all are numbers or blanks, so that <see cref="KeyOf"/> tells them apart.</summary>
    public bool ArePlain => Labels.Count == 0 && Zeros is null;

    public static double OfLabel(int label) => BitConverter.Int64BitsToDouble(LabelTag | (uint)label);

    /// <summary>The number of a cell's text; −1 for a number or a blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LabelOf(double cell)
    {
        long bits = BitConverter.DoubleToInt64Bits(cell);
        return bits >= LabelTag ? (int)bits : -1;
    }

    /// <summary>A number's bits, with −0 as 0. They are inverted, since the key 0 stands for an empty list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(double number) => ~BitConverter.DoubleToUInt64Bits(number + 0.0);

    /// <summary>The key of a number with its zeros, or the hash of a text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Key(int row)
    {
        double cell = Values[row];
        int label = LabelOf(cell);
        ulong ofZeros = Zeros is null ? 0 : Zeros[row] * SplitMix.Increment;
        return label >= 0 ? Labels.Keys[label] : KeyOf(cell) + ofZeros;
    }
}
