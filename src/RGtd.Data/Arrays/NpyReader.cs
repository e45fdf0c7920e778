using System.IO.Hashing;

namespace RGtd.Data;

/// <summary>Reads one NumPy array, whole or a row at a time.</summary>
internal sealed class NpyReader : IDisposable
{
    private readonly Stream _stream;
    private readonly string _source;
    private readonly long _length;
    private byte[]? _bytes;
    private long _row = -1;

    /// <param name="stream">The array from its first byte. It is closed with the reader.</param>
    /// <param name="length">The bytes in the stream.</param>
    /// <param name="source">Where it came from, for messages.</param>
    /// <param name="checksum">The CRC-32 of the stream, where it is known.</param>
    public NpyReader(Stream stream, long length, string source, uint? checksum = null)
    {
        (_stream, _source, _length) = (new BufferedStream(new Verified(stream, length, checksum, source), 1 << 14), source, length);
        Header = NpyHeader.Read(_stream, source);
    }

    public NpyHeader Header { get; }

    public NumberArray ReadAll()
    {
        Check(Header.Fault, Math.Max(Header.Count, Header.Shape.DefaultIfEmpty().Max()));
        int[] shape = Array.ConvertAll(Header.Shape, length => (int)length);
        var values = new double[(int)Header.Count];
        int size = Header.ItemSize;
        byte[] block = new byte[4096 * size];
        for (int done = 0; done < values.Length; done += 4096)
        {
            int count = Math.Min(4096, values.Length - done);
            _stream.ReadExactly(block, 0, count * size);
            for (int i = 0; i < count; i++)
            {
                values[Header.FortranOrder ? Transposed(done + i, shape) : done + i] = Header.Decode(block.AsSpan(i * size));
            }
        }

        return new(_source, shape, values);
    }

    /// <summary>Moves to the next row of a list or a table. A table in Fortran order has no rows to stream, and is read whole.</summary>
    public void NextRow()
    {
        bool whole = Header.FortranOrder && Header.Shape.Length > 1;
        if (_bytes is null)
        {
            double count = whole ? Header.Count : Header.Count / Header.Shape[0];
            Check(Header.IsText ? null : Header.Fault, count * Math.Max(1, Header.ItemSize / 4));
            _bytes = new byte[(int)count * Header.ItemSize];
        }

        if (++_row == 0 || !whole)
        {
            _stream.ReadExactly(_bytes);
        }
    }

    public ReadOnlySpan<byte> Item(int column) => _bytes.AsSpan(
        (int)(Header.FortranOrder && Header.Shape.Length > 1 ? (column * Header.Shape[0]) + _row : column) * Header.ItemSize, Header.ItemSize);

    public void Dispose() => _stream.Dispose();

    private static int Transposed(int index, int[] shape)
    {
        int result = 0;
        foreach (int length in shape)
        {
            (index, int digit) = Math.DivRem(index, length);
            result = (result * length) + digit;
        }

        return result;
    }

    private void Check(string? fault, double valuesInMemory)
    {
        fault ??= valuesInMemory > ReadLimits.ArrayValues ? Invariant($"it passes the limit of {ReadLimits.ArrayValues:N0} values in memory")
            : Header.Count * Header.ItemSize != _length - Header.Length ? "its size does not match its shape, so it is cut off or damaged"
            : null;
        if (fault is not null)
        {
            throw new InvalidDataException($"{_source} cannot be read: {fault}.");
        }
    }

    /// <summary>Checks the length and the CRC, which .NET's zip reader leaves unchecked.</summary>
    private sealed class Verified(Stream inner, long length, uint? checksum, string source) : ReadOnlyStream
    {
        private readonly Crc32 _crc = new();
        private long _left = length;

        public override int Read(Span<byte> buffer)
        {
            buffer = buffer[..(int)Math.Min(buffer.Length, _left)];
            int count;
            try
            {
                count = inner.Read(buffer);
            }
            catch (InvalidDataException)
            {
                count = 0;
            }

            _crc.Append(buffer[..count]);
            _left -= count;
            return (count == 0 && !buffer.IsEmpty) || (_left == 0 && checksum is { } expected && _crc.GetCurrentHashAsUInt32() != expected)
                ? throw new InvalidDataException($"{source} is cut off or damaged.")
                : count;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
