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

    public string[] Notes { get; init; } = [];

    public static StateFeatures Of(Steps steps, TableAxes axes)
    {
        var transitions = new Transitions(steps.Marks, steps.Reward.Numbers);
        StateFeatures features = steps switch
        {
            { Options.FeatureTable: { } path } => OfTable(steps, transitions, axes, path),
            { HasFeatures: true } => new FeatureColumns(steps).Build(transitions),
            _ => OneHotStates.Build(steps, transitions),
        };
        FeatureMap map = features.Map;
        Guard.FeatureCount(map.Count, map.IsOneHot ? Guard.MaxSparseFeatures : Guard.MaxDenseFeatures);
        return features;
    }

    public StateFeatures WithConstant() => this with
    {
        Map = Map.WithConstant(),
        Labels = Labels is null ? null : [.. Labels, "1"],
        Notes = [.. Notes, ConstantFeature.Note],
    };

    /// <summary>Gives each state the place that it has on an axis.</summary>
    public static Transitions Numbered(Steps steps, Transitions transitions, TableAxis axis) => transitions with
    {
        States = axis.PlacesOf(steps.States, steps.NeedingState),
        NextStates = steps.HasNext ? axis.PlacesOf(steps.NextStates, steps.NeedingNext) : null,
    };

    private static StateFeatures OfTable(Steps steps, Transitions transitions, TableAxes axes, string path)
    {
        NumberArray table = axes.Read(ArrayFile.Load(path, steps.Options.Files), new());
        double[][] rows = table.Rows();
        if (Guard.FirstNotFinite(table.Values) is >= 0 and var bad)
        {
            (int row, int column) = Math.DivRem(bad, rows[0].Length);
            string place = Invariant($"{table.Source}, row {row}, column {column} (from 0)");
            throw new InvalidDataException(Invariant($"{place}: {table.Values[bad]} is not a finite number."));
        }

        transitions = Numbered(steps, transitions, axes.States(table, "feature table"));
        LargeArray<int> states = transitions.States!;
        var seen = new RowSet(rows.Length);
        bool IsSpanned() => ConstantFeature.IsSpanned(
            steps.Finished.Where(row => seen.Add(states[row])), rows[0].Length, (row, i) => rows[states[row]][i]);
        var features = new StateFeatures(new TableFeatures(rows), transitions);
        return ConstantFeature.IsAdded(steps, rows[0].Length, IsSpanned) ? features.WithConstant() : features;
    }
}
