using Parquet;
using Parquet.Schema;

namespace RGtd.Data;

/// <summary>The rows of a Parquet file, one row group in memory at a time.</summary>
internal sealed class ParquetRows : RowReader
{
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly int[] _lengths;
    private readonly ParquetColumn?[] _loaded;
    private readonly List<string> _columns = [];
    private readonly List<(int Field, int Item)> _places = [];
    private int[] _selected = [];
    private int _group = -1;
    private int _row;
    private long _groupRows;
    private long _number = -1;

    public ParquetRows(InputFile file, Func<string, bool> isKnown)
        : base(file)
    {
        _reader = Guarded(() => Open(file.Open()));
        (string Name, DataField Leaf)[] fields = Guarded(() => Leaves(_reader.Schema.Fields, "").ToArray());
        _fields = [.. fields.Select(field => field.Leaf)];
        _loaded = new ParquetColumn[_fields.Length];

        // Only a list that will be used is worth reading for its length.
        _lengths = [.. fields.Select((field, i) => field.Leaf.MaxRepetitionLevel > 0 && isKnown(field.Name) ? ListLength(i) : -1)];
        foreach ((int field, int length) in _lengths.Index())
        {
            _columns.AddRange(length < 0 ? [fields[field].Name] : Spread(fields[field].Name, length));
            _places.AddRange(Enumerable.Range(0, Math.Abs(length)).Select(item => (field, item)));
        }
    }

    public override IReadOnlyList<string> Columns => _columns;

    protected override string Place => Invariant($"row {_number} (from 0)");

    public override void Select(IEnumerable<int> columns) => _selected = [.. columns.Select(column => _places[column].Field).Distinct()];

    public override bool MoveNext()
    {
        for (_row++, _number++; _row >= _groupRows; _row = 0)
        {
            if (++_group >= _reader.RowGroupCount)
            {
                return false;
            }

            _groupRows = Guarded(() => _reader.RowGroups[_group].RowCount);
            Array.Clear(_loaded);
            if (_groupRows > 0)
            {
                Load(_group, _selected);
            }
        }

        return true;
    }

    public override double Number(int column)
    {
        (int field, int item) = _places[column];
        int length = _loaded[field]!.Length(_row);
        return length == Math.Abs(_lengths[field]) ? _loaded[field]!.Value(_row, item)
            : length == 0 ? double.NaN
            : throw Error(column, Invariant($"the list has {length} values, but the first row's has {_lengths[field]}"));
    }

    public override string Text(int column) => double.IsNaN(Number(column)) ? "" : base.Text(column);

    public override ulong? Label(int column) => _loaded[_places[column].Field]!.Label(_row);

    public override void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>The flat and list columns, with those inside a struct as <c>outer.inner</c>.</summary>
    private static IEnumerable<(string Name, DataField Leaf)> Leaves(IEnumerable<Field> fields, string prefix) => fields.SelectMany(field => field switch
    {
        StructField inner => Leaves(inner.Fields, $"{prefix}{field.Name}."),
        ListField { Item: DataField item } => [(prefix + field.Name, item)],
        DataField flat => [(prefix + field.Name, flat)],
        _ => [],
    });

    // On some damaged footers the library loops for ever, where nothing can stop it. All that can be done is to stop waiting.
    private static ParquetReader Open(Stream stream)
    {
        Span<byte> length = stackalloc byte[4];
        stream.Seek(-8, SeekOrigin.End);
        stream.ReadExactly(length);
        stream.Position = 0;
        var patience = TimeSpan.FromSeconds(10 + (Math.Min(stream.Length, BitConverter.ToUInt32(length)) / 1e6));
        return Task.Factory.StartNew(() => ParquetReader.CreateAsync(stream), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .Unwrap().WaitAsync(patience).GetAwaiter().GetResult();
    }

    private int ListLength(int field)
    {
        int group = Guarded(() => Enumerable.Range(0, _reader.RowGroupCount).FirstOrDefault(g => _reader.RowGroups[g].RowCount > 0, -1));
        if (group < 0)
        {
            return 1;
        }

        Load(group, [field]);
        return Enumerable.Range(0, (int)_reader.RowGroups[group].RowCount).Select(_loaded[field]!.Length).FirstOrDefault(length => length > 0, 1);
    }

    private void Load(int index, int[] fields) => Guarded(() =>
    {
        using ParquetRowGroupReader group = _reader.OpenRowGroupReader(index);
        var chunks = Array.ConvertAll(fields, field => group.GetMetadata(_fields[field])!.MetaData!);
        if (chunks.Sum(chunk => Math.Max(chunk.NumValues, chunk.TotalUncompressedSize / 8.0)) > ReadLimits.ArrayValues)
        {
            throw new NotSupportedException(Invariant($"A row group passes the limit of {ReadLimits.ArrayValues:N0} values. Write smaller row groups."));
        }

        return Array.ConvertAll(fields, field => _loaded[field] = new(group, _fields[field], withLabels: _fields[field].MaxRepetitionLevel == 0));
    });

    // On a damaged file the library throws all kinds of exceptions.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            throw File.Error($"the Parquet file {(error is NotSupportedException ? "cannot be read" : "is cut off or damaged")}. {error.Message}");
        }
    }
}
