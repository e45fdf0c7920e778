using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace RGtd.Data;

/// <summary>Reads one NumPy array.</summary>
internal sealed class NpyArray(NpyHeader header, string source)
{
    private const int BlockBytes = 1 << 16;

    /// <param name="open">Gives the array from its first byte.</param>
    /// <param name="length">The bytes in that stream.</param>
    /// <param name="source">Where it came from, for messages.</param>
    /// <param name="checksum">The CRC-32 of the stream, if known. .NET's zip reader leaves it unchecked.</param>
    public static StoredArray Describe(Func<Stream> open, long length, string source, uint? checksum = null)
    {
        NpyHeader header = NpyHeader.Read(open(), source);
        var array = new NpyArray(header, source);
        return new(source, header.Shape, memory => array.Read(open(), length, checksum, memory));
    }

    private Series Read(Stream stream, long length, uint? checksum, ColumnMemory memory)
    {
        if (header.Fault is not null || header.Count * header.ItemSize != length - header.Length)
        {
            string why = header.Fault ?? "its size does not match its shape, so it is cut off or damaged";
            throw new InvalidDataException($"{source} cannot be read: {why}.");
        }

        var cells = new SeriesBuilder(memory) { HasTimes = header.Kind == 'M' };
        var crc = new Crc32();
        cells.Reserve((long)header.Count);
        crc.Append(NpyHeader.Fill(stream, new byte[header.Length], source));
        byte[] block = new byte[Math.Max(1, BlockBytes / header.ItemSize) * header.ItemSize];
        for (long left = length - header.Length; left > 0; left -= block.Length)
        {
            Span<byte> items = NpyHeader.Fill(stream, block.AsSpan(0, (int)Math.Min(left, block.Length)), source);
            crc.Append(items);
            for (int start = 0; start < items.Length; start += header.ItemSize)
            {
                Add(cells, items.Slice(start, header.ItemSize));
            }
        }

        bool isSound = checksum is null || checksum == crc.GetCurrentHashAsUInt32();
        Series values = isSound ? cells.ToSeries(source, Origin.OfRows(source)) : throw NpyHeader.Damaged(source);
        return header is { FortranOrder: true, Shape.Length: > 1 } ? values.Take(values.Length, FortranIndex) : values;
    }

    /// <summary>Where an item lies if the first index runs fastest.</summary>
    private int FortranIndex(int item)
    {
        long index = 0;
        long rest = item;
        for (int axis = header.Shape.Length - 1; axis >= 0; axis--)
        {
            (rest, long digit) = Math.DivRem(rest, header.Shape[axis]);
            index = (index * header.Shape[axis]) + digit;
        }

        return (int)index;
    }

    private void Add(SeriesBuilder cells, Span<byte> item)
    {
        if (header.Kind == 'S')
        {
            cells.AddBytes(item.TrimEnd((byte)0));
        }
        else if (header.Kind == 'U')
        {
            Encoding encoding = Encoding.GetEncoding(header.BigEndian ? "utf-32BE" : "utf-32");
            cells.AddText(encoding.GetString(item).TrimEnd('\0'));
        }
        else
        {
            AddNumber(cells, item);
        }
    }

    private void AddNumber(SeriesBuilder cells, Span<byte> item)
    {
        if (header.BigEndian)
        {
            item.Reverse();
        }

        ulong bits = item.Length switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(item),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(item),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(item),
            _ => item[0],
        };
        int unused = 64 - (8 * item.Length);
        if (header.Kind is 'i' or 'u' or 'b')
        {
            cells.AddWhole(header.Kind == 'i' ? (long)(bits << unused) >> unused : (Int128)bits);
            return;
        }

        cells.Add((header.Kind, item.Length) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            _ => (long)bits == long.MinValue ? double.NaN : Seconds((long)bits),
        });
    }

    private double Seconds(long time) => header.Unit switch
    {
        // Months and years count as of average length.
        "Y" => time * 365.2425 * Dates.Day,
        "M" => time * 365.2425 / 12 * Dates.Day,
        "W" => time * 7 * Dates.Day,
        "D" => time * Dates.Day,
        "h" => time * 3600.0,
        "m" => time * 60.0,
        "ms" => time / 1e3,
        "us" => time / 1e6,
        "ns" => time / 1e9,
        "ps" => time / 1e12,
        _ => time,
    };
}
