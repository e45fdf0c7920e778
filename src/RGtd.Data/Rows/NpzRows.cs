namespace RGtd.Data;

/// <summary>The rows of an .npz file whose arrays are the columns.</summary>
internal sealed class NpzRows : RowReader
{
    private readonly NpzArchive _archive;
    private readonly List<string> _columns = [];
    private readonly List<(string Array, int Item)> _places = [];
    private readonly Dictionary<string, NpyReader> _open = [];
    private NpyReader?[] _readers = [];
    private long _rows;
    private long _row = -1;

    public NpzRows(InputFile file)
        : base(file)
    {
        _archive = new(file);
        foreach (string name in _archive.Names.TakeWhile(_ => _columns.Count <= ReadLimits.Columns))
        {
            using NpyReader array = _archive.Open(name);
            string[] names = array.Header.Shape switch
            {
                [_] => [name],
                [_, var width] => [.. Spread(name, width)],
                _ => [],
            };
            _columns.AddRange(names);
            _places.AddRange(names.Select((_, item) => (name, item)));
        }
    }

    public override IReadOnlyList<string> Columns => _columns;

    protected override string Place => Invariant($"row {_row} (from 0)");

    public override void Select(IEnumerable<int> columns)
    {
        _readers = new NpyReader[_columns.Count];
        foreach (int column in columns)
        {
            string name = _places[column].Array;
            _readers[column] = _open.TryGetValue(name, out NpyReader? reader) ? reader : _open[name] = _archive.Open(name);
        }

        _rows = _open.Values.First().Header.Shape[0];
        if (_open.Values.Any(array => array.Header.Shape[0] != _rows))
        {
            throw File.Error($"the arrays differ in their number of rows: {string.Join(", ", _open.Select(pair => Invariant($"{pair.Key} has {pair.Value.Header.Shape[0]}")))}.");
        }
    }

    public override bool MoveNext()
    {
        if (++_row >= _rows)
        {
            return false;
        }

        foreach (NpyReader array in _open.Values)
        {
            array.NextRow();
        }

        return true;
    }

    public override double Number(int column) =>
        _readers[column]!.Header is { IsText: false } header ? header.Decode(Item(column)) : throw Error(column, "the array holds text, not numbers");

    public override ulong? Label(int column) => TextInput.Hash(Item(column));

    public override void Dispose()
    {
        _open.Values.ToList().ForEach(array => array.Dispose());
        _archive.Dispose();
    }

    private ReadOnlySpan<byte> Item(int column) => _readers[column]!.Item(_places[column].Item);
}
