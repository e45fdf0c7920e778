namespace RGtd.Data;

/// <summary>
/// The header of NumPy's .npy format, versions 1 to 3: a Python dictionary with the type, the order and the shape.
/// </summary>
/// <param name="Text">The dictionary.</param>
/// <param name="Length">The bytes before the first value.</param>
internal sealed partial record NpyHeader(string Text, int Length)
{
    private const int LongestHeader = 1 << 16;

    private readonly GroupCollection _type = TypePattern().Match(Text).Groups;

    /// <summary>NumPy's letter for the type: f, i, u, b, M and m for times, or U and S for text.</summary>
    public char Kind => _type["kind"].Value.FirstOrDefault();

    /// <summary>The bytes in one value.</summary>
    public int ItemSize => (int)Number(_type["size"]) * (Kind == 'U' ? 4 : 1);

    public bool IsBigEndian => _type["order"].Value == ">";

    /// <summary>What a time counts, such as ns.</summary>
    public string Unit => _type["unit"].Value;

    /// <summary>Whether the first index runs fastest.</summary>
    public bool IsInFortranOrder => OrderPattern().Match(Text).Groups[1].Value == "True";

    public long[] Shape { get; } = [.. ShapePattern().Match(Text).Groups[1].Captures.Select(Number)];

    public static NpyHeader Read(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.Latin1, leaveOpen: true);
        char[] start = reader.ReadChars(8);
        if (start is not ['\x93', 'N', 'U', 'M', 'P', 'Y', >= '\x1' and <= '\x3' and var version, _])
        {
            throw new NotSupportedException("it does not start like a .npy file of version 1 to 3.");
        }

        uint length = version == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        string text = new(reader.ReadChars(length <= LongestHeader ? (int)length : 0));
        return OrderPattern().IsMatch(text) && ShapePattern().IsMatch(text)
            ? new(text, (version == 1 ? 10 : 12) + text.Length)
            : throw new InvalidDataException("Its header gives no order and shape.");
    }

    private static long Number(Capture digits) => long.Parse($"0{digits}", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"'descr'\s*:\s*'(?<order>[<>|=])(?<kind>\w)(?<size>[0-9]{0,5})(\[(?<unit>[YMWDhms]|[munp]s)\])?'")]
    private static partial Regex TypePattern();

    [GeneratedRegex(@"'fortran_order'\s*:\s*(True|False)")]
    private static partial Regex OrderPattern();

    [GeneratedRegex(@"'shape'\s*:\s*\((?>\s*([0-9]{1,18})L?\s*(?:,|(?=\)))){0,32}\s*\)")]
    private static partial Regex ShapePattern();
}
