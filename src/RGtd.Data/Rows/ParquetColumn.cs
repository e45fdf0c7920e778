using System.Numerics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace RGtd.Data;

/// <summary>One column of one row group, flat or of lists, with nulls as NaN.</summary>
internal sealed class ParquetColumn
{
    private readonly double[] _values;
    private readonly ulong[]? _labels;
    private readonly int[]? _starts;

    public ParquetColumn(ParquetRowGroupReader group, DataField field, bool withLabels)
    {
        int count = (int)group.GetMetadata(field)!.MetaData!.NumValues;
        using RawColumnData raw = group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
        Func<int, (double Value, ulong Label)> stored = raw switch
        {
            RawColumnData<double> data => Numbers(data),
            RawColumnData<float> data => Numbers(data),
            RawColumnData<decimal> data => Numbers(data),
            RawColumnData<long> data => Numbers(data),
            RawColumnData<ulong> data => Numbers(data),
            RawColumnData<int> data => Numbers(data),
            RawColumnData<uint> data => Numbers(data),
            RawColumnData<short> data => Numbers(data),
            RawColumnData<ushort> data => Numbers(data),
            RawColumnData<sbyte> data => Numbers(data),
            RawColumnData<byte> data => Numbers(data),
            RawColumnData<bool> data => i => data.Values[i] ? (1, 1UL) : (0, 0UL),
            RawColumnData<ReadOnlyMemory<char>> data when withLabels => i => (double.NaN, TextInput.Hash(data.Values[i].Span)),
            RawColumnData<Guid> data when withLabels => i => (double.NaN, TextInput.Hash(data.Values[i].ToByteArray())),
            _ => throw new NotSupportedException($"The column {field.Path.FirstPart} does not hold numbers."),
        };

        // Nulls take no room among the stored values: only the definition levels show where they are.
        (_values, _labels) = (new double[count], withLabels ? new ulong[count] : null);
        for (int i = 0, next = 0; i < count; i++)
        {
            (_values[i], ulong label) = field.MaxDefinitionLevel == 0 || raw.DefinitionLevels[i] == field.MaxDefinitionLevel ? stored(next++) : (double.NaN, ulong.MaxValue);
            _labels?[i] = label;
        }

        _starts = field.MaxRepetitionLevel == 0 ? null : [.. Enumerable.Range(0, count).Where(i => raw.RepetitionLevels[i] == 0), count];
        if ((_starts?.Length - 1 ?? count) != group.RowCount)
        {
            throw new InvalidDataException($"The column {field.Path.FirstPart} has the wrong number of rows.");
        }
    }

    /// <summary>The length of a row's list, or 0 if it is missing.</summary>
    public int Length(int row) => _starts is null ? 1 : _starts[row + 1] - _starts[row] is var length && length == 1 && double.IsNaN(Value(row, 0)) ? 0 : length;

    public double Value(int row, int item) => _values[(_starts?[row] ?? row) + item];

    public ulong? Label(int row) => _labels![_starts?[row] ?? row] is not ulong.MaxValue and var label ? label : null;

    private static Func<int, (double, ulong)> Numbers<T>(RawColumnData<T> data)
        where T : struct, INumberBase<T> => i => (
            double.CreateTruncating(data.Values[i]),
            T.IsInteger(data.Values[i]) ? (ulong)long.CreateTruncating(data.Values[i]) * 2 : BitConverter.DoubleToUInt64Bits(double.CreateTruncating(data.Values[i])));
}
