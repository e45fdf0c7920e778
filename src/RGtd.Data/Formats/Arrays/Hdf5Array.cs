using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using Class = PureHDF.H5DataTypeClass;

namespace RGtd.Data;

/// <summary>Reads an array of an HDF5 file in blocks of rows.</summary>
internal sealed class Hdf5Array(NativeDataset dataset, long[] shape, ColumnMemory memory)
{
    private const int BlockValues = 1 << 18;

    private readonly SeriesBuilder _cells = new(memory);

    /// <param name="beforeBlock">Is called before each block is read.</param>
    public Series Read(Action beforeBlock)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw new NotSupportedException("it is a view of other files. Copy its values into this one.");
        }

        bool isChunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        Action<Selection?> read = Reader(dataset.Type, new(ChunkCache: isChunked ? Cache() : null));
        FilterMaskRepair.Apply(dataset);
        long rows = shape.FirstOrDefault(1);
        long block = Math.Max(1, BlockValues / checked((int)StoredArray.Values(shape.Skip(1))));
        for (long first = 0; first < rows; first += block)
        {
            beforeBlock();
            read(shape.Length == 0 ? null : Rows(first, Math.Min(block, rows - first)));
        }

        return _cells.ToSeries(dataset.Name, Origin.OfRows(dataset.Name));
    }

    /// <summary>Room for the chunks that one row runs through, so that each is unpacked once.</summary>
    private CopyingCache Cache()
    {
        // Where later axes have room to grow, PureHDF 2.2.0 can take one chunk for another.
        ulong[] most = dataset.Space.MaxDimensions;
        bool laterAxesAreFull = most.Skip(1).SequenceEqual(dataset.Space.Dimensions.Skip(1));
        if (!laterAxesAreFull && most.Count(length => length == ulong.MaxValue) < 2)
        {
            throw new NotSupportedException("it can grow along a later axis. Save it without that maxshape.");
        }

        long[] chunk = Array.ConvertAll(dataset.Layout.Chunks[..shape.Length], length => (long)length);
        double chunks = StoredArray.Values(shape.Zip(chunk, (whole, part) => (whole + part - 1) / part).Skip(1));
        double bytes = chunks * StoredArray.Values(chunk) * dataset.Type.Size;
        return bytes <= 4.0 * ReadLimits.ArrayValues
            ? new(new SimpleReadingChunkCache((int)chunks + 1, 2 * (ulong)bytes))
            : throw new NotSupportedException("the chunks of one row take more than 1 GB. Write smaller chunks.");
    }

    private HyperslabSelection Rows(long first, long count) => new(
        shape.Length, [(ulong)first, .. new ulong[shape.Length - 1]], [(ulong)count, .. dataset.Space.Dimensions[1..]]);

    private Action<Selection?> Reader(IH5DataType type, H5DatasetAccess access)
    {
        Action<Selection?> Reading<T>(Action<T> add) => rows => Array.ForEach(dataset.Read<T[]>(access, rows), add);
        bool isSigned = type.Class == Class.FixedPoint && type.FixedPoint.IsSigned;
        return (type.Class == Class.BitField ? Class.FixedPoint : type.Class, type.Size) switch
        {
            (Class.FloatingPoint, 8) => Reading<double>(_cells.Add),
            (Class.FloatingPoint, 4) => Reading<float>(_cells.Add),
            (Class.FloatingPoint, 2) => Reading<Half>(_cells.Add),
            (Class.FixedPoint, 8) => isSigned ? Reading<long>(_cells.Add) : Reading<ulong>(_cells.Add),
            (Class.FixedPoint, 4) => isSigned ? Reading<int>(_cells.Add) : Reading<uint>(_cells.Add),
            (Class.FixedPoint, 2) => isSigned ? Reading<short>(_cells.Add) : Reading<ushort>(_cells.Add),
            (Class.FixedPoint, 1) => isSigned ? Reading<sbyte>(_cells.Add) : Reading<byte>(_cells.Add),

            // h5py stores a boolean as an enumeration of FALSE and TRUE.
            (Class.Enumerated, _) => Reader(type.Enumeration.BaseType, access),
            (Class.String or Class.VariableLength, _) => Reading<string>(text => _cells.AddText(text)),
            _ => throw new NotSupportedException(
                "it holds neither numbers, booleans nor text. Save each field as an array of its own."),
        };
    }

    /// <summary>
    /// Where no filter makes a new buffer, as with a checksum alone, the library hands over one that it will use for
    /// the next chunk too.
    /// </summary>
    private sealed class CopyingCache(SimpleReadingChunkCache cache) : IReadingChunkCache
    {
        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
            cache.GetChunk(chunkIndex, () => chunkReader().ToArray());
    }
}
