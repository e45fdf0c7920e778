namespace RGtd.Analysis;

/// <summary>One feature that is not 0.</summary>
internal readonly record struct Term(int Place, double Value);

/// <summary>A direction of the state: a column of numbers, or whether a column has some label.</summary>
internal sealed record StateAxis(StateColumn Column, int? Label = null)
{
    [MethodImpl(Hot.PerRow)]
    public double ValueAt(int row) => Label is null ? Column.Values[row] : Column.Values[row] == Label ? 1 : 0;

    /// <summary>The same at a size of about 1.</summary>
    [MethodImpl(Hot.PerRow)]
    public double ScoreAt(int row) => Label is null ? Column.Scores[row] : ValueAt(row);

    public double[] Scores() => [.. Enumerable.Range(0, Column.Values.Length).Select(ScoreAt)];

    /// <summary>Such as "heat is over 75".</summary>
    public string InWords(double threshold, bool isOver) => Label is { } label
        ? $"{Column.Name} is {(isOver ? "" : "not ")}{Column.Labels![label]}"
        : Invariant($"{Column.Name} is {(isOver ? "over" : "at most")} {threshold}");
}

/// <summary>
/// Turns the state's columns into sparse features of three kinds, one after another: a score for each axis; an
/// indicator for each label of the columns that have too many to be axes; and ramps, which bend a number's line.
/// </summary>
/// <remarks>The columns go by their names, so that their order in the file changes nothing.</remarks>
internal sealed class StateSpace
{
    private const int MostLabelsAsAxes = 32;
    private const int MostRampsEach = 5;
    private const int MostRamps = 100;

    private readonly Part[] _parts;

    public StateSpace(IEnumerable<StateColumn> columns)
    {
        Columns = [.. columns.OrderBy(column => column.Name, StringComparer.Ordinal)];
        StateColumn[] varying = Array.FindAll(Columns, column => column.Varies);
        Axes = [.. varying.SelectMany(AxesOf)];
        int ramps = Math.Clamp(MostRamps / Math.Max(1, varying.Count(each => each.Labels is null)), 1, MostRampsEach);
        int axis = 0;
        int label = Axes.Length;
        FirstRamp = label + varying.Sum(column => HasManyLabels(column) ? column.Labels!.Length : 0);
        Count = FirstRamp;
        _parts = new Part[varying.Length];
        foreach ((int place, StateColumn column) in varying.Index())
        {
            double[] knots = column.Labels is null && column.Knots(ramps) is { Length: > 2 } some ? some : [];
            ref int first = ref HasManyLabels(column) ? ref label : ref axis;
            _parts[place] = new(column, first, knots, Count);
            first += column.Labels?.Length ?? 1;
            Count += Math.Max(0, knots.Length - 1);
        }

        MostTerms = _parts.Length + Count - FirstRamp;
    }

    public StateColumn[] Columns { get; }

    public StateAxis[] Axes { get; }

    public int FirstRamp { get; }

    /// <summary>The number of features.</summary>
    public int Count { get; }

    /// <summary>The most features that one row has.</summary>
    public int MostTerms { get; }

    /// <summary>Writes a row's features, and gives the part of the room that they take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Term> Write(int row, Span<Term> room)
    {
        int count = 0;
        foreach ((StateColumn column, int first, double[] knots, int firstRamp) in _parts)
        {
            double value = column.Values[row];
            room[count++] = column.Labels is null ? new(first, column.Scores[row]) : new(first + (int)value, 1);
            for (int ramp = 0; ramp + 1 < knots.Length && value > knots[ramp]; ramp++)
            {
                double share = (value - knots[ramp]) / (knots[ramp + 1] - knots[ramp]);
                room[count++] = new(firstRamp + ramp, share < 1 ? share : 1);
            }
        }

        return room[..count];
    }

    /// <summary>A row's score on each axis, times that axis's scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] PointOf(int row, double[] scales)
    {
        var point = new double[Axes.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = scales[axis] * Axes[axis].ScoreAt(row);
        }

        return point;
    }

    private static bool HasManyLabels(StateColumn column) => column.Labels?.Length > MostLabelsAsAxes;

    private static IEnumerable<StateAxis> AxesOf(StateColumn column) => column.Labels switch
    {
        null => [new(column)],
        _ when HasManyLabels(column) => [],
        var labels => labels.Select((_, label) => new StateAxis(column, label)),
    };

    /// <summary>A column, and where its features lie.</summary>
    private readonly record struct Part(StateColumn Column, int First, double[] Knots, int FirstRamp);
}
