using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using ParquetSharp;

namespace RGtd.Data;

/// <summary>Takes one column of a Parquet file, a row group at a time. Lists within lists are flattened.</summary>
internal sealed class ParquetColumn(ParquetField leaf, ColumnMemory memory)
{
    private const int BatchLength = 4096;
    private const long JulianDayOf1970 = 2_440_588;

    private readonly SeriesBuilder _cells = new(memory);
    private readonly LargeList<int> _lengths = new(memory);

    public int Rows => leaf.IsList ? _lengths.Count : _cells.Count;

    public Field ToField(Origin origin) => new(_cells.ToSeries(leaf.Name, origin), leaf.IsList ? _lengths.ToArray() : null);

    /// <param name="column">The column in one row group.</param>
    /// <param name="longestList">The most values in a row.</param>
    public void Read(ColumnReader column, int longestList)
    {
        using LogicalType type = column.ColumnDescriptor.LogicalType;
        bool isUnsigned = type is IntLogicalType { IsSigned: false };
        int length = column.ColumnDescriptor.TypeLength;
        int? scale = (type as DecimalLogicalType)?.Scale;
        double? seconds = SecondsIn(type);
        _cells.HasTimes = seconds is not null || column is ColumnReader<Int96>;
        void Whole(Int128 value)
        {
            if (seconds is { } unit)
            {
                _cells.Add(unit < 1 ? (double)value / Math.Round(1 / unit) : (double)value * unit);
            }
            else if (scale is > 0)
            {
                _cells.AddText(Invariant($"{value}E-{scale}"));
            }
            else
            {
                _cells.AddWhole(value);
            }
        }

        void Binary(IntPtr pointer, int count)
        {
            byte[] bytes = new byte[count];
            Marshal.Copy(count > 0 ? pointer : 1, bytes, 0, count);
            if (scale is not null)
            {
                _cells.AddText(Invariant($"{new BigInteger(bytes, isBigEndian: true)}{(scale > 0 ? $"E-{scale}" : "")}"));
            }
            else if (type.Type == LogicalTypeEnum.Float16)
            {
                _cells.Add((double)BinaryPrimitives.ReadHalfLittleEndian(bytes));
            }
            else
            {
                _cells.AddBytes(bytes);
            }
        }

        _ = column switch
        {
            ColumnReader<double> typed => Read(typed, _cells.Add, longestList),
            ColumnReader<float> typed => Read(typed, value => _cells.Add(value), longestList),
            ColumnReader<bool> typed => Read(typed, value => _cells.Add(value ? 1 : 0), longestList),
            ColumnReader<int> typed => Read(typed, value => Whole(isUnsigned ? (uint)value : (Int128)value), longestList),
            ColumnReader<long> typed => Read(typed, value => Whole(isUnsigned ? (ulong)value : (Int128)value), longestList),
            ColumnReader<Int96> typed => Read(typed, value => _cells.Add(SecondsOf(value)), longestList),
            ColumnReader<ByteArray> typed => Read(typed, value => Binary(value.Pointer, value.Length), longestList),
            ColumnReader<FixedLenByteArray> typed => Read(typed, value => Binary(value.Pointer, length), longestList),
            _ => throw new NotSupportedException("A column has a type that is not part of Parquet."),
        };
    }

    /// <summary>What a date or a time counts; null for any other type.</summary>
    private static double? SecondsIn(LogicalType type) => type switch
    {
        DateLogicalType => Dates.Day,
        TimestampLogicalType { TimeUnit: TimeUnit.Millis } => 1e-3,
        TimestampLogicalType { TimeUnit: TimeUnit.Micros } => 1e-6,
        TimestampLogicalType => 1e-9,
        _ => null,
    };

    /// <summary>Spark's old timestamp: the nanoseconds within a day, and the Julian day.</summary>
    private static double SecondsOf(Int96 time) =>
        ((time.C - JulianDayOf1970) * Dates.Day) + ((((long)time.B << 32) | (uint)time.A) / 1e9);

    /// <summary>A null, or an empty list, has levels but no value. An entry whose repetition level is 0 begins a row.</summary>
    private bool Read<T>(ColumnReader<T> column, Action<T> add, int longestList)
        where T : unmanaged
    {
        int definedLevel = column.ColumnDescriptor.MaxDefinitionLevel;
        short[] definitions = new short[BatchLength];
        short[] repetitions = new short[BatchLength];
        var values = new T[BatchLength];
        while (column.ReadBatch(BatchLength, definitions, repetitions, values, out _) is > 0 and var entries)
        {
            for (int entry = 0, value = 0; entry < entries; entry++)
            {
                if (definitions[entry] == definedLevel)
                {
                    add(values[value++]);
                }
                else
                {
                    _cells.Add(double.NaN);
                }

                if (leaf.IsList && repetitions[entry] == 0)
                {
                    _lengths.Add(1);
                }
                else if (leaf.IsList && ++_lengths[_lengths.Count - 1] > longestList)
                {
                    throw new NotSupportedException(Invariant($"A list of {leaf.Name} has more than {longestList:N0} values."));
                }
            }
        }

        return true;
    }
}
