using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>
/// A log in a file: CSV or JSON Lines (plain or gzip), Parquet or .npz, known by its content. Rows are streamed on each
/// pass, and a bad one stops the pass with an <see cref="InvalidDataException"/> that names its place.
/// </summary>
public sealed class LogFile : TransitionLog, IDisposable
{
    private const int SmallFile = 4 << 20;

    private readonly InputFile _file;
    private readonly LogOptions _options;
    private readonly LogLayout _layout;
    private readonly double[][]? _target;
    private readonly double[][]? _behavior;
    private Warning[] _noticed = [];

    private LogFile(InputFile file, LogOptions options)
    {
        (_file, _options) = (file, options);
        if (options.Columns.Keys.FirstOrDefault(role => !ColumnNames.Roles.Contains(role)) is { } unknown)
        {
            throw new ArgumentException($"{TextInput.Quote(unknown)} is not a column that a log can have. Choose from: {string.Join(", ", ColumnNames.Roles)}.");
        }

        using (RowReader rows = OpenRows())
        {
            _layout = new(file, rows.Columns, options);
        }

        Table = options.FeatureTable is null ? null : Tables.Features(options.FeatureTable);
        _target = options.OnPolicy ? null : Tables.Policy(options.TargetPolicy, Table?.Length);
        _behavior = options.OnPolicy ? null : Tables.Policy(options.BehaviorPolicy, Table?.Length);
        FeatureCount = IsOneHot
            ? (int)Guard.InRange(options.StateCount ?? CountStates(), 1, Guard.MaxSparseFeatures, "The number of states")
            : Guard.FeatureCount(Table?[0].Length ?? _layout.Features.Length, Guard.MaxDenseFeatures);
        if (_target is not null && _behavior is not null && PolicyGaps.Find(_target, _behavior, state => _behavior[state].Any(chance => chance > 0)) is { } uncovered)
        {
            _layout.Warnings.Add(Catalogue.UncoveredInLog(uncovered));
        }
    }

    /// <inheritdoc/>
    public override int FeatureCount { get; }

    internal override double[][]? Table { get; }

    internal override bool IsOneHot => Table is null && _layout.Features.Length == 0;

    internal override bool HasEpisodes => _layout.Episode >= 0;

    internal override bool HasRatios => _layout.Ratio >= 0 || _layout.Target >= 0 || _target is not null;

    internal override IEnumerable<Warning> Warnings => _layout.Warnings.Concat(_noticed);

    internal override double Position => _file.Position;

    /// <summary>Opens a log and finds its columns.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">A column is missing or ambiguous, or a table is bad.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static LogFile Open(string path, LogOptions? options = null) => Open(new InputFile(path), options);

    /// <summary>Opens a log from a stream, such as standard input, which is first copied to a temporary file.</summary>
    /// <param name="stream">The content. It is left open.</param>
    /// <param name="name">What to call it in messages.</param>
    /// <param name="options">How to read it.</param>
    /// <inheritdoc cref="Open(string, LogOptions?)" path="/exception"/>
    public static LogFile FromStream(Stream stream, string name, LogOptions? options = null) =>
        Open(new InputFile(name, stream ?? throw new ArgumentNullException(nameof(stream))), options);

    /// <summary>Closes the file.</summary>
    public void Dispose() => _file.Dispose();

    internal override IEnumerable<LogChunk> Read()
    {
        using RowReader rows = OpenRows();
        rows.Select(_layout.Used);
        int states = Table?.Length ?? FeatureCount;
        string range = Invariant($"a state{(Table is null ? "" : " of the feature table")}: they are numbered 0 to {states - 1}")
            + (Table is null && _options.StateCount is not null ? ", as --states or the saved model says. If the model was learned with --features, give that again" : "");
        var parser = new LogParser(rows, _layout, new(rows, _layout, _target, _behavior), states, range);
        LogChunk Create() => new(LogChunk.CapacityFor(IsOneHot ? 1 : FeatureCount), FeatureCount, hasStates: _layout.Features.Length == 0);
        bool isEmpty = true, isLarge = _file.Length > SmallFile && Environment.ProcessorCount > 1;
        foreach (LogChunk chunk in isLarge ? ReadAhead.OnAnotherThread(Create, parser.Fill) : ReadAhead.Inline(Create(), parser.Fill))
        {
            isEmpty = false;
            yield return chunk;
        }

        _noticed = isEmpty ? throw _file.Error("there are no transitions below the header.") : [.. parser.Warnings()];
    }

    private static LogFile Open(InputFile file, LogOptions? options)
    {
        try
        {
            return new(file, options ?? new());
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private RowReader OpenRows()
    {
        HashSet<string> mapped = [.. _options.Columns.Values.SelectMany(names => names.Split(',')).Select(Names.Key).Where(key => key.Length > 0)];
        return RowReader.Open(_file, name => ColumnNames.IsKnown(name) || mapped.Contains(Names.Key(name)) || mapped.Contains(Names.Numbered(name)?.Stem ?? ""));
    }

    private int CountStates()
    {
        using RowReader rows = OpenRows();
        rows.Select([_layout.State, _layout.NextState]);
        string range = Invariant($"a state: they are whole numbers from 0 to {Guard.MaxSparseFeatures - 1:N0}. If this column is a feature, map it with --column phi=NAME");
        int largest = 0;
        while (rows.MoveNext())
        {
            // What stands for a terminal state need not be a state. The pass that learns checks the others.
            double next = rows.Number(_layout.NextState);
            largest = Math.Max(Math.Max(largest, rows.Index(_layout.State, Guard.MaxSparseFeatures, range)), next is >= 0 and < Guard.MaxSparseFeatures ? (int)next : 0);
        }

        return largest + 1;
    }
}
