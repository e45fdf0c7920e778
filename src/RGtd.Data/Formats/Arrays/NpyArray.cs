using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace RGtd.Data;

/// <summary>Reads one NumPy array.</summary>
internal sealed class NpyArray(NpyHeader header, ColumnMemory memory)
{
    private const int BlockBytes = 1 << 16;

    private readonly SeriesBuilder _cells = new(memory) { HasTimes = header.Kind == 'M' };

    /// <param name="file">The file that holds it.</param>
    /// <param name="member">Its entry, if that is an .npz file.</param>
    public static StoredArray Describe(InputFile file, ZipArchiveEntry? member = null)
    {
        string what = member is null ? "the array" : $"the array {TextInput.Quote(NpzArchive.NameOf(member))}";
        Stream Open() => member?.Open() ?? file.Open();
        NpyHeader header = file.Guarded(what, () => NpyHeader.Read(Open()));
        Series Read(ColumnMemory memory) =>
            new NpyArray(header, memory).Read(Open(), member?.Length ?? file.Length, member?.Crc32);
        return new(file.Name, header.Shape, memory => file.Guarded(what, () => Read(memory)));
    }

    /// <param name="length">The bytes in the stream.</param>
    /// <param name="checksum">Its CRC-32, if known. .NET's zip reader leaves that unchecked.</param>
    private Series Read(Stream stream, long length, uint? checksum)
    {
        Action<Span<byte>> add = Adder();
        int size = header.ItemSize;
        if (StoredArray.Values(header.Shape) * size != length - header.Length)
        {
            throw new InvalidDataException("Its size does not match its shape.");
        }

        var crc = new Crc32();
        Span<byte> Fill(Span<byte> bytes)
        {
            stream.ReadExactly(bytes);
            crc.Append(bytes);
            return bytes;
        }

        Fill(new byte[header.Length]);
        _cells.Reserve((length - header.Length) / size);
        byte[] block = new byte[Math.Max(1, BlockBytes / size) * size];
        for (long left = length - header.Length; left > 0; left -= block.Length)
        {
            Span<byte> items = Fill(block.AsSpan(0, (int)Math.Min(left, block.Length)));
            for (int start = 0; start < items.Length; start += size)
            {
                add(items.Slice(start, size));
            }
        }

        if (checksum is not null && checksum != crc.GetCurrentHashAsUInt32())
        {
            throw new InvalidDataException("Its checksum is wrong.");
        }

        Series values = _cells.ToSeries("", Origin.OfRows(""));
        return header.IsInFortranOrder ? values.Take(values.Length, FortranIndex) : values;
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

    private Action<Span<byte>> Adder()
    {
        (bool isBigEndian, string unit) = (header.IsBigEndian, header.Unit);
        Encoding utf32 = Encoding.GetEncoding(isBigEndian ? "utf-32BE" : "utf-32");
        Action<Span<byte>> Reading<T>(Action<T> add)
            where T : unmanaged => item =>
        {
            if (isBigEndian)
            {
                item.Reverse();
            }

            add(MemoryMarshal.Read<T>(item));
        };
        return (header.Kind, header.ItemSize) switch
        {
            ('f', 8) => Reading<double>(_cells.Add),
            ('f', 4) => Reading<float>(_cells.Add),
            ('f', 2) => Reading<Half>(_cells.Add),
            ('i', 8) => Reading<long>(_cells.Add),
            ('i', 4) => Reading<int>(_cells.Add),
            ('i', 2) => Reading<short>(_cells.Add),
            ('i', 1) => Reading<sbyte>(_cells.Add),
            ('u', 8) => Reading<ulong>(_cells.Add),
            ('u', 4) => Reading<uint>(_cells.Add),
            ('u', 2) => Reading<ushort>(_cells.Add),
            ('u' or 'b', 1) => Reading<byte>(_cells.Add),
            ('M' or 'm', 8) => Reading<long>(time => _cells.Add(Dates.SecondsOf(time, unit))),
            ('S', > 0) => item => _cells.AddBytes(item.TrimEnd((byte)0)),
            ('U', > 0) => item => _cells.AddText(utf32.GetString(item).TrimEnd('\0')),
            ('O', _) => throw new NotSupportedException(
                "it holds pickled Python objects, which can hold code. Save it with astype(float)."),
            _ => throw new NotSupportedException("its type is none of float16, float32, float64, integer and boolean."),
        };
    }
}
