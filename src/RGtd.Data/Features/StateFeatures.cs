namespace RGtd.Data;

/// <summary>The states of a log as numbers, and how they become features.</summary>
/// <param name="Map">How they do.</param>
/// <param name="Transitions">The log's transitions, so far without ratios or weights.</param>
internal sealed record StateFeatures(FeatureMap Map, Transitions Transitions)
{
    /// <summary>What each weight stands for, where a saved model needs that to read another log alike.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>A row's features, where columns describe the states.</summary>
    public Func<int, double[]>? OfRow { get; init; }

    public long Filled { get; init; }

    public string?[] Notes { get; init; } = [];

    public static StateFeatures Of(Steps steps, TableAxes axes)
    {
        var transitions = new Transitions(steps.Marks, steps.Reward.Numbers);
        StateFeatures features = steps.Options.FeatureTable is { } path ? OfTable(steps, transitions, axes, path)
            : steps.HasFeatures ? new FeatureColumns(steps).Build(transitions)
            : OneHotStates.Build(steps, transitions);
        Guard.FeatureCount(features.Map.Count, features.Map.IsOneHot ? Guard.MaxSparseFeatures : Guard.MaxDenseFeatures);
        return features;
    }

    /// <summary>Gives each state the place that it has on an axis.</summary>
    public static Transitions Numbered(Steps steps, Transitions transitions, TableAxis axis) => transitions with
    {
        States = axis.PlacesOf(steps.States, steps.NeedsState),
        NextStates = steps.HasNext ? axis.PlacesOf(steps.NextStates, steps.NeedsNext) : null,
    };

    private static StateFeatures OfTable(Steps steps, Transitions transitions, TableAxes axes, string path)
    {
        NumberArray table = axes.Read(ArrayFile.Load(path, steps.Options.Files), new());
        double[][] rows = table.Rows();
        if (Guard.FirstNotFinite(table.Values) is >= 0 and var bad)
        {
            (int row, int column) = Math.DivRem(bad, rows[0].Length);
            throw new InvalidDataException(
                Invariant($"{table.Source}, row {row}, column {column} (from 0): {table.Values[bad]} is not a finite number."));
        }

        transitions = Numbered(steps, transitions, axes.States(table, "feature table"));
        int[] visited = [.. steps.Finished.Select(row => transitions.States![row]).Distinct()];
        FeatureMap map = new TableFeatures(rows);
        bool addsConstant = ConstantFeature.IsAdded(steps, map.Count, () => ConstantFeature.IsSpanned(visited, map.Count, (state, i) => rows[state][i]));
        return addsConstant ? new(map.WithConstant(), transitions) { Notes = [ConstantFeature.Note] } : new(map, transitions);
    }
}
