using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace RGtd.Data;

/// <summary>One value of a typed file. The default is a missing value.</summary>
internal readonly struct Cell
{
    private readonly Form _form;
    private readonly long _bits;
    private readonly string? _text;

    private Cell(Form form, long bits, string? text = null)
    {
        _form = form;
        _bits = bits;
        _text = text;
    }

    private enum Form
    {
        Missing,
        Real,
        Signed,
        Unsigned,
        Text,
    }

    public bool IsMissing => _form == Form.Missing;

    public bool IsText => _form == Form.Text;

    /// <summary>The value as a number; NaN if it is missing, or text that is neither a number nor a flag.</summary>
    public double Number => _form switch
    {
        Form.Real => BitConverter.Int64BitsToDouble(_bits),
        Form.Signed => _bits,
        Form.Unsigned => (ulong)_bits,
        Form.Text => NumberOf(_text!),
        _ => double.NaN,
    };

    /// <summary>The value as text, with every digit of an integer; empty if it is missing.</summary>
    public string Text => _form switch
    {
        Form.Real => Number.ToString(CultureInfo.InvariantCulture),
        Form.Signed => _bits.ToString(CultureInfo.InvariantCulture),
        Form.Unsigned => ((ulong)_bits).ToString(CultureInfo.InvariantCulture),
        _ => _text ?? "",
    };

    /// <summary>A number that is equal for equal values, also for 3 and 3.0; null if the value is missing.</summary>
    public ulong? Label => _form switch
    {
        Form.Missing => null,
        Form.Text => TextInput.Hash(_text.AsSpan()),
        Form.Real when double.IsInteger(Number) && Math.Abs(Number) < long.MaxValue => (ulong)(long)Number,
        _ => (ulong)_bits,
    };

    /// <summary>NaN is how NumPy and pandas write a missing number.</summary>
    public static Cell Of(double value) =>
        double.IsNaN(value) ? default : new(Form.Real, BitConverter.DoubleToInt64Bits(value));

    public static Cell Of(long value) => new(Form.Signed, value);

    public static Cell Of(ulong value) => new(Form.Unsigned, (long)value);

    public static Cell Of(bool value) => new(Form.Signed, value ? 1 : 0);

    public static Cell Of(string? text) => string.IsNullOrEmpty(text) ? default : new(Form.Text, 0, text);

    /// <summary>Bytes as UTF-8 text or, where they are none, in hexadecimal.</summary>
    public static Cell OfBytes(ReadOnlySpan<byte> bytes) =>
        Of(Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : "0x" + Convert.ToHexString(bytes));

    /// <summary>Text as a number, with yes as 1 and no as 0; NaN for a name.</summary>
    public static double NumberOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : CellParser.Flag(text);
}
