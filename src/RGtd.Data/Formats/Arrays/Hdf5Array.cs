using System.Numerics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace RGtd.Data;

/// <summary>Reads an array of an HDF5 file in blocks of rows.</summary>
internal sealed class Hdf5Array
{
    private const int BlockValues = 1 << 18;

    private readonly NativeDataset _dataset;
    private readonly ulong[] _shape;
    private readonly int _width;
    private readonly H5DatasetAccess _access;

    public Hdf5Array(NativeDataset dataset)
    {
        _dataset = dataset;
        _shape = dataset.Space.Dimensions;
        _width = checked((int)_shape.Skip(1).Aggregate(1.0, (width, length) => width * length));
        _access = new(ChunkCache: CreateCache());
        FilterMaskRepair.Apply(dataset);
    }

    public Series Read(Hdf5Archive archive, string name, ColumnMemory memory)
    {
        var cells = new SeriesBuilder(memory);
        long rows = (long)_shape.FirstOrDefault(1UL);
        long block = Math.Max(1, BlockValues / _width);
        for (long first = 0; first < rows; first += block)
        {
            Selection? selection = Rows(first, Math.Min(block, rows - first));
            archive.Guarded(name, () => Read(selection, _dataset.Type, cells));
        }

        return cells.ToSeries(name, Origin.OfRows(name));
    }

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

    private bool Read(Selection? rows, IH5DataType type, SeriesBuilder cells)
    {
        bool Take<T>(Action<T> add)
        {
            Array.ForEach(_dataset.Read<T[]>(_access, rows), add);
            return true;
        }

        bool isSigned = type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned;
        bool Whole<TSigned, TUnsigned>()
            where TSigned : IBinaryInteger<TSigned>
            where TUnsigned : IBinaryInteger<TUnsigned> => isSigned
            ? Take<TSigned>(value => cells.AddWhole(Int128.CreateChecked(value)))
            : Take<TUnsigned>(value => cells.AddWhole(Int128.CreateChecked(value)));
        const H5DataTypeClass Integer = H5DataTypeClass.FixedPoint;
        return (type.Class == H5DataTypeClass.BitField ? Integer : type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => Take<double>(cells.Add),
            (H5DataTypeClass.FloatingPoint, 4) => Take<float>(value => cells.Add(value)),
            (H5DataTypeClass.FloatingPoint, 2) => Take<Half>(value => cells.Add((double)value)),
            (Integer, 8) => Whole<long, ulong>(),
            (Integer, 4) => Whole<int, uint>(),
            (Integer, 2) => Whole<short, ushort>(),
            (Integer, 1) => Whole<sbyte, byte>(),

            // h5py stores a boolean as an enumeration of FALSE and TRUE.
            (H5DataTypeClass.Enumerated, _) => Read(rows, type.Enumeration.BaseType, cells),
            (H5DataTypeClass.String or H5DataTypeClass.VariableLength, _) => Take<string>(text => cells.AddText(text)),
            _ => throw new NotSupportedException(
                "The array holds neither numbers, booleans nor text. Save each field as an array of its own."),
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
