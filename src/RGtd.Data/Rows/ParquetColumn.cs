using ParquetSharp;

namespace RGtd.Data;

/// <summary>One column of one row group, read a row at a time. Lists within lists are flattened.</summary>
internal sealed class ParquetColumn : IDisposable
{
    private const int BatchLength = 1024;

    private readonly ColumnReader _reader;
    private readonly ParquetValues.BatchReader _readBatch;
    private readonly int _definedLevel;
    private readonly bool _isList;
    private readonly short[] _definitions = new short[BatchLength];
    private readonly short[] _repetitions = new short[BatchLength];
    private readonly Cell[] _values = new Cell[BatchLength];
    private int _entries;
    private int _nextEntry;
    private int _nextValue;

    public ParquetColumn(RowGroupReader group, int index)
    {
        _reader = group.Column(index);
        _readBatch = ParquetValues.For(_reader, BatchLength);
        _definedLevel = _reader.ColumnDescriptor.MaxDefinitionLevel;
        _isList = _reader.ColumnDescriptor.MaxRepetitionLevel > 0;
    }

    /// <summary>The values of the present row. A null or empty list has one, which is missing.</summary>
    public List<Cell> Row { get; } = [];

    public bool IsRowMissing => Row.TrueForAll(cell => cell.IsMissing);

    /// <summary>Moves to the next row, and says whether there was one.</summary>
    public bool MoveNext()
    {
        Row.Clear();
        if (!HasEntry())
        {
            return false;
        }

        // An entry whose repetition level is 0 begins a row.
        do
        {
            bool isDefined = _definitions[_nextEntry++] == _definedLevel;
            Row.Add(isDefined ? _values[_nextValue++] : default);
            if (Row.Count > ReadLimits.Columns)
            {
                throw new NotSupportedException(Invariant($"A list has more than {ReadLimits.Columns:N0} values."));
            }
        }
        while (_isList && HasEntry() && _repetitions[_nextEntry] > 0);

        return true;
    }

    public void Dispose() => _reader.Dispose();

    private bool HasEntry()
    {
        if (_nextEntry == _entries)
        {
            _entries = _readBatch(_definitions, _repetitions, _values);
            _nextEntry = 0;
            _nextValue = 0;
        }

        return _entries > 0;
    }
}
