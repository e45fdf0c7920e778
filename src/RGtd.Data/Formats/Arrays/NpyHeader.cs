using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace RGtd.Data;

/// <summary>
/// The header of NumPy's .npy format, versions 1 to 3: a Python dictionary with the type, the order and the shape.
/// </summary>
/// <param name="Kind">NumPy's letter for the type: f, i, u, b, M and m for times, or U and S for text.</param>
/// <param name="ItemSize">The bytes in one value.</param>
/// <param name="BigEndian">The byte order.</param>
/// <param name="FortranOrder">Whether the first index runs fastest.</param>
/// <param name="Shape">The length of each dimension.</param>
/// <param name="Length">The bytes in the header itself.</param>
internal sealed partial record NpyHeader(
    char Kind, int ItemSize, bool BigEndian, bool FortranOrder, long[] Shape, int Length)
{
    private const int LongestHeader = 1 << 16;

    /// <summary>The number of values, as a double so that no shape can overflow it.</summary>
    public double Count => Shape.Aggregate(1.0, (product, length) => product * length);

    /// <summary>What a time counts, such as ns.</summary>
    public string Unit { get; private init; } = "";

    /// <summary>Why the values cannot be read, or null if they can.</summary>
    public string? Fault => (Kind, ItemSize) switch
    {
        ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1) or ('M' or 'm', 8) => null,
        ('U' or 'S', > 0) => null,
        ('O', _) => "it holds pickled Python objects, which are not read because they can hold code. Save it with "
            + "astype(float)",
        _ => "its type is none of float16, float32, float64, integer and boolean",
    };

    public static InvalidDataException Damaged(string source) => new($"{source} is cut off or damaged.");

    public static Span<byte> Fill(Stream stream, Span<byte> bytes, string source)
    {
        try
        {
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw Damaged(source);
        }
    }

    public static NpyHeader Read(Stream stream, string source)
    {
        byte[] Take(int count) => [.. Fill(stream, new byte[count], source)];
        byte[] start = Take(8);
        if (start is not [0x93, .., >= 1 and <= 3 and var version, _] || !start.AsSpan(1).StartsWith("NUMPY"u8))
        {
            throw Bad("it does not start like a .npy file of version 1 to 3");
        }

        int lengthBytes = version == 1 ? 2 : 4;
        uint length = BinaryPrimitives.ReadUInt32LittleEndian([.. Take(lengthBytes), 0, 0]);
        byte[] header = length <= LongestHeader ? Take((int)length) : throw Bad("its header is too long");
        string text = Encoding.Latin1.GetString(header);
        Match type = TypePattern().Match(text);
        Match order = OrderPattern().Match(text);
        Match shape = ShapePattern().Match(text);
        if (!order.Success || !shape.Success)
        {
            throw Bad("its header is damaged");
        }

        char kind = type.Success ? type.Groups[2].Value[0] : 'V';
        int items = type.Groups[3].Length > 0 ? int.Parse(type.Groups[3].Value, CultureInfo.InvariantCulture) : 0;
        int size = items * (kind == 'U' ? 4 : 1);
        static long LengthOf(Capture capture) => long.Parse(capture.Value, CultureInfo.InvariantCulture);
        long[] lengths = [.. shape.Groups[1].Captures.Select(LengthOf)];
        bool isBigEndian = type.Groups[1].Value == ">";
        bool isFortran = order.Groups[1].Value == "True";
        return new(kind, size, isBigEndian, isFortran, lengths, start.Length + lengthBytes + header.Length)
        {
            Unit = type.Groups[4].Value,
        };

        InvalidDataException Bad(string why) => new($"{source} cannot be read as a NumPy array: {why}.");
    }

    [GeneratedRegex(@"'descr'\s*:\s*'([<>|=])([a-zA-Z])([0-9]{0,5})(?:\[([YMWDhms]|[munp]s)\])?'")]
    private static partial Regex TypePattern();

    [GeneratedRegex(@"'fortran_order'\s*:\s*(True|False)")]
    private static partial Regex OrderPattern();

    [GeneratedRegex(@"'shape'\s*:\s*\((?>\s*([0-9]{1,18})L?\s*(?:,|(?=\)))){0,32}\s*\)")]
    private static partial Regex ShapePattern();
}
