using System.Buffers.Binary;
using System.Text;

namespace RGtd.Data;

/// <summary>How one value of an array is stored.</summary>
/// <param name="Kind">NumPy's letter for the type: f, i, u, b, or U and S for text.</param>
/// <param name="Size">The bytes in one value.</param>
/// <param name="BigEndian">The byte order.</param>
internal readonly record struct ItemType(char Kind, int Size, bool BigEndian)
{
    private static readonly Encoding BigEndianUtf32 = new UTF32Encoding(bigEndian: true, byteOrderMark: false);

    public Cell Decode(ReadOnlySpan<byte> item) => Kind switch
    {
        'f' => Cell.Of(Real(Bits(item))),
        'i' => Cell.Of((long)(Bits(item) << UnusedBits) >> UnusedBits),
        'S' => Cell.OfBytes(item.TrimEnd((byte)0)),
        'U' => Cell.Of((BigEndian ? BigEndianUtf32 : Encoding.UTF32).GetString(item).TrimEnd('\0')),
        _ => Cell.Of(Bits(item)),
    };

    private int UnusedBits => 64 - (8 * Size);

    private ulong Bits(ReadOnlySpan<byte> item)
    {
        ulong bits = Size switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(item),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(item),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(item),
            _ => item[0],
        };
        return BigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> UnusedBits : bits;
    }

    private double Real(ulong bits) => Size switch
    {
        8 => BitConverter.UInt64BitsToDouble(bits),
        4 => BitConverter.UInt32BitsToSingle((uint)bits),
        _ => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
    };
}
