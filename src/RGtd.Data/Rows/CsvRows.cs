using System.Runtime.CompilerServices;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>
/// The rows of a delimited text file. A cell may hold a list, as pandas writes one: <c>[0.1, 0.2]</c> or <c>[0.1
/// 0.2]</c>.
/// </summary>
internal sealed class CsvRows : RowReader
{
    private readonly CsvLines _lines;
    private readonly CellParser _parser;
    private readonly CellParser _listParser = new(new(',', '.'));
    private readonly List<string> _columns = [];
    private readonly (int Cell, int Item)[] _places;
    private readonly int[] _listLengths;
    private readonly string[]?[] _lists;
    private readonly int _width;
    private bool _hasPending;
    private long _rows;

    // The first row that is headed as totals are, and its place.
    private long _totalsRow = -1;
    private string? _totalsPlace;

    public CsvRows(InputFile file, Func<string, bool> isKnown)
        : base(file)
    {
        _lines = new(file);
        _parser = _lines.Parser;
        string[] header = FindHeader(isKnown, out int headerRows);
        _hasPending = _lines.MoveNext();

        // R's write.table gives its row names no heading.
        header = _hasPending && _lines.Count == header.Length + 1 && _lines[0] is "\"1\"" ? ["", .. header] : header;
        _width = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        _lists = new string[_width][];
        _listLengths = new int[_width];
        if (_hasPending)
        {
            _lines.CheckWidth(_width);
            _listLengths = ListCells.Lengths(file, _width, headerRows);
        }

        List<(int, int)> places = [];
        for (int cell = 0; cell < _width; cell++)
        {
            int length = _listLengths[cell];
            _columns.AddRange(length > 0 ? Spread(header[cell], length) : [header[cell]]);
            places.AddRange(length > 0 ? Enumerable.Range(0, length).Select(item => (cell, item)) : [(cell, -1)]);
        }

        _places = [.. places];
        _lists = _listLengths.Any(length => length > 0) ? _lists : [];
    }

    public override IReadOnlyList<string> Columns => _columns;

    public override IEnumerable<Warning> Warnings => _lines.EndsOpen ? [Catalogue.UnfinishedLastLine(File.Name)] : [];

    public override string Place => _lines.Place;

    public override CellParser Parser => _parser;

    public override string Remark => StrayRows.Remark(_lines, isFirst: _rows == 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        if (!_hasPending && !_lines.MoveNext())
        {
            // Totals under a column of names may well parse. A name that occurs earlier too is a state.
            return _totalsRow == _rows ? throw new InvalidDataException(OfTotals()) : false;
        }

        _hasPending = false;
        _rows++;
        if (_totalsRow < 0 && !_lines.StartsWithDigit && StrayRows.SaysTotal(_lines[0]))
        {
            _totalsRow = _rows;
            _totalsPlace = Place;
        }

        if (_lines.Count != _width)
        {
            _lines.CheckWidth(_width);
        }

        _lists.AsSpan().Clear();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column)
    {
        (int cell, int item) = _places[column];
        return item < 0 ? _parser.Parse(_lines[cell]) : ListItem(column);
    }

    public override string Text(int column)
    {
        (int cell, int item) = _places[column];
        if (item < 0)
        {
            return _lines.Text(cell);
        }

        string[] items = Items(cell);
        if (items.Length == _listLengths[cell])
        {
            return items[item];
        }

        return items.Length == 0 ? _lines.Text(cell) : throw OtherLength(column, items.Length, _listLengths[cell]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ulong? Label(int column)
    {
        ReadOnlySpan<char> text = CellParser.Trim(_lines[_places[column].Cell]);
        return text.IsEmpty ? null : TextInput.Hash(text);
    }

    public override void Dispose() => _lines.Dispose();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ListItem(int column)
    {
        (int cell, int item) = _places[column];
        string[] items = Items(cell);
        return items.Length == _listLengths[cell] ? _listParser.Parse(items[item]) : double.NaN;
    }

    private string OfTotals() => $"{File.Name}, {_totalsPlace}: {StrayRows.OfTotals}";

    private string[] Items(int cell) => _lists[cell] ??= ListCells.Split(_lines[cell]);

    private InvalidDataException OtherLength(int column, int length, int usual) =>
        Error(column, Invariant($"the list has {length} values, but those of the first rows have {usual}"));

    private string[] FindHeader(Func<string, bool> isKnown, out int rowsRead)
    {
        string[] widest = [];
        for (int skipped = 0; skipped <= ReadLimits.TitleRows && _lines.MoveNext(); skipped++)
        {
            string[] cells = _lines.Texts();
            if (cells.Count(isKnown) >= 2)
            {
                rowsRead = skipped + 1;
                return cells;
            }

            widest = cells.Length > widest.Length ? cells : widest;
        }

        string names = string.Join(", ", widest.Take(12).Select(name => TextInput.Quote(name)));
        bool mayLieBelow = _lines.MoveNext() && !_lines.Texts().Any(CellParser.LooksNumeric);
        string limit = mayLieBelow ? $" {ReadLimits.OfTitleRows}" : "";
        string lacking = widest.Any(name => ColumnNames.Is(name, "reward")) ? "state" : "reward";
        throw MissingColumns.Refusal(
            File,
            $"there is no {lacking} column, and no row looks like a header with names that RGtd knows. The widest row "
            + $"has {names}. A log needs at least a reward, and a state or features. Say which columns those are, as in "
            + $"--column reward=NAME --column state=NAME.{limit}");
    }
}
