using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace RGtd.Data;

/// <summary>Reads an array of an HDF5 file in blocks of rows.</summary>
internal sealed class Hdf5Cursor : ArrayCursor
{
    private const int BlockValues = 1 << 18;

    private readonly Hdf5Archive _archive;
    private readonly NativeDataset _dataset;
    private readonly string _name;
    private readonly ulong[] _shape;
    private readonly int _width;
    private readonly H5DatasetAccess _access;
    private Func<int, Cell> _block = _ => default;
    private long _blockStart;
    private long _blockEnd;
    private int _rowStart;

    public Hdf5Cursor(Hdf5Archive archive, NativeDataset dataset, string name)
    {
        _archive = archive;
        _dataset = dataset;
        _name = name;
        _shape = dataset.Space.Dimensions;
        _width = checked((int)_shape.Skip(1).Aggregate(1.0, (width, length) => width * length));
        _access = new(ChunkCache: CreateCache());
        FilterMaskRepair.Apply(dataset);
    }

    public override void MoveTo(long row)
    {
        if (row < _blockStart || row >= _blockEnd)
        {
            Load(row);
        }

        _rowStart = (int)(row - _blockStart) * _width;
    }

    public override Cell Item(int item) => _block(_rowStart + item);

    /// <summary>Room for the chunks that one row runs through, so that each is unpacked once.</summary>
    private CopyingCache? CreateCache()
    {
        if (_dataset.Layout.Class != H5DataLayoutClass.Chunked)
        {
            return null;
        }

        RefuseSpareColumns();
        ulong[] chunk = _dataset.Layout.Chunks;
        double chunks = 1;
        double values = chunk[0];
        for (int axis = 1; axis < _shape.Length; axis++)
        {
            double across = Math.Ceiling((double)_shape[axis] / chunk[axis]);
            chunks *= across;
            values *= across * chunk[axis];
        }

        double bytes = values * _dataset.Type.Size;
        return bytes <= 4.0 * ReadLimits.ArrayValues
            ? new(new SimpleReadingChunkCache((int)chunks + 1, 2 * (ulong)bytes))
            : throw new NotSupportedException("The chunks of one row take more than 1 GB. Write smaller chunks.");
    }

    /// <summary>Where later axes have room to grow, PureHDF 2.2.0 can take one chunk for another.</summary>
    private void RefuseSpareColumns()
    {
        ulong[] most = _dataset.Space.MaxDimensions;
        bool laterAxesAreFull = most.Skip(1).SequenceEqual(_shape.Skip(1));
        bool severalAreUnlimited = most.Count(length => length == ulong.MaxValue) > 1;
        if (!laterAxesAreFull && !severalAreUnlimited)
        {
            throw new NotSupportedException("The array can grow along a later axis. Save it without that maxshape.");
        }
    }

    private void Load(long row)
    {
        long rowsLeft = (long)_shape.FirstOrDefault(1UL) - row;
        long count = Math.Clamp(BlockValues / _width, 1, rowsLeft);
        _block = _archive.Guarded(_name, () => Read(Rows(row, count), _dataset.Type));
        _blockStart = row;
        _blockEnd = row + count;
    }

    private HyperslabSelection? Rows(long first, long count)
    {
        if (_shape.Length == 0)
        {
            return null;
        }

        ulong[] starts = new ulong[_shape.Length];
        starts[0] = (ulong)first;
        return new(_shape.Length, starts, [(ulong)count, .. _shape[1..]]);
    }

    private Func<int, Cell> Read(Selection? rows, IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => Read<double>(rows, Cell.Of),
        (H5DataTypeClass.FloatingPoint, 4) => Read<float>(rows, value => Cell.Of(value)),
        (H5DataTypeClass.FloatingPoint, 2) => Read<Half>(rows, value => Cell.Of((double)value)),
        (H5DataTypeClass.FixedPoint, _) when type.FixedPoint.IsSigned => ReadSigned(rows, type.Size),
        (H5DataTypeClass.FixedPoint or H5DataTypeClass.BitField, _) => ReadUnsigned(rows, type.Size),

        // h5py stores a boolean as an enumeration of FALSE and TRUE.
        (H5DataTypeClass.Enumerated, _) => Read(rows, type.Enumeration.BaseType),
        (H5DataTypeClass.String or H5DataTypeClass.VariableLength, _) => Read<string>(rows, Cell.Of),
        _ => throw UnknownType(),
    };

    private Func<int, Cell> ReadSigned(Selection? rows, int size) => size switch
    {
        8 => Read<long>(rows, Cell.Of),
        4 => Read<int>(rows, value => Cell.Of((long)value)),
        2 => Read<short>(rows, value => Cell.Of((long)value)),
        1 => Read<sbyte>(rows, value => Cell.Of((long)value)),
        _ => throw UnknownType(),
    };

    private Func<int, Cell> ReadUnsigned(Selection? rows, int size) => size switch
    {
        8 => Read<ulong>(rows, Cell.Of),
        4 => Read<uint>(rows, value => Cell.Of((ulong)value)),
        2 => Read<ushort>(rows, value => Cell.Of((ulong)value)),
        1 => Read<byte>(rows, value => Cell.Of((ulong)value)),
        _ => throw UnknownType(),
    };

    private Func<int, Cell> Read<T>(Selection? rows, Func<T, Cell> toCell)
    {
        T[] values = _dataset.Read<T[]>(_access, rows);
        return index => toCell(values[index]);
    }

    private static NotSupportedException UnknownType() =>
        new("The array holds neither numbers, booleans nor text. Save each field as an array of its own.");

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
