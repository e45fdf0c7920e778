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

    /// <summary>Adds a column that has one cell in every row, unless there is a column of that name.</summary>
    /// <param name="lastCell">What the last row has, if that is something else.</param>
    public Table With(string name, string cell, string? lastCell = null)
    {
        Origin origin = Origin.OfRows(File);
        Series cells = Series.Of(name, origin, [cell, lastCell ?? cell]);
        Series added = cells.Take(Rows, row => row == Rows - 1 ? 1 : 0).Named(name, origin);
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
        List<(string Name, int Start, Origin? Origin)> places = [];
        Table? first = null;
        int rows = 0;
        foreach ((string name, Table part) in parts)
        {
            // A part without rows does not show how long its lists are.
            first = rows == 0 ? part : first;
            if (part.Rows == 0)
            {
                continue;
            }

            places.Add((name, rows, Array.Find(part.Columns, column => column.Fault is null)?.Origin));
            foreach (Series column in part.Columns.DistinctBy(column => column.Name))
            {
                columns.TryAdd(column.Name, new(column.Name, name, new(memory)));
                columns[column.Name].FillUp(rows, places[0].Name);
                columns[column.Name].Append(column);
            }

            rows = checked(rows + part.Rows);
            foreach (JoinedColumn column in columns.Values)
            {
                column.FillUp(rows, name);
            }

            environments.Append(part.Environment?.Cells ?? new SeriesBuilder(memory).ToCells());
        }

        string Place(int row)
        {
            (string name, int start, Origin? own) = places.FindLast(part => part.Start <= row);
            return $"{name}, {own!.Place(row - start)}";
        }

        var origin = new Origin(file, Place);
        Table whole = first! with { File = file, Rows = rows };
        return rows == 0 ? whole : whole with
        {
            Columns = [.. columns.Values.Select(column => column.ToSeries(origin))],
            Environment = environments.Count == rows ? environments.ToSeries("environment", origin) : null,
        };
    }

    /// <param name="Name">The column's name.</param>
    /// <param name="FirstPart">The first part that has it.</param>
    /// <param name="Cells">Its cells so far.</param>
    private sealed record JoinedColumn(string Name, string FirstPart, SeriesBuilder Cells)
    {
        private InvalidDataException? _fault;
        private string? _lackingPart;

        public void Append(Series column)
        {
            _fault ??= column.Fault;
            if (_fault is not null)
            {
                return;
            }

            Cells.Append(column.Cells);
            Cells.HasTimes |= column.HasTimes;

            // A part without fractions does not show the decimal mark.
            NumberFormat format = column.Cells.Labels.Format;
            Cells.Labels.Format = column.Cells.Labels.Count > 0 ? format : Cells.Labels.Format;
        }

        public void FillUp(int rows, string part)
        {
            _lackingPart ??= Cells.Count < rows && !ColumnNames.IsSparseFlag(Name) ? part : null;
            Cells.AddBlanks(rows - Cells.Count);
        }

        public Series ToSeries(Origin origin)
        {
            if (_fault is null && _lackingPart is not null)
            {
                string difference = $"{FirstPart} has {TextInput.Quote(Name)}, but {_lackingPart} has not";
                _fault = new($"{origin.File}: the parts differ in their columns: {difference}.");
            }

            return _fault is null ? Cells.ToSeries(Name, origin) : Series.Unreadable(Name, _fault);
        }
    }
}
