namespace RGtd.Data;

/// <summary>Opens the rows of a log, for one pass after another.</summary>
internal sealed class LogSource(InputFile file, LogOptions options)
{
    /// <summary>How many rows are enough to show the habits of a log.</summary>
    public const int SampleRows = 20_000;

    private readonly HashSet<string> _mapped =
    [
        .. from names in options.Columns.Values
           from key in NameList.Split(names).Concat(names.Split(',')).Select(Names.Key)
           where key.Length > 0
           select key,
    ];

    private ColumnRoles? _roles;
    private IReadOnlyList<IRowRewriter> _stages = [];

    public InputFile File => file;

    public LogOptions Options => options;

    /// <summary>The same file with the columns that these roles derive, and rewritten by these stages.</summary>
    public LogSource With(ColumnRoles roles, IReadOnlyList<IRowRewriter> stages) =>
        new(file, options) { _roles = roles, _stages = stages };

    /// <summary>A reader of some columns. A −1 among them is passed over.</summary>
    public RowReader Open(params IEnumerable<int> columns)
    {
        RowReader rows = OpenHeader();
        rows = _roles is { Derived.Count: > 0 } ? new DerivedRows(file, rows, _roles.Derived) : rows;
        rows = _stages.Count > 0 ? new RewrittenRows(file, rows, _stages, _roles!.Episode) : rows;
        try
        {
            rows.Select(columns.Where(column => column >= 0).Distinct());
            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public RowReader OpenHeader() => RowReader.Open(file, IsKnown);

    private bool IsKnown(string name)
    {
        bool isMapped = _mapped.Contains(Names.Key(name)) || _mapped.Contains(Names.Numbered(name)?.Stem ?? "");

        // In ranking, any list may be part of the state or a candidate's probabilities.
        bool isList = options.Candidates is not null && name.EndsWith("_0", StringComparison.Ordinal);
        return isMapped || isList || ColumnNames.IsKnown(name);
    }
}
