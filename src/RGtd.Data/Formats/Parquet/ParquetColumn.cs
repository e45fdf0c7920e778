using System.Buffers.Binary;
using System.Numerics;
using ParquetSharp;
using ParquetSharp.Schema;

namespace RGtd.Data;

/// <summary>Takes one leaf of a Parquet file's schema, a row group at a time. Inner lists are flattened.</summary>
internal sealed class ParquetColumn(ColumnDescriptor leaf, TableReader reader)
{
    private const int BatchLength = 4096;
    private const long JulianDayOf1970 = 2_440_588;

    private readonly SeriesBuilder _cells = new(reader.Memory);
    private readonly LargeList<int> _lengths = new(reader.Memory);
    private readonly bool _isList = leaf.MaxRepetitionLevel > 0;

    /// <summary>That of a member of a struct is <c>outer.inner</c>.</summary>
    public string Name { get; } = string.Join('.', PathOf(leaf.SchemaNode));

    public int Rows => _isList ? _lengths.Count : _cells.Count;

    public Field ToField(Origin origin) => new(_cells.ToSeries(Name, origin), _isList ? _lengths.ToArray() : null);

    /// <param name="column">The column in one row group.</param>
    public void Read(ColumnReader column)
    {
        using LogicalType type = leaf.LogicalType;
        bool isUnsigned = type is IntLogicalType { IsSigned: false };
        int length = leaf.TypeLength;
        int? scale = (type as DecimalLogicalType)?.Scale;
        string? unit = UnitOf(type);
        _cells.HasTimes = unit is not null || column is ColumnReader<Int96>;
        void Decimal(BigInteger digits) => _cells.AddText(Invariant($"{digits}{(scale > 0 ? $"E-{scale}" : "")}"));
        Action<long> whole = scale > 0 ? digits => Decimal(digits) : _cells.Add;
        whole = unit is null ? whole : time => _cells.Add(Dates.SecondsOf(time, unit));
        Action<byte[]> binary = type.Type switch
        {
            LogicalTypeEnum.Decimal => bytes => Decimal(new(bytes, isBigEndian: true)),
            LogicalTypeEnum.Float16 => bytes => _cells.Add(BinaryPrimitives.ReadHalfLittleEndian(bytes)),
            _ => bytes => _cells.AddBytes(bytes),
        };
        _ = column switch
        {
            ColumnReader<double> typed => Read(typed, _cells.Add),
            ColumnReader<float> typed => Read(typed, _cells.Add),
            ColumnReader<bool> typed => Read(typed, value => _cells.Add(value ? 1 : 0)),
            ColumnReader<int> typed => Read(typed, value => whole(isUnsigned ? (uint)value : value)),
            ColumnReader<long> typed => Read(typed, isUnsigned ? value => _cells.Add((ulong)value) : whole),
            ColumnReader<Int96> typed => Read(typed, value => _cells.Add(SecondsOf(value))),
            ColumnReader<ByteArray> typed => Read(typed, value => binary(BytesAt(value.Pointer, value.Length))),
            ColumnReader<FixedLenByteArray> typed => Read(typed, value => binary(BytesAt(value.Pointer, length))),
            _ => throw new NotSupportedException("a column has a type that is not part of Parquet."),
        };
    }

    /// <summary>A list is stored as <c>name.list.element</c>, and its users know it as <c>name</c>.</summary>
    private static IEnumerable<string> PathOf(Node node)
    {
        if (node.Parent is not { } parent)
        {
            return [];
        }

        bool isRepeatedLevel = node.Repetition == Repetition.Repeated && IsList(parent);
        bool isElement = parent is GroupNode { Repetition: Repetition.Repeated, Fields.Length: 1, Parent: { } list }
            && IsList(list);
        return isRepeatedLevel || isElement ? PathOf(parent) : PathOf(parent).Append(node.Name);
    }

    private static bool IsList(Node node)
    {
        try
        {
            using LogicalType type = node.LogicalType;
            return type.Type == LogicalTypeEnum.List;
        }
        catch (ArgumentOutOfRangeException)
        {
            // The type is newer than the library, which must not matter in a column that is not used.
            return false;
        }
    }

    private static unsafe byte[] BytesAt(IntPtr start, int count) => [.. new ReadOnlySpan<byte>((void*)start, count)];

    /// <summary>What a date or a time counts; null for any other type.</summary>
    private static string? UnitOf(LogicalType type) => type switch
    {
        DateLogicalType => "D",
        TimestampLogicalType { TimeUnit: TimeUnit.Millis } => "ms",
        TimestampLogicalType { TimeUnit: TimeUnit.Micros } => "us",
        TimestampLogicalType => "ns",
        _ => null,
    };

    /// <summary>Spark's old timestamp: the nanoseconds within a day, and the Julian day.</summary>
    private static double SecondsOf(Int96 time) =>
        ((time.C - JulianDayOf1970) * Dates.Day) + ((((long)time.B << 32) | (uint)time.A) / 1e9);

    /// <summary>A null, or an empty list, has levels but no value. A repetition level of 0 begins a row.</summary>
    private bool Read<T>(ColumnReader<T> column, Action<T> add)
        where T : unmanaged
    {
        int longestList = ReadLimits.ListLength(reader.IsKnown.KnowsList(Name));
        int definedLevel = leaf.MaxDefinitionLevel;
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
                    _cells.AddBlanks(1);
                }

                if (_isList && repetitions[entry] == 0)
                {
                    _lengths.Add(1);
                }
                else if (_isList && ++_lengths[_lengths.Count - 1] > longestList)
                {
                    throw new NotSupportedException(Invariant($"a list of {Name} has over {longestList:N0} values."));
                }
            }
        }

        return true;
    }
}
