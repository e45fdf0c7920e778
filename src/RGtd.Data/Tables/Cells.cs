namespace RGtd.Data;

/// <summary>
/// The cells of one column, as they were written. Each is a double: a number, NaN for a blank, or a NaN whose spare
/// bits have the number of a text. So a column of numbers is used as it is, and no cell has to be read twice.
/// </summary>
/// <param name="Values">The cells.</param>
/// <param name="Labels">Their texts.</param>
/// <param name="Zeros">How many zeros end each fraction, which tells the label 1.10 from 1.1; null if none has any.</param>
internal sealed record Cells(LargeArray<double> Values, LabelStore Labels, LargeArray<byte>? Zeros = null)
{
    private const long LabelTag = 0x7FFC_0000_0000_0000;

    public static double OfLabel(int label) => BitConverter.Int64BitsToDouble(LabelTag | (uint)label);

    /// <summary>The number of a cell's text; −1 for a number or a blank.</summary>
    public static int LabelOf(double cell)
    {
        long bits = BitConverter.DoubleToInt64Bits(cell);
        return bits >= LabelTag ? (int)bits : -1;
    }
}
