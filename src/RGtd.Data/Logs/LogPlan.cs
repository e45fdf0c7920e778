using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>All that is settled about a log before its transitions are read. Settling it may take passes of its own.</summary>
internal sealed class LogPlan
{
    private readonly LogSource _source;
    private readonly TableAxes _axes;

    public LogPlan(LogSource source)
    {
        _source = source;
        Guard.InRange(Options.TimeLimit ?? 1, 1, int.MaxValue, "The time limit");
        if (Options is { EstimateBehavior: true, BehaviorPolicy: not null })
        {
            throw new ArgumentException("The behavior policy cannot be both given and estimated.");
        }

        Layout = source.FindLayout();
        Warnings = [.. Layout.Warnings];
        Habits = EpisodeHabits.Find(source, Layout);
        HasEpisodes = MarksEpisodes();
        _axes = new(source, Layout);
        FindFeatures();
        FindPolicies();
        Warnings.AddRange(_axes.Warnings);
        Warnings.AddRange(LookAlikes.Among(States?.Labels ?? []));
        if (Habits.MixedOwners is { } mixed)
        {
            Warnings.Add(mixed);
        }
        else if (Layout.FollowsRows && !HasEpisodes)
        {
            Warnings.Add(Catalogue.TakenAsOneTrajectory());
        }
    }

    public LogOptions Options => _source.Options;

    public LogLayout Layout { get; }

    public EpisodeHabits Habits { get; }

    public bool HasEpisodes { get; }

    /// <summary>The features as [state][feature], if they come from a table.</summary>
    public double[][]? Table { get; private set; }

    /// <summary>Null for a log with feature columns.</summary>
    public CellNumbering? States { get; private set; }

    /// <summary>The number of features in a row itself; 0 if it has states.</summary>
    public int RowFeatures { get; private set; }

    public int FeatureCount => Table?[0].Length ?? States?.Count ?? RowFeatures;

    /// <summary>What fills blank features, if anything may.</summary>
    public double[]? Means { get; private set; }

    public IPolicy? Target { get; private set; }

    public IPolicy? Behavior { get; private set; }

    public List<Warning> Warnings { get; }

    public IEnumerable<string> Notes => LogNotes.Of(this);

    public BehaviorFit? Fit { get; private set; }

    public bool IsOneHot => States is not null && Table is null;

    public LogChunk NewChunk() => new(LogChunk.CapacityFor(IsOneHot ? 1 : FeatureCount), FeatureCount, Layout.HasStates);

    /// <summary>Flags alone mark episodes only if the rows are known to be in order.</summary>
    private bool MarksEpisodes()
    {
        bool isInOrder = Layout.FollowsRows || Options.EpisodeEnd is not null || Options.TimeLimit is not null;
        return Layout is { Episode: >= 0 } or { LastRow: >= 0 } or { FirstRow: >= 0 } or { IsOneStep: true }
            || Habits.FirstTime is not null
            || (isInOrder && (Layout.HasEndFlags || Options.TimeLimit is not null));
    }

    private void FindFeatures()
    {
        if (Options.FeatureTable is { } path)
        {
            NumberArray table = LoadTable(path, expectedRows: null);
            Table = FeatureRows(table);
            States = _axes.States(table, "feature table");
            Guard.FeatureCount(FeatureCount, Guard.MaxDenseFeatures);
        }
        else if (Layout.HasStates)
        {
            States = new OneHotStates(_source, Layout, Habits).Find();
        }
        else
        {
            RowFeatures = Guard.FeatureCount(Layout.Features.Length + (Options.Intercept ? 1 : 0), Guard.MaxDenseFeatures);
            Means = Options.Missing is null ? null : FeatureReader.Means(_source, Layout, Habits);
        }
    }

    private double[][] FeatureRows(NumberArray table)
    {
        double[][] rows = table.Rows();
        if (Guard.FirstNotFinite(table.Values) is >= 0 and var bad)
        {
            (int row, int column) = Math.DivRem(bad, rows[0].Length);
            throw new InvalidDataException(
                Invariant($"{table.Source}, row {row}, column {column} (from 0): {table.Values[bad]} is not a finite number."));
        }

        return Options.Intercept ? [.. rows.Select(row => (double[])[.. row, 1])] : rows;
    }

    private void FindPolicies()
    {
        if (Options.OnPolicy)
        {
            return;
        }

        PolicyTable? target = LoadPolicy(Options.TargetPolicy);
        PolicyTable? behavior = LoadPolicy(Options.BehaviorPolicy);
        Target = target;
        Behavior = Options.EstimateBehavior ? EstimateBehavior() : behavior;
        if (behavior is not null && target?.Gaps(behavior) is { } uncovered)
        {
            Warnings.Add(Catalogue.UncoveredInLog(uncovered));
        }
    }

    private PolicyTable? LoadPolicy(string? path) => path is null ? null : new(LoadTable(path, Table?.Length), _axes, Layout);

    private NumberArray LoadTable(string path, int? expectedRows)
    {
        NumberArray table = NumberArray.LoadLabelled(path, expectedRows);
        Warnings.AddRange(table.Warnings);
        return table;
    }

    private EstimatedBehavior EstimateBehavior()
    {
        EstimatedBehavior behavior = Layout.HasStates || Layout.State >= 0
            ? new CountedBehavior(Layout.State, Layout.Action)
            : new ModelledBehavior(RowFeatures, Layout.Action);
        using RowReader rows = _source.Open(Layout.Used);
        if (ReadAhead.Inline(NewChunk(), new LogParser(rows, this, behavior).Fill).Sum(chunk => (long)chunk.Count) == 0)
        {
            throw _source.File.Error("there are no transitions below the header.");
        }

        Fit = behavior.Fit();
        Warnings.Add(Catalogue.EstimatedBehavior(Fit.Text));
        return behavior;
    }
}
