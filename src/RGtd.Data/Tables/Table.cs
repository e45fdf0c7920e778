namespace RGtd.Data;

/// <summary>Named columns of one length, from a file of any format. It knows no roles.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The columns. One of lists is spread over <c>name_0</c>, <c>name_1</c> and so on.</param>
internal sealed record Table(string File, int Rows, Series[] Columns)
{
    /// <summary>How the file was understood, in short phrases, where it is more than a plain table.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>What the file leaves open.</summary>
    public ImmutableArray<Finding> Doubts { get; init; } = [];

    /// <summary>The layout that the file's own structure shows, by its name.</summary>
    public string? Library { get; init; }

    /// <summary>Which environment each row is of, where the arrays of a buffer have an axis for that.</summary>
    public Series? Environment { get; init; }

    /// <summary>Whether the rows before each environment's first have been overwritten, as in a full ring.</summary>
    public bool HasLostRows { get; init; }

    public InvalidDataException Error(string what) => new($"{File}: {what}");

    /// <summary>Adds a column, unless there is one of that name.</summary>
    public Table With(string name, Func<int, string> cellOf)
    {
        var cells = new SeriesBuilder(ColumnMemory.Heap);
        for (int row = 0; row < Rows; row++)
        {
            cells.AddText(cellOf(row));
        }

        Series added = cells.ToSeries(name, new(File, row => Invariant($"row {row} (from 0)")));
        return Columns.Any(column => column.Name == name) ? this : this with { Columns = [.. Columns, added] };
    }

    /// <summary>One part after another. Their columns are matched by name.</summary>
    /// <param name="file">The whole's name.</param>
    /// <param name="parts">Each part with its name. There is at least one.</param>
    /// <param name="memory">Where the whole is to lie.</param>
    public static Table Concat(string file, IEnumerable<(string Name, Table Table)> parts, ColumnMemory memory)
    {
        var columns = new OrderedDictionary<string, JoinedColumn>();
        var environments = new SeriesBuilder(memory);
        List<(string Name, Origin? Origin)> origins = [];
        List<int> starts = [];
        Table? whole = null;
        foreach ((string name, Table part) in parts)
        {
            // A part without rows does not show how long its lists are.
            whole = whole is not { Rows: > 0 } ? part with { File = file, Rows = 0 } : whole;
            foreach (Series column in part.Rows == 0 ? [] : part.Columns.DistinctBy(column => column.Name))
            {
                columns.TryAdd(column.Name, new(column.Name, name, new(memory)));
                columns[column.Name].Append(column, whole.Rows, origins.Count > 0 ? origins[0].Name : name);
            }

            foreach (JoinedColumn column in columns.Values)
            {
                column.FillUp(whole.Rows + part.Rows, name);
            }

            environments.Append(part.Environment?.Cells ?? new SeriesBuilder(memory).ToCells());
            starts.AddRange(part.Rows > 0 ? [whole.Rows] : []);
            origins.AddRange(part.Rows > 0 ? [(name, part.Columns.FirstOrDefault(each => each.Fault is null)?.Origin)] : []);
            whole = whole with { Rows = checked(whole.Rows + part.Rows) };
        }

        string Place(int row)
        {
            int part = starts.FindLastIndex(start => start <= row);
            return $"{origins[part].Name}, {origins[part].Origin!.Place(row - starts[part])}";
        }

        var origin = new Origin(file, Place);
        return whole!.Rows == 0 ? whole : whole with
        {
            Columns = [.. columns.Values.Select(column => column.ToSeries(origin))],
            Environment = environments.Count == whole.Rows ? environments.ToSeries("environment", origin) : null,
        };
    }

    /// <param name="Name">The column's name.</param>
    /// <param name="FirstPart">The first part that has it.</param>
    /// <param name="Cells">Its cells so far.</param>
    private sealed record JoinedColumn(string Name, string FirstPart, SeriesBuilder Cells)
    {
        private InvalidDataException? _fault;
        private string? _lackingPart;

        public void Append(Series column, int rowsBefore, string earlierPart)
        {
            FillUp(rowsBefore, earlierPart);
            _fault ??= column.Fault;
            if (_fault is null)
            {
                Cells.Append(column.Cells);
                Cells.HasTimes |= column.HasTimes;
                Cells.Labels.Format = column.Cells.Labels.Format;
            }
        }

        public void FillUp(int rows, string part)
        {
            _lackingPart ??= Cells.Count < rows && !ColumnNames.IsSparseFlag(Name) ? part : null;
            Cells.AddBlanks(rows - Cells.Count);
        }

        public Series ToSeries(Origin origin)
        {
            string difference = $"{FirstPart} has {TextInput.Quote(Name)}, but {_lackingPart} has not";
            _fault ??= _lackingPart is null ? null : new($"{origin.File}: the parts differ in their columns: {difference}.");
            return _fault is null ? Cells.ToSeries(Name, origin) : Series.Unreadable(Name, _fault);
        }
    }
}
